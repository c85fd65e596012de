"""Buildings and contracts: registering them, and what happens to them afterwards."""
