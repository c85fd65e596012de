"""A file of any table format, as sheets of text."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.files import read_bytes
from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.formats.tables import limits
from kenshin.formats.tables.delimited import read_delimited

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def column_letters(position: int) -> str:
    """`A` for 0, `AA` for 26."""
    higher, last = divmod(position, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + last)


class Sheet(Struct, frozen=True):
    name: str
    rows: tuple[tuple[str, ...], ...]
    """From the sheet's first row and column, blank ones included. They may differ in length."""
    origins: tuple[tuple[int, int], ...] = ()
    """Only in a rearranged sheet: for each row, the row and column that it came from, counted from 0."""

    def at_source(self, problem: Problem) -> Problem:
        """`problem`, pointing at the cell of the saved file if this sheet was rearranged."""
        if not self.origins or not problem.row:
            return problem
        row, column = self.origins[problem.row - 1]
        cell = _("(cell {column}{row})", column=column_letters(column), row=row + 1)
        return replace(problem, row=row + 1, place=f"{problem.place} {cell}".lstrip())


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name on the refusals of the block that name neither place nor row."""
    try:
        yield
    except Refused as refusal:
        named = (p if p.place or p.row else replace(p, place=path.name) for p in refusal.problems)
        raise type(refusal)(*named) from refusal


def parse_sheets(data: bytes, name: str) -> tuple[Sheet, ...]:
    """The sheets that hold anything. The content decides the format; a text file's sheet takes `name`."""
    if data.startswith(_WORKBOOK_SIGNATURES):
        from kenshin.formats.tables.workbooks import read_workbook

        found = read_workbook(data)
    else:
        found = [(name, read_delimited(data))]
    sheets = tuple(Sheet(title, rows) for title, rows in found if any("".join(row).strip() for row in rows))
    if not sheets:
        raise Refused(_("The file is empty. Choose a file that holds a table."))
    return sheets


def read_sheets(path: Path) -> tuple[Sheet, ...]:
    with naming(path):
        return parse_sheets(read_bytes(path, limits.FILE_MB), path.stem)
