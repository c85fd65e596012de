"""What a set of supply terms is, and how it is loaded and checked."""
