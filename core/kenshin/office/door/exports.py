"""Taking the office's data out as tables."""

from os import PathLike
from pathlib import Path

from kenshin.base.i18n import _
from kenshin.base.problems import Refused
from kenshin.formats.tables.writer import OutputTable, csv_text, write_tables
from kenshin.office.books import not_a_book
from kenshin.office.door.part import Part
from kenshin.office.exports import EXPORTS


class ExportsTasks(Part):
    def csv(self, kind: str) -> str:
        return csv_text(self._table(kind))

    def write(self, kind: str, path: str | PathLike[str]) -> None:
        """As CSV, or as Excel for a name that ends in .xlsx."""
        write_tables(not_a_book(Path(path)), [self._table(kind)])

    def _table(self, kind: str) -> OutputTable:
        if kind not in EXPORTS:
            raise Refused(
                _("There is no table “{kind}”. Choose from {kinds}.", kind=kind, kinds=", ".join(EXPORTS))
            )
        return EXPORTS[kind](self._book)
