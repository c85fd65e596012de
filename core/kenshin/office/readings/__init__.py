"""What the meters measured: readings, half hours, and agreed or estimated usage."""
