"""What the office has to do: the month's steps, what else waits, and the first set-up."""
