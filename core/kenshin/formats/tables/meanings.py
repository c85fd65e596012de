"""Which column a header means. All of it counts: its brackets, the cells above it, and its unit."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from enum import IntEnum
from itertools import permutations

from msgspec import Struct
from msgspec.structs import replace

from kenshin.formats.tables import qualifiers
from kenshin.formats.tables.headers import fold, gist, split_notes, without_working
from kenshin.formats.tables.sought import Content, SheetColumn, Sought
from kenshin.formats.tables.whens import When, take_whens, whole_when

_LONGEST_HEADER = 100
_MOST_WORDS = 6
_TIMES = ("前回", "前月", "先月", "今回", "今月", "当月")
_TIMED = re.compile(f"({'|'.join(_TIMES)})分?の?(.*)")
_SUM = re.compile("(?<![金月])額$")
_VAGUE = frozenset(
    {
        "金額",
        "日付",
        "指針",
        "使用量",
        "名前",
        "住所",
        "番号",
        "容量",
        "種別",
        "区分",
        "内容",
        "年月",
        *_TIMES,
    }
)
"""Names that say less than any other name of their column."""


class Heading(Struct, frozen=True):
    """A column's header cells, from the top down."""

    cells: tuple[str, ...]

    @property
    def label(self) -> str:
        return " ".join(" ".join(self.cells).split())


class Fit(IntEnum):
    FOREIGN = 0
    """It names the item of another time, person or meter."""
    NEAR = 1
    """A name is only a part of one of its words."""
    MEASURE = 2
    """The item, in another unit or on another basis."""
    UNSURE = 3
    SURE = 4
    CHOSEN = 5


class Meaning(Struct, frozen=True):
    key: str
    fit: Fit
    exactness: int = 0
    order: int = 0
    """Of its name among the column's names."""
    odd: str = ""
    """The word that spoils the fit."""
    when: When = When()
    commodity: str = ""
    unit: str = ""
    is_bare: bool = False
    """It names only a month or a commodity."""
    is_compound: bool = False
    """Its name ends a longer word."""
    is_of_title: bool = False
    """The `odd` word is the title's."""


class _Word(Struct, frozen=True):
    text: str
    is_stem: bool
    is_group: bool
    """Of a cell above the column's own. Such as 基本情報, it need not be understood."""


class _Parsed(Struct):
    words: list[_Word]
    when: When = When()
    commodity: str = ""
    unit: str = ""


def _parse(heading: Heading, names: Container[str]) -> _Parsed:
    """Lowest cell first, and in each cell its stem before its brackets."""
    parsed, has_own = _Parsed([]), False
    for cell in reversed(heading.cells):
        if when := whole_when(cell.strip()):
            parsed.when, has_own = parsed.when.within(when), True
            continue
        is_group = has_own
        for at, text in enumerate(split_notes(without_working(cell))):
            whens, text = take_whens(text)
            unit, text = qualifiers.take_unit(text)
            commodity, rest = qualifiers.take_commodity(text)
            text = text if commodity == qualifiers.ELECTRICITY and text in names else rest
            parsed.when = parsed.when.within(whens[-1]) if whens else parsed.when
            parsed.unit, parsed.commodity = parsed.unit or unit, parsed.commodity or commodity
            has_own = has_own or bool(whens or commodity or text.strip("-"))
            pieces = timed.groups()[::-1] if (timed := _TIMED.fullmatch(text)) else (text,)
            parsed.words += (_Word(piece, at == 0, is_group) for piece in pieces if piece)
    return parsed


def _strictly(words: Sequence[_Word]) -> list[_Word]:
    return [replace(word, is_group=False) for word in words]


class Matcher:
    def __init__(self, sought: Sought) -> None:
        self._sought = sought
        self._names: dict[str, tuple[SheetColumn, int]] = {}
        for column in sought.columns:
            for order, name in enumerate(map(fold, (column.header, *column.aliases))):
                if name not in self._names or order < self._names[name][1]:
                    self._names[name] = column, order
        self._by_gist = {gist(name): name for name in sorted(self._names, key=self._rank, reverse=True)}
        self._known: dict[Heading, Meaning | None] = {}

    def _rank(self, name: str) -> int:
        return self._names[name][1]

    def _name_like(self, text: str) -> str | None:
        return text if text in self._names else self._by_gist.get(gist(text))

    def of_cell(self, text: str) -> Meaning | None:
        return None if len(text) < 6 and text.isdigit() else self.meaning(Heading((text,)))

    def named_by(self, text: str) -> str:
        """The key of the column that a cell plainly names, if any."""
        meaning = self.of_cell(text)
        return meaning.key if meaning and meaning.fit is Fit.SURE and not meaning.is_bare else ""

    def meaning(self, heading: Heading) -> Meaning | None:
        if heading not in self._known:
            is_plausible = 0 < len(heading.label) <= _LONGEST_HEADER
            self._known[heading] = self._meaning(heading) if is_plausible else None
        return self._known[heading]

    def meanings(self, headings: Sequence[Heading], chosen: Mapping[str, str]) -> dict[int, Meaning]:
        """By position. `chosen` maps a heading's id to a column's key, or to "" to leave it out."""
        found, keys = {}, {column.key for column in self._sought.columns}
        for at, (heading, id_) in enumerate(zip(headings, heading_ids(headings), strict=True)):
            if id_ not in chosen:
                meaning = self.meaning(heading)
            elif chosen[id_] in keys:
                meaning = self._with_facets(Meaning(chosen[id_], Fit.CHOSEN), _parse(heading, self._names))
            else:
                continue
            if meaning:
                found[at] = meaning
        return found

    def _meaning(self, heading: Heading) -> Meaning | None:
        if (whole := fold(heading.label)) in self._names:
            return self._named(whole)
        parsed = _parse(heading, self._names)
        for text, used in self._spellings(parsed):
            if parsed.commodity and (own := self._name_like(parsed.commodity + text)):
                text, parsed.commodity = own, ""
            if name := self._name_like(text):
                rest = [word for word in parsed.words if word not in used]
                # 今回 or 金額 alone says little, so what stands above it has to be understood.
                is_open = name in (*_TIMES, "金額", "日付")
                meaning = self._named(name)
                if name != text:
                    meaning = replace(meaning, exactness=min(meaning.exactness, 2))
                return self._judged(meaning, parsed, _strictly(rest) if is_open else rest)
        main = self._sought.main
        if main and (parsed.when.month or parsed.commodity):
            odd = [word for word in parsed.words if not qualifiers.is_harmless(word.text)]
            if all(word.is_group or not word.is_stem for word in odd):
                return self._judged(Meaning(main, Fit.SURE, is_bare=True), parsed, _strictly(odd))
        return None if qualifiers.another_thing(whole) else self._near(parsed)

    def _near(self, parsed: _Parsed) -> Meaning | None:
        """A compound ends with what it is: CT乗率 is a multiplier, with CT as a note."""
        stem = next((word for word in parsed.words if word.is_stem and word.text not in _TIMES), None)
        text = _SUM.sub("金額", stem.text) if stem else ""
        if not (names := [name for name in self._names if len(name) > 1 and name in text]):
            return None
        name = max(names, key=lambda name: (text.endswith(name), len(name)))
        meaning = replace(self._named(name), exactness=0)
        note = _Word(text.replace(name, "", 1).strip("の"), False, False)
        meaning = self._judged(meaning, parsed, [note, *(word for word in parsed.words if word is not stem)])
        is_compound = text.endswith(name)
        is_figure = self._sought.column(meaning.key).content is Content.NUMBER
        if meaning.fit is Fit.MEASURE or (is_compound and (is_figure or meaning.fit is Fit.SURE)):
            return replace(meaning, is_compound=is_compound and not parsed.commodity)
        return replace(meaning, fit=min(meaning.fit, Fit.NEAR))

    def _named(self, name: str) -> Meaning:
        column, order = self._names[name]
        own = fold(column.header)
        exactness = 0 if name in _VAGUE else 3 if name == own else 2 if own in name else 1
        return Meaning(column.key, Fit.SURE, exactness, order)

    @staticmethod
    def _spellings(parsed: _Parsed) -> Iterator[tuple[str, tuple[_Word, ...]]]:
        """The more words, the earlier: 指針(今回) is 今回指針 before it is 指針."""
        words = sorted(parsed.words[:_MOST_WORDS], key=lambda word: word.text in _TIMES)
        for count in (3, 2, 1):
            for used in permutations(words, count):
                if any(word.is_stem for word in used):
                    yield "".join(word.text for word in used), used

    def _with_facets(self, meaning: Meaning, parsed: _Parsed) -> Meaning:
        if not self._sought.main:
            return replace(meaning, unit=parsed.unit)
        commodity = parsed.commodity or (qualifiers.CUBIC if parsed.unit == "m3" else "")
        return replace(meaning, when=parsed.when, commodity=commodity, unit=parsed.unit)

    def _judged(self, meaning: Meaning, parsed: _Parsed, rest: Sequence[_Word]) -> Meaning:
        column = self._sought.column(meaning.key)
        flaws = [(fit, word.text) for word in rest if (fit := self._fit_of(word, column)) is not Fit.SURE]
        if parsed.unit and not qualifiers.fits_unit(parsed.unit, column.units):
            flaws.append((Fit.MEASURE, parsed.unit))
        if not self._sought.main and parsed.commodity not in ("", qualifiers.ELECTRICITY):
            flaws.append((Fit.UNSURE, parsed.commodity))
        fit, odd = min(flaws, default=(Fit.SURE, ""))
        return self._with_facets(replace(meaning, fit=fit, odd=odd), parsed)

    def _fit_of(self, word: _Word, column: SheetColumn) -> Fit:
        own = [fold(name) for name in (column.header, *column.aliases)]
        if qualifiers.another_measure(word.text):
            return Fit.MEASURE
        if (other := qualifiers.another_thing(word.text)) and not any(other in name for name in own):
            return Fit.FOREIGN

        def is_known(text: str) -> bool:
            return qualifiers.is_harmless(text) or any(text in name for name in own)

        halves = ((word.text[:at], word.text[at:]) for at in range(2, len(word.text) - 1))
        is_understood = is_known(word.text) or any(all(map(is_known, pair)) for pair in halves)
        return Fit.SURE if word.is_group or is_understood else Fit.UNSURE


def heading_ids(headings: Sequence[Heading]) -> list[str]:
    """What tells each column from the others, in this file and in the next of its kind."""
    seen: dict[str, int] = {}
    ids = []
    for label in (fold(heading.label) for heading in headings):
        seen[label] = seen.get(label, 0) + 1
        ids.append(label if label and seen[label] == 1 else f"{label}#{seen[label]}")
    return ids
