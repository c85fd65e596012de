"""Importing tables: all of a file, or none of it."""
