"""検針: entering and checking readings."""
