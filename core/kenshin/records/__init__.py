"""What the book keeps, one frozen record to a row. A field is a column; a nested value is JSON."""
