"""The tables that take an office's data out. Their columns are a promise: add to them, never change them."""
