"""Getting a book to work on. Each function waits for the user, and gives `None` if they give up."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.problems import Refused
from kenshin.office.books import SUFFIX, create_book, default_folder, open_book
from kenshin.receivables.parties import Issuer
from kenshin.store.book import Book
from kenshin_desktop.widgets.dialogs import show_problems
from kenshin_desktop.widgets.files import choose_file, choose_save_path

_SUFFIXES = (SUFFIX,)


def _opened(parent: QWidget | None, path: Path | None, opener: Callable[[Path], Book]) -> Book | None:
    try:
        return opener(path) if path else None
    except Refused as refusal:
        show_problems(parent, refusal.problems).exec()
        return None


def choose_book() -> Book | None:
    """At start, when there is no book to go back to."""
    return pick_book(None)


def pick_book(parent: QWidget | None) -> Book | None:
    return _opened(parent, choose_file(parent, _("Open a book…"), _SUFFIXES, default_folder()), open_book)


def new_book(parent: QWidget | None) -> Book | None:
    path = choose_save_path(parent, _("New book…"), "Kenshin", _SUFFIXES, default_folder())
    return _opened(parent, path, lambda chosen: create_book(chosen, Issuer(chosen.stem)))
