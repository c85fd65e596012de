"""Calculators that show their working and propose a line for the next invoice."""
