"""A month's round of readings: its rows, what is typed into them, and its papers."""
