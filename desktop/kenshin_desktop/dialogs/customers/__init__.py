"""Buildings, and changes to a contract."""
