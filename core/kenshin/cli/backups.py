"""The commands that back up and restore, and the backups that go with every command that writes."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from kenshin.base.i18n import _
from kenshin.cli.values import PATH, book_argument, warn
from kenshin.office.backups import back_up, copy_to_second_folder, keep_backups, restore_file
from kenshin.office.books import open_book
from kenshin.office.places import place_warnings
from kenshin.store.book import Book


@contextmanager
def working_on(path: Path, write: bool = True) -> Iterator[Book]:
    with open_book(path, write) as book:
        yield book
        if write:
            warn([*place_warnings(path), *keep_backups(book)])


@click.command(help=_("Take a verified backup, and print its path. The window may be open."))
@book_argument
def backup(path: Path) -> None:
    with open_book(path, write=False) as book:
        click.echo(back_up(book))
        warn(copy_to_second_folder(book))


@click.command(help=_("Put a backup in the book's place. The replaced file is kept."))
@book_argument
@click.argument("file", metavar="BACKUP", type=PATH)
def restore(path: Path, file: Path) -> None:
    kept = restore_file(file, path)
    click.echo(_("The backup was restored."))
    if kept:
        click.echo(_("The replaced file is kept as {path}", path=kept))
