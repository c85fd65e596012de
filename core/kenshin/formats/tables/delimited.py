"""CSV and its relatives, in whichever encoding and with whichever separator they were saved."""

import codecs
import csv
import io
import re
import sys

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.formats.tables import limits
from kenshin.formats.tables.formulas import unguard

_SAMPLE = 20_000
_QUOTED_OR_GROUPING = re.compile(r'"[^"]*"|(?<=\d),(?=\d{3}(?!\d))')
_BINARY = re.compile(r"[\x00-\x08]")


def not_a_table() -> Refused:
    return Refused(
        _("The file cannot be read as a table. Save it from Excel as a workbook (.xlsx) or as CSV.")
    )


def _encodings(data: bytes) -> tuple[str, ...]:
    if data.startswith(codecs.BOM_UTF8):
        return ("utf-8-sig",)
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ("utf-16",)
    sample = data[:_SAMPLE]
    # In UTF-16 with no mark, zeros are the high bytes of the digits and separators.
    if sample.count(0) > len(sample) // 25:
        return ("utf-16-le",) if sample[1::2].count(0) > sample[::2].count(0) else ("utf-16-be",)
    return ("utf-8", "cp932")


def _decode(data: bytes) -> str:
    sound = ""
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding).rstrip("\x1a")
        except UnicodeDecodeError as error:
            sound = max(sound, error.object[: error.start].decode(encoding, "ignore"), key=len)
        else:
            if _BINARY.search(text, 0, _SAMPLE):
                raise not_a_table()
            return text
    if data.startswith(b"%PDF") or _BINARY.search(data[:_SAMPLE].decode(encoding, "ignore")):
        raise not_a_table()
    message = _(
        "A character here is neither UTF-8 nor Shift_JIS. Correct it, or save the file again from Excel."
    )
    raise Refused(Problem(message, row=len(re.findall(r"\r\n?|\n", sound)) + 1))


def _separator(text: str) -> str:
    """The one that the most lines hold."""
    lines = _QUOTED_OR_GROUPING.sub("", text[:_SAMPLE]).splitlines()

    def evidence(separator: str) -> tuple[int, int]:
        counts = [line.count(separator) for line in lines]
        return sum(map(bool, counts)), sum(counts)

    return max(",\t;", key=evidence)


def read_delimited(data: bytes) -> tuple[tuple[str, ...], ...]:
    text = _decode(data)
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise not_a_table()
    separator = _separator(text)
    if max(text.count("\n"), text.count("\r")) > limits.ROWS or text.count(separator) > limits.CELLS:
        raise limits.too_large()
    # Values repeat, so sharing them keeps a year of half hours small.
    clean = unguard if "'" in text or '="' in text else sys.intern
    lines = io.TextIOWrapper(io.BytesIO(text.encode("utf-8")), encoding="utf-8", newline="")
    rows: list[tuple[str, ...]] = []
    try:
        for cells in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True):
            if len(cells) > limits.COLUMNS and any(cells[limits.COLUMNS :]):
                raise limits.too_large()
            rows.append(tuple(map(clean, cells[: limits.COLUMNS])))
    except csv.Error as error:
        message = _(
            'A quotation mark (") is not closed properly, or a cell is far too long. Correct this row.'
        )
        raise Refused(Problem(message, row=len(rows) + 1)) from error
    return tuple(rows)
