"""The book: one SQLite file, its schema, queries and backups."""
