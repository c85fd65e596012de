"""Drafting, issuing and correcting invoices."""
