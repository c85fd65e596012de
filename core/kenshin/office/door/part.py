"""How a part of the door offers the tasks behind it."""

from collections.abc import Callable
from functools import partial
from typing import Concatenate, Generic, ParamSpec, TypeVar

from kenshin.store.book import Book
from kenshin.store.settings import Setting

P = ParamSpec("P")
R = TypeVar("R")


class Part:
    def __init__(self, book: Book) -> None:
        self._book = book


class setting(Generic[R]):  # noqa: N801
    """One of the office's settings, as an attribute of a `Part` that reads it."""

    def __init__(self, named: Setting[R]) -> None:
        self._named = named

    def __get__(self, part: Part, owner: type) -> R:
        return part._book.settings.get(self._named)


class task(Generic[P, R]):  # noqa: N801 (used as `property` is)
    """A function of the book, as a method of a `Part`. It keeps its signature, and so needs no wrapper."""

    def __init__(self, function: Callable[Concatenate[Book, P], R]) -> None:
        self._function = function

    def __get__(self, part: Part, owner: type) -> Callable[P, R]:
        return partial(self._function, part._book)
