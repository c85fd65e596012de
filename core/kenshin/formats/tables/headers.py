"""Telling headers, totals and notes from data."""

import re
import unicodedata
from collections.abc import Sequence

_BRACKETED = re.compile(r"[(\[【〔<〈]([^()\[\]【】〔〕<>〈〉]*)[)\]】〕>〉]")
_DECORATION = re.compile(r"[\s*※★:_\u200b\ufeff]")
_UNIT = r"(?:kwh|kw|kva|円|%)(?:/\w+)?"
_TRAILING_UNIT = re.compile(rf"(?<=[^a-z]){_UNIT}$")
_ONLY_UNIT = re.compile(rf"[(\[]?{_UNIT}[)\]]?|単位|-")
_SAME_WORDS = tuple(
    (re.compile(variants), word)
    for variants, word in (
        (r"(?<=[一-龥])(さま|か?り|[いきしみえけちびせめの])(?![ぁ-ん])|^[おご御](?=[一-龥])", ""),
        (r"メータ[ー-]?|計量器", "計器"),
        (r"(?<=.)(no|id|cd|コード|ナンバー|番)$", "番号"),
        (r"(?<=.)名称$", "名"),
        (r"(?<=.)(年?月日|日付)$", "日"),
        (r"(?<=.)金+額$", "額"),
        (r"指針[値数]|指示[値数]", "指針"),
    )
)
_TERM = r"[(（\s]*[①-⑳A-Za-zＡ-Ｚａ-ｚ](?![A-Za-z])[)）\s]*"
_WORKING = re.compile(rf"(?<![A-Za-z])[=＝]?{_TERM}(?:[-－−ー+＋×*＊÷=＝]{_TERM})+|[①-⑳]")
_LONGEST_LABEL = 100
_TOTALS = frozenset({"合計", "小計", "総計", "総合計"})
_TOTAL_LABEL = re.compile(r".*(合計|小計|総計)(金額|額)?|計|(sub|grand)?total")


def fold(text: str) -> str:
    """Without regard to width, case, spaces and the marks put on required columns."""
    return (
        _DECORATION.sub("", unicodedata.normalize("NFKC", text).casefold())
        .replace("客様", "客さま")
        .replace("no.", "no")
    )


def gist(folded: str) -> str:
    """The same for the spellings of one name: お支払い金額 and 支払額, メータNo and 計器番号."""
    for variants, word in _SAME_WORDS:
        folded = variants.sub(word, folded)
    return folded


def bare(text: str) -> str:
    """Folded, and without brackets and units."""
    return _TRAILING_UNIT.sub("", _BRACKETED.sub("", fold(text)))


def without_working(text: str) -> str:
    """A sheet of calculations numbers its columns, and says how one follows from others: 使用量③=②-①."""
    return _WORKING.sub("", text)


def split_notes(text: str) -> list[str]:
    """Folded: the text without its brackets, and then what each of them holds."""
    folded = fold(text)
    notes = (part for note in _BRACKETED.findall(folded) for part in re.split("[,、]", note))
    # A corner cell names the side and the top: 部屋＼月.
    return [*_BRACKETED.sub("", folded).split("\\"), *notes]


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
