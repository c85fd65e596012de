"""Forms and panels that several screens open."""
