"""What the lines above a table, its sheet's name and its file's name say of all its rows."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from msgspec import Struct, field

from kenshin.formats.tables import qualifiers
from kenshin.formats.tables.headers import fold
from kenshin.formats.tables.meanings import Matcher
from kenshin.formats.tables.sought import DAY, MONTH, Sought
from kenshin.formats.tables.values import narrow
from kenshin.formats.tables.whens import When, take_whens, whole_when

_LONGEST_TITLE = 200
_SENTENCE = re.compile(r"^\s*(※|[*＊]|注[)）:：意\d]|備考|メモ)|。|ください")
_LABELLED = re.compile(r"([^\s:]+) ?: ?([^\s:]+(?: \d+[月日])*)")
_SPACED = re.compile(r"([^\s:\d]+) +((?:令和|[RH])?\d\S*)")
_READ_ON = re.compile(r"([0-9][0-9年月日/.-]+)(?:\(.\))?検針(?![表票台簿])")


class Title(Struct, frozen=True):
    whens: tuple[When, ...] = ()
    commodity: str = ""
    given: dict[str, str] = field(default_factory=dict)
    """Values for every row, by the column's key."""
    units: tuple[str, ...] = ()
    measure: str = ""
    """Such as 税抜."""
    text: str = ""

    @property
    def when(self) -> When:
        """All that it says of one time. A title that spans months gives only its year."""
        year = next((when for when in self.whens if when.year), When())
        months = {when.month for when in self.whens if when.month and not when.day}
        if len(months) == 1:
            own = next(when for when in self.whens if when.month in months and not when.day)
            return own.within(When(year.year, fiscal=year.fiscal))
        return When(year.year, fiscal=year.fiscal) if months else year

    def within(self, wider: "Title") -> "Title":
        """With what only `wider` says."""
        whens = self.whens or wider.whens
        if self.whens and not self.when.year:
            whens += (When(wider.when.year, fiscal=wider.when.fiscal),)
        elif self.whens and (not self.when.month or self.when.day) and wider.when.month:
            whens = (When(month=wider.when.month), *whens) if not wider.when.day else whens
        return Title(
            whens,
            self.commodity or wider.commodity,
            wider.given | self.given,
            self.units or wider.units,
            self.measure or wider.measure,
            f"{self.text} {wider.text}",
        )


def is_sentence(row: Sequence[str]) -> bool:
    """A note to the reader, whose months and names are not those of the table."""
    return bool(_SENTENCE.search(" ".join(row).strip()))


def is_dated(text: str) -> bool:
    """Not 毎月10日, nor the blanks of a form."""
    return any(map(str.isdigit, text)) and "毎" not in text


def labelled_values(row: Sequence[str], sought: Sought, matcher: Matcher) -> Iterator[tuple[str, str]]:
    """`検針日：2/10` in one cell, with a colon or a space, or in two."""
    cells = [narrow(cell[:_LONGEST_TITLE]) for cell in row if cell.strip()]
    pairs = [pair for cell in cells for form in (_LABELLED, _SPACED) for pair in form.findall(cell)]
    for label, value in (*pairs, *pairwise(cells)):
        key = matcher.named_by(label)
        is_value = is_dated(value) if key in (DAY, MONTH) else not matcher.named_by(value)
        # A bare 日付 is that on which the sheet was written.
        if key in sought.stated and is_value and fold(label) != "日付":
            yield key, value
    if DAY in sought.stated and sought.main:
        dates = (text for cell in cells for text in _READ_ON.findall(fold(cell)))
        # 9月検針分 names the month, as any title may.
        yield from ((DAY, text) for text in dates if _is_day(text))


def _is_day(text: str) -> bool:
    return text.endswith("日") or any(when.day for when in _whens_in(text))


def _whens_in(cell: str) -> list[When]:
    return [when] if (when := whole_when(cell)) else take_whens(fold(cell))[0]


def read_title(rows: Sequence[Sequence[str]], sought: Sought, matcher: Matcher) -> Title:
    everything = " ".join(fold(cell[:_LONGEST_TITLE]) for row in rows for cell in row)
    rows = [row for row in rows if not is_sentence(row)]
    cells = [cell.strip()[:_LONGEST_TITLE] for row in rows for cell in row if cell.strip()]
    text = " ".join(narrow(cell).casefold() for cell in cells)
    whens = [when for cell in cells for when in _whens_in(cell)]
    given = {key: value for row in rows for key, value in labelled_values(row, sought, matcher)}
    for key, names in sought.named.items():
        found = [name for name in names if name in fold(text)]
        if len(values := {names[n] for n in found if not any(n != o and n in o for o in found)}) == 1:
            given[key] = values.pop()
    commodities = qualifiers.commodities_in(text)
    return Title(
        tuple(whens),
        commodities.pop() if len(commodities) == 1 else "",
        given,
        tuple(qualifiers.units_in(everything)),
        qualifiers.another_measure(everything),
        text,
    )
