"""Outside files: tables as people save them, bank files, grid XML and journals."""
