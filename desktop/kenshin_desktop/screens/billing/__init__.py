"""請求: drafts, issuing and printing."""
