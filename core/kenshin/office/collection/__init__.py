"""Getting paid: direct debits, transfers, receipts, and what each customer owes."""
