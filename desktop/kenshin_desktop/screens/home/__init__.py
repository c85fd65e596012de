"""今月の作業: how far the month has come."""
