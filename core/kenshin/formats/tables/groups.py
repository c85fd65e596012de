"""The columns of each month and commodity, in a sheet that spreads them across."""

from collections import Counter

from msgspec import Struct
from msgspec.structs import replace

from kenshin.formats.tables import qualifiers
from kenshin.formats.tables.meanings import Fit, Meaning
from kenshin.formats.tables.sought import DAY, MONTH, Content, Sought
from kenshin.formats.tables.titles import Title
from kenshin.formats.tables.whens import When

Meanings = dict[int, Meaning]


class Group(Struct):
    """The columns that make one record of each row."""

    when: When
    commodity: str
    positions: dict[str, int]
    continued: dict[str, tuple[int, ...]]
    """The further columns of an item that stands in pieces."""

    @property
    def columns(self) -> list[int]:
        return [*self.positions.values(), *(at for further in self.continued.values() for at in further)]


def under_title(meanings: Meanings, title: Title, sought: Sought) -> Meanings:
    """A unit or a basis in the title is that of the figures that name none."""
    numbers = {c.key: c for c in sought.columns if c.content is Content.NUMBER and not c.is_check}
    figures = {at: numbers[m.key] for at, m in meanings.items() if m.key in numbers and m.fit is Fit.SURE}
    found = dict(meanings)
    for at, column in figures.items():
        is_money = "円" in column.units
        is_open = meanings[at].is_bare if sought.main else not meanings[at].exactness
        strange = [
            unit
            for unit in title.units
            if column.units
            and is_money == any(sign in unit for sign in "円銭")
            and not any(qualifiers.fits_unit(unit, other.units) for other in figures.values() if other.units)
            and unit not in ("%", "m2")
        ]
        if odd := (title.measure if is_money else "") or ("" if meanings[at].unit else "".join(strange[:1])):
            found[at] = replace(meanings[at], fit=Fit.MEASURE, odd=odd, is_of_title=True)
        elif is_open and (odd := column.subjects.other_in(title.text)):
            found[at] = replace(meanings[at], fit=Fit.UNSURE, odd=odd, is_of_title=True)
    return found


def _with_neighbours(meanings: Meanings, sought: Sought) -> Meanings:
    """In `2月, 使用量, 3月, 使用量`, each 使用量 is of the month before it."""
    counts, found, left = Counter(m.key for m in meanings.values()), {}, None
    for at, meaning in meanings.items():
        if meaning.key == sought.main and (meaning.when.month or meaning.commodity):
            left = meaning
        elif left and meaning.key in sought.monthly and meaning.key != DAY and counts[meaning.key] > 1:
            when = meaning.when if meaning.when.month else left.when
            meaning = replace(meaning, when=when, commodity=meaning.commodity or left.commodity)
        found[at] = meaning
    return found


def by_month_and_commodity(meanings: Meanings, sought: Sought) -> dict[tuple[When, str], Meanings]:
    """A column that is of no month or commodity, such as the room's, is in each."""

    def is_plain(key: str) -> bool:
        return any(m.key == key and m.fit >= Fit.SURE and not m.when.month for m in meanings.values())

    if is_plain(sought.main):
        meanings = {at: m for at, m in meanings.items() if not (m.is_bare and m.when.month)}
    meanings = _with_neighbours(meanings, sought)
    spoken = {m.commodity for m in meanings.values()} & {qualifiers.WATER, qualifiers.GAS}
    if len(spoken) == 1:
        cubic = {at: m for at, m in meanings.items() if m.commodity == qualifiers.CUBIC}
        meanings |= {at: replace(m, commodity=min(spoken)) for at, m in cubic.items()}
    mains = [m for m in meanings.values() if m.key.partition(":")[0] == sought.main and m.fit > Fit.NEAR]
    # Beside one column of dates, the months of the headers only tell the columns apart.
    days = [m for m in meanings.values() if m.key == DAY and m.fit >= Fit.SURE]
    is_dated = is_plain(MONTH) or (len(days) == 1 and is_plain(DAY))
    commodities = {m.commodity for m in mains}
    blank = qualifiers.ELECTRICITY if len(commodities) > 1 else ""
    facets = dict.fromkeys(
        (When() if is_dated or not m.when.month else m.when, m.commodity or blank) for m in mains
    )
    is_monthly = len({when for when, _commodity in facets}) > 1

    def belongs(m: Meaning, when: When, commodity: str) -> bool:
        if is_monthly and m.key in sought.monthly and (m.when.month, m.when.day) != (when.month, when.day):
            return False
        if is_monthly and m.when.year and when.year and m.when.year != when.year:
            return False
        if m.key not in sought.metered or (not m.commodity and len(commodities) == 1):
            return m.commodity in ("", commodity or qualifiers.ELECTRICITY)
        return (m.commodity or qualifiers.ELECTRICITY) == (commodity or qualifiers.ELECTRICITY)

    return {
        facet: {at: m for at, m in meanings.items() if belongs(m, *facet)}
        for facet in facets or [(When(), "")]
    }
