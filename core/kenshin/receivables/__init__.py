"""Invoices, due dates, allocation of money, interest, deposits and arrears."""
