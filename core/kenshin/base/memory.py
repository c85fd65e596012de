"""Keeping Python's cycle collector out of work that makes a million records, none of them garbage yet."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_MANY_OBJECTS = 100_000


@contextmanager
def collecting_later() -> Iterator[None]:
    """Left on, the collector walks the same records again and again, for a third of a billing run's time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            if gc.get_count()[0] > _MANY_OBJECTS and not gc.get_freeze_count():
                # Straight into the oldest generation, which spares them the walk that is now overdue.
                gc.freeze()
                gc.unfreeze()
            gc.enable()
