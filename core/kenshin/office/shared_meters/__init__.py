"""What a building has beyond its rooms: the master meter, common areas and vacant rooms."""
