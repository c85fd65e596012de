"""Tables as people save them: one reader for every import, and one writer for every export."""
