"""How long work reports its progress, and how it is told to stop."""

from collections.abc import Callable, Collection, Iterator
from typing import TypeVar

T = TypeVar("T")

Progress = Callable[[int, int], None]
"""Called with the steps done and their total. It may raise `Cancelled`."""


class Cancelled(Exception):
    """The user stopped the work. Its transaction rolls back."""


def unwatched(done: int, total: int) -> None:
    """The `Progress` of work that nobody watches."""


def watched(items: Collection[T], progress: Progress) -> Iterator[T]:
    """Yield `items`, reporting about a hundred times on the way."""
    step = max(1, len(items) // 100)
    for done, item in enumerate(items):
        if done % step == 0:
            progress(done, len(items))
        yield item
