"""Getting a book to work on: the sample, a new one, an existing one, or a backup."""
