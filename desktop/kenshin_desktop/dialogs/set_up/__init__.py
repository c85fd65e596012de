"""The questions that set up a building and the way that it is charged."""
