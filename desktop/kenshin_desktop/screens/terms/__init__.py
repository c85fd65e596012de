"""料金・約款: supply terms and prices."""
