"""How large a file may be. `docs/file-limits.md` states these figures for users."""

from kenshin.base.i18n import _
from kenshin.base.problems import Refused

FILE_MB = 200
UNPACKED_MB = 500
ROWS = 2_000_000
COLUMNS = 1_000
CELLS = 30_000_000
WORKBOOK_SECONDS = 120
WORKBOOK_MEMORY_MB = 3_000


def too_large() -> Refused:
    return Refused(
        _(
            "The table is too large. The limits are {rows:,} rows, {columns:,} columns and {cells:,} cells. "
            "Delete stray cells far from the table, or split the file.",
            rows=ROWS,
            columns=COLUMNS,
            cells=CELLS,
        )
    )
