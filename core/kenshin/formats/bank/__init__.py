"""Bank files: 全銀 direct debits, statements of incoming money, and the names and codes in them."""
