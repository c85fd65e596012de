"""Choosing a report's months, and taking it out of the program."""
