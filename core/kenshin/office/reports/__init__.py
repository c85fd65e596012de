"""Totals for the office and its accountant. Nothing here changes the ledger."""
