"""全銀 statements saved as CSV: the same records and fields, parted by commas."""

import re
from collections.abc import Sequence

from kenshin.formats.bank.records import LEDGER, NOTICE, ZenginRecord
from kenshin.formats.tables.values import narrow

# The widths of the fields that are read, by the kind of file and the record's role. Text is negative.
_FIELDS = {
    (NOTICE, "1"): (1, 2, 1, 6, 6, 6, 4, -15, 3, -15, 1, 7),
    (NOTICE, "2"): (1, 6, 6, 6, 10, 10, 10, -48, -15, -15, 1),
    (NOTICE, "8"): (1, 6, 12, 6, 12),
    (LEDGER, "1"): (1, 2, 1, 6, 6, 6, 4, -15, 3, -15, 3, 1, 10, -40, 1, 1, 14),
    (LEDGER, "2"): (1, 8, 6, 6, 1, 2, 12, 12, 6, 6, 1, 7, 3, 10, -48, -15, -15, -20),
    (LEDGER, "8"): (1, 6, 13, 6, 13),
}
_HEADER = re.compile("1,[0-9]{1,2},0?,[0-9]{4,8},.*")
_FILLER = 10
"""The place of the field that some banks leave out of an 入出金取引明細's header."""


def is_zengin_csv(rows: Sequence[Sequence[str]]) -> bool:
    first = next((row for row in rows if any(row)), ())
    return bool(_HEADER.fullmatch(",".join(map(narrow, first[:5]))))


def as_fixed_width(rows: Sequence[Sequence[str]]) -> bytes:
    """A line for each row. The zeros that Excel drops are put back."""
    kind = narrow(next(row for row in rows if any(row))[1]).zfill(2)
    lines = [_record(kind, number, [cell.strip() for cell in row]) for number, row in enumerate(rows, 1)]
    return b"\r\n".join(lines).lstrip()


def _record(kind: str, number: int, cells: list[str]) -> bytes:
    role = narrow("".join(cells[:1]))
    if role == "1":
        cells[1:3] = kind, "0"
        if kind == LEDGER and len("".join(cells[_FILLER + 1 : _FILLER + 2])) > 1:
            cells.insert(_FILLER, "")
    record = b""
    for cell, width in zip(
        cells, _FIELDS.get((kind, role), (1, 2, 1) if role == "1" else (1,)), strict=False
    ):
        if width < 0:
            # A letter of two bytes is never cut in half.
            text = cell.encode("cp932", "replace")[:-width].decode("cp932", "ignore")
            record += text.encode("cp932").ljust(-width)
        elif not cell:
            record += b" " * width
        elif len(digits := narrow(cell).replace(",", "").lstrip("0")) <= width:
            record += digits.zfill(width).encode("ascii", "replace")
        else:
            raise ZenginRecord(number, b"").damaged()
    return record
