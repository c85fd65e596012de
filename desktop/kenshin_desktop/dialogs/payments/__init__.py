"""A customer's account, and what can be booked on it."""
