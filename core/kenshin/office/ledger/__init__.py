"""The ledger: posting to it, payments, and checking it."""
