"""Who is overdue, and the notices that they are sent."""
