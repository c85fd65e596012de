"""A file, with what the clerk has said about it."""

from collections import Counter
from collections.abc import Sequence

from msgspec import Struct, field
from msgspec.structs import replace

from kenshin.formats.tables.reader import Sheet
from kenshin.formats.tables.remarks import Remark, Reply, Spot
from kenshin.formats.tables.survey import Directions


class Fillers(Struct, frozen=True):
    """What stands in for the cells that a file does not have."""

    values: dict[str, str] = field(default_factory=dict)
    """One text for every row that has none, by the column's key. Empty while it is still to be given."""
    automatic: frozenset[str] = frozenset()
    """The columns of the contracts table that the program numbers."""

    @property
    def keys(self) -> frozenset[str]:
        return self.automatic.union(self.values)


class TableFile(Struct, frozen=True):
    """The file itself is never changed. Each answer gives a new one of these."""

    name: str
    saved: Sequence[Sheet]
    directions: Directions = Directions()
    fillers: Fillers = Fillers()
    mends: dict[Spot, str] = field(default_factory=dict)
    accepted: frozenset[tuple[Spot | None, str]] = frozenset()
    """The doubts that the clerk has looked at and lets pass."""
    replacing: bool = False
    """It takes the place of the earlier file that it corrects."""

    @property
    def sheets(self) -> Sequence[Sheet]:
        """With the cells that were mended."""
        changed = {index: list(self.saved[index].rows) for index in {spot.sheet for spot in self.mends}}
        for spot, text in self.mends.items():
            rows, row, at = changed[spot.sheet], spot.row or 0, spot.column or 0
            cells = rows[row] + ("",) * (at + 1 - len(rows[row]))
            rows[row] = (*cells[:at], text, *cells[at + 1 :])
        return [replace(s, rows=tuple(changed[i])) if i in changed else s for i, s in enumerate(self.saved)]

    def saved_text(self, spot: Spot) -> str:
        cells = self.saved[spot.sheet].rows[spot.row or 0]
        return cells[spot.column] if spot.column is not None and spot.column < len(cells) else ""

    def mended(self, texts: dict[Spot, str]) -> "TableFile":
        mends = {spot: text for spot, text in (self.mends | texts).items() if text != self.saved_text(spot)}
        return replace(self, mends=mends)

    def with_rows(self, spots: Sequence[Spot], wanted: bool) -> "TableFile":
        rows = self.directions.rows | {Spot(spot.sheet, spot.row): wanted for spot in spots}
        return replace(self, directions=replace(self.directions, rows=rows))

    def replied(self, reply: Reply) -> "TableFile":
        old = self.directions
        columns, sheets = old.columns | reply.columns, reply.sheets or old.sheets
        return replace(self, directions=replace(old, columns=columns, sheets=sheets))

    def with_value(self, key: str, text: str | None) -> "TableFile":
        """None takes it away."""
        values = {
            name: value for name, value in (self.fillers.values | {key: text}).items() if value is not None
        }
        return replace(self, fillers=replace(self.fillers, values=values))

    def as_replacement(self) -> "TableFile":
        return replace(self, replacing=True)

    def accepting(self, doubts: Sequence[Remark]) -> "TableFile":
        return replace(self, accepted=self.accepted | {(doubt.spot, doubt.message) for doubt in doubts})

    def carried_to(self, new: "TableFile") -> "TableFile":
        """The answers follow their rows into the file as it is now. A row that has changed loses its own."""
        names = {sheet.name: index for index, sheet in enumerate(new.saved)}
        is_single = len(self.saved) == len(new.saved) == 1
        sheets = (
            {0: 0} if is_single else {i: names[s.name] for i, s in enumerate(self.saved) if s.name in names}
        )
        rows = {old: _same_rows(self.saved[old], new.saved[index]) for old, index in sheets.items()}

        def moved(spot: Spot | None) -> Spot | None:
            if (
                spot is None
                or spot.sheet not in sheets
                or spot.row not in (None, *rows[spot.sheet].keys() & {spot.row})
            ):
                return None
            return Spot(
                sheets[spot.sheet], None if spot.row is None else rows[spot.sheet][spot.row], spot.column
            )

        old = self.directions
        directions = replace(
            new.directions,
            columns=new.directions.columns | old.columns,
            sheets=tuple(sheets[index] for index in old.sheets if index in sheets),
            header_rows={s.sheet: s.row or 0 for at in old.header_rows.items() if (s := moved(Spot(*at)))},
            rows={to: wanted for spot, wanted in old.rows.items() if (to := moved(spot))},
        )
        return replace(
            new,
            directions=directions,
            mends={to: text for spot, text in self.mends.items() if (to := moved(spot))},
            accepted=frozenset((to, message) for spot, message in self.accepted if (to := moved(spot))),
        )


def _same_rows(old: Sheet, new: Sheet) -> dict[int, int]:
    def marks(sheet: Sheet) -> dict[tuple[str, int], int]:
        seen, found = Counter[str](), {}
        for at, row in enumerate(sheet.rows):
            seen[text := "\t".join(row).rstrip()] += 1
            found[text, seen[text]] = at
        return found

    now = marks(new)
    return {at: now[mark] for mark, at in marks(old).items() if mark in now}
