"""入金: money received."""
