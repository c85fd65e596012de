"""Papers as PDF, drawn from plain records. They are always in Japanese."""
