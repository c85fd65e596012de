"""The book's supply terms and monthly prices."""
