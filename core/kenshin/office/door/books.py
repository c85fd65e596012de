"""Finding books, before one is open."""

from kenshin.office.books import (
    SUFFIX,
    default_folder,
    is_book,
    new_book_path,
    not_a_book,
    opens_quickly,
    own_books,
    restore_as_new_book,
)
from kenshin.office.places import place_warnings
from kenshin.store.connection import Damaged

__all__ = [
    "SUFFIX",
    "Damaged",
    "default_folder",
    "is_book",
    "new_book_path",
    "not_a_book",
    "opens_quickly",
    "own_books",
    "place_warnings",
    "restore_as_new_book",
]
