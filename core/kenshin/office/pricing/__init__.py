"""What a contract's month costs, with nothing written."""
