"""Agreed usage and load curves."""
