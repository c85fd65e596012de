"""The commands that back up and restore, and the backups that go with every command that writes."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.cli.values import PATH, book_argument, warn
from kenshin.office.door import Office, open_office
from kenshin.office.door.backups import is_of_another_book, restore_file
from kenshin.office.door.books import place_warnings


@contextmanager
def working_on(path: Path, write: bool = True) -> Iterator[Office]:
    with open_office(path, write) as office:
        try:
            yield office
            if write:
                warn([*place_warnings(path), *office.backups.keep_backups()])
        finally:
            warn(office.backups.take_remarks())


@click.command(help=_("Take a verified backup, and print its path. The window may be open."))
@book_argument
def backup(path: Path) -> None:
    with working_on(path, write=False) as office:
        click.echo(office.backups.back_up())
        warn(office.backups.copy_to_second_folder())


@click.command(help=_("Put a backup in the book's place. The replaced file is kept."))
@book_argument
@click.argument("file", metavar="BACKUP", type=PATH)
def restore(path: Path, file: Path) -> None:
    is_foreign = is_of_another_book(file, path)
    kept = restore_file(file, path)
    if is_foreign:
        message = _("This backup is of another book, whose data has now taken this one's place.")
        way_back = _("To go back, restore the replaced book, which is kept as {path}", path=kept)
        warn([Problem(message, place=str(file)), *([Problem(way_back)] if kept else [])])
    click.echo(_("The backup was restored."))
    if kept:
        click.echo(_("The replaced file is kept as {path}", path=kept))
