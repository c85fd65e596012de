"""What the grid shows: a line for each register, and the columns that the round needs."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from kenshin.base.i18n import N_, _
from kenshin.metering.usage import WHOLE
from kenshin.office.door.readings import Figure, ReadingState, RoundRow, entered, takes
from kenshin.terms.commodities import Commodity
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.labels import Value, shown

_STATES = {
    ReadingState.UNREAD: (N_("Not read"), Tone.MUTED),
    ReadingState.NO_OPENING: (N_("No previous index"), Tone.WARNING),
    ReadingState.GAPS: (N_("Half hours missing"), Tone.DANGER),
    ReadingState.INCOMPLETE: (N_("Partly entered"), Tone.WARNING),
    ReadingState.FAULTY: (N_("Needs correcting"), Tone.DANGER),
    ReadingState.WAITING: (N_("Earlier month open"), Tone.WARNING),
    ReadingState.DOUBTFUL: (N_("Doubtful"), Tone.WARNING),
    ReadingState.READ: (N_("Reading entered"), Tone.SUCCESS),
    ReadingState.CONFIRMED: (N_("Reading checked"), Tone.SUCCESS),
    ReadingState.ESTIMATED: (N_("Estimated"), Tone.INFO),
    ReadingState.AGREED: (N_("Agreed"), Tone.INFO),
}


def state_tone(row: RoundRow) -> Tone:
    return Tone.WARNING if row.alters_invoice and not row.needs_attention else _STATES[row.state][1]


def state_name(row: RoundRow) -> str:
    if row.alters_invoice and not row.needs_attention:
        return _("Changed after issue")
    if row.state is ReadingState.READ and row.billed:
        return _("Reading billed")
    if row.state is ReadingState.READ and row.meter.half_hourly:
        return _("Half hours complete")
    if row.state is ReadingState.UNREAD and row.cycle.final:
        return _("Final reading due")
    return _(_STATES[row.state][0])


class GridLine:
    """Its `row` is replaced as the clerk types, and the line keeps its place."""

    __slots__ = ("band", "leads", "row")

    def __init__(self, row: RoundRow, band: str, leads: bool) -> None:
        self.row, self.band = row, band
        self.leads = leads
        """The row's first line, which carries all that is not the register's own."""

    @property
    def key(self) -> tuple[str, str]:
        return self.row.contract.number, self.band

    def takes(self, figure: Figure | None) -> bool:
        return figure is not None and (self.leads or figure is Figure.INDEX) and takes(self.row, figure)

    @property
    def asked_first(self) -> Figure:
        return Figure.OPENING if self.row.state is ReadingState.NO_OPENING else Figure.INDEX

    def entered(self, figure: Figure) -> Value:
        return entered(self.row, figure, self.band)


def lines_of(row: RoundRow) -> list[GridLine]:
    return [GridLine(row, band, not place) for place, band in enumerate(row.meter.opening or (WHOLE,))]


def index_text(index: Decimal | None) -> str:
    """With the decimals that the dial has."""
    return "" if index is None else f"{index:,f}"


def _led(value: Callable[[RoundRow], Value]) -> Callable[[GridLine], Value]:
    return lambda line: value(line.row) if line.leads else None


def _previous(line: GridLine) -> Decimal | None:
    return (line.row.previous or {}).get(line.band)


def _index(line: GridLine) -> Decimal | None:
    return line.row.dials.get(line.band)


def _demand(line: GridLine) -> Value:
    typed = line.entered(Figure.DEMAND)
    return (line.row.demand if typed is None else typed) if line.takes(Figure.DEMAND) else None


def _asks_demand(row: RoundRow) -> bool:
    """Half hours tell the demand, unless they are missing or a figure was entered in their place."""
    if not row.needs_demand:
        return False
    is_entered = row.reading is not None and row.reading.demand is not None
    return row.has_dials or is_entered or (row.demand is None and row.ruling is not None)


def _power_factor(line: GridLine) -> Value:
    return line.entered(Figure.POWER_FACTOR) if line.takes(Figure.POWER_FACTOR) else None


def _holder(line: GridLine) -> str:
    row = line.row
    if row.cycle.final:
        return _("{name} (moves out)", name=row.contract.name)
    return _("{name} (moved in)", name=row.contract.name) if row.cycle.moved_in else row.contract.name


def _meter(line: GridLine) -> str:
    meter = line.row.meter
    multiplier = "" if meter.multiplier == 1 else f" ×{meter.multiplier.normalize():f}"
    return f"{meter.number}{multiplier} {line.band}".rstrip()


def _muted(_line: GridLine) -> Tone:
    return Tone.MUTED


def _flagged(line: GridLine) -> Tone | None:
    return state_tone(line.row) if line.row.is_flagged else None


def columns_for(rows: Sequence[RoundRow]) -> list[tuple[Column[GridLine], Figure | None]]:
    """Each with the figure that is typed into it."""
    columns: list[tuple[Column[GridLine], Figure | None]] = []

    def add(column: Column[GridLine], figure: Figure | None = None) -> None:
        columns.append((column, figure))

    if rows and rows[0].building is not rows[-1].building:
        add(Column(_("Building"), lambda line: line.row.building.name, tone=_muted))
    add(Column(_("Room"), lambda line: line.row.contract.room or line.row.contract.number))
    electric = all(row.contract.commodity is Commodity.ELECTRICITY for row in rows)
    if not electric:
        add(Column(_("Meter for"), lambda line: line.row.contract.commodity.words.name))
    add(Column(_("Contract holder"), _holder))
    add(Column(_("Meter"), _meter, tone=_muted))
    add(
        Column(_("Previous index"), _previous, "number", _muted, lambda line: index_text(_previous(line))),
        Figure.OPENING if any(takes(row, Figure.OPENING) for row in rows) else None,
    )
    add(
        Column(_("This month's index"), _index, "number", _flagged, lambda line: index_text(_index(line))),
        Figure.INDEX,
    )
    if any(map(_asks_demand, rows)):
        add(Column(_("Demand kW"), _demand, "number"), Figure.DEMAND)
    if any(row.needs_power_factor for row in rows):
        add(Column(_("Power factor %"), _power_factor, "number"), Figure.POWER_FACTOR)
    usage = _led(lambda row: row.usage)
    if electric:
        add(Column(_("Used kWh"), usage, "number", _flagged))
    else:
        add(Column(_("Usage"), usage, "number", _flagged, _usage_text, room_for=("9,999 kWh",)))
    names = (_("Changed after issue"), _("Final reading due"), _("No previous index"))
    add(
        Column(
            _("Reading state"), _led(state_name), "badge", lambda line: state_tone(line.row), room_for=names
        )
    )
    add(
        Column(
            _("Month before") if electric else _("Time before"),
            _led(lambda row: row.last_month),
            "number",
            _muted,
        )
    )
    add(Column(_("A year ago"), _led(lambda row: row.last_year), "number", _muted))
    add(Column(_("Read on"), _led(lambda row: row.day), "date", _day_tone, _short_day), Figure.DAY)
    return columns


def _usage_text(line: GridLine) -> str:
    row = line.row
    return f"{shown(row.usage)} {row.contract.commodity.unit}" if line.leads and row.usage is not None else ""


def _short_day(line: GridLine) -> str:
    return f"{line.row.day.month}/{line.row.day.day}" if line.leads else ""


def _day_tone(line: GridLine) -> Tone | None:
    return Tone.MUTED if line.row.day == line.row.due else None
