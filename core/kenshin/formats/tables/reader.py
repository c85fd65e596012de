"""A file of any table format, as sheets of text."""

import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from msgspec.structs import replace

from kenshin.base.files import read_bytes
from kenshin.base.i18n import _
from kenshin.base.problems import Refused
from kenshin.formats.tables import limits
from kenshin.formats.tables.delimited import read_delimited
from kenshin.formats.tables.sheets import Sheet

__all__ = ["Sheet", "column_letters", "naming", "parse_sheets", "read_sheets", "title_of"]

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def column_letters(position: int) -> str:
    """`A` for 0, `AA` for 26."""
    higher, last = divmod(position, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + last)


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name on the refusals of the block that name neither place nor row."""
    try:
        yield
    except Refused as refusal:
        named = (p if p.place or p.row else replace(p, place=path.name) for p in refusal.problems)
        raise type(refusal)(*named) from refusal


def parse_sheets(data: bytes, name: str, with_hidden: bool = False) -> tuple[Sheet, ...]:
    """The sheets that hold anything. The content decides the format; a text file's sheet takes `name`."""
    if data.startswith(_WORKBOOK_SIGNATURES):
        from kenshin.formats.tables.workbooks import read_workbook

        found = read_workbook(data)
    else:
        found = [Sheet(name, read_delimited(data))]
    sheets = [sheet for sheet in found if any("".join(row).strip() for row in sheet.rows)]
    if not sheets:
        raise Refused(_("The file is empty. Choose a file that holds a table."))
    return (*sheets, *(sheet for sheet in found if sheet.is_hidden and with_hidden))


def title_of(path: Path) -> str:
    """macOS keeps the 濁点 of a file's name apart from its letter."""
    return unicodedata.normalize("NFC", path.stem)


def read_sheets(path: Path, with_hidden: bool = False) -> tuple[Sheet, ...]:
    with naming(path):
        return parse_sheets(read_bytes(path, limits.FILE_MB), title_of(path), with_hidden)
