"""From usage and terms to bill lines, each with its explanation."""
