"""Telling headers, totals and notes from data."""

import re
import unicodedata
from collections.abc import Sequence

_BRACKETED = re.compile(r"[(\[【〔<〈]([^()\[\]【】〔〕<>〈〉]*)[)\]】〕>〉]")
_DECORATION = re.compile(r"[\s*※★:_\u200b\ufeff]")
_UNIT = r"(?:kwh|kw|kva|円|%)(?:/\w+)?"
_TRAILING_UNIT = re.compile(rf"(?<=[^a-z]){_UNIT}$")
_ONLY_UNIT = re.compile(rf"[(\[]?{_UNIT}[)\]]?|単位|-")
# A note such as these makes it another column: 指針(前回) is not 指針.
_CHANGES_MEANING = re.compile(r"前回|前月|前年|先月|次回|旧|税抜|税別|カナ|かな|ガナ|がな|千円|mwh|^wh$")
_LONGEST_LABEL = 100
_TOTALS = frozenset({"合計", "小計", "総計", "総合計"})
_TOTAL_LABEL = re.compile(r".*(合計|小計|総計)(金額|額)?|計|(sub|grand)?total")


def fold(text: str) -> str:
    """Without regard to width, case, spaces and the marks put on required columns."""
    return _DECORATION.sub("", unicodedata.normalize("NFKC", text).casefold()).replace("客様", "客さま")


def bare(text: str) -> str:
    """Folded, and without brackets and units."""
    return _TRAILING_UNIT.sub("", _BRACKETED.sub("", fold(text)))


def spellings(header: str) -> list[str]:
    """What `header` may stand for, the most literal first: 指針(今回) is also 今回指針 and 指針."""
    stem, notes = bare(header), _BRACKETED.findall(fold(header))
    found = [fold(header), *(joined for note in notes for joined in (note + stem, stem + note))]
    if not any(map(_CHANGES_MEANING.search, notes)):
        found.append(stem)
    return found


def is_total(cell: str) -> bool:
    return "計" in cell and bare(cell) in _TOTALS


def is_aside(row: Sequence[str]) -> bool:
    """A blank row, a total, a footnote or a row of units."""
    if row and row[0].isascii() and row[0][-1:].isdigit():  # most rows begin with a number or a date
        return False
    first = next(filter(None, map(str.strip, row)), "")
    if not first or _TOTAL_LABEL.fullmatch(bare(first[:_LONGEST_LABEL])):
        return True
    filled = [cell for cell in row if cell.strip()]
    if len(filled) == 1 and (first.startswith("※") or first == "以上"):
        return True
    return all(_ONLY_UNIT.fullmatch(fold(cell)) for cell in filled)
