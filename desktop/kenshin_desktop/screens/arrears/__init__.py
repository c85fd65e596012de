"""督促: overdue accounts and their notices."""
