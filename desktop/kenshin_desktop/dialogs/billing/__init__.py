"""Invoices: their working, their papers, their own lines, and the cures for a blocked one."""
