"""The forms for a version of the terms, and the trial calculation beside them."""
