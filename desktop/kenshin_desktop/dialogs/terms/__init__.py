"""What a month is priced with, and comparisons of plans."""
