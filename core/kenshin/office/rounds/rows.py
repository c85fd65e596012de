"""A month's round of readings, in walking order, measured just as billing will measure it."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from enum import Enum, auto

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import ZERO
from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.base.progress import Progress, unwatched, watched
from kenshin.base.quantities import Kwh, total_kwh
from kenshin.metering import pieces
from kenshin.metering.blocks import Cause
from kenshin.metering.doubts import demand_doubts, recent, usage_doubts
from kenshin.metering.evidence import Reading, Ruling
from kenshin.metering.measure import Metered
from kenshin.metering.supply import Meter
from kenshin.metering.usage import WHOLE, Basis, Cycle, Dials, Mark
from kenshin.metering.walk import Metering
from kenshin.office.pricing.sources import Sources
from kenshin.office.rounds.walking import round_contracts
from kenshin.records.billing import Billed
from kenshin.records.customers import Building, Contract
from kenshin.store.book import Book

_BATCH = 500
"""Contracts fetched at a time, so that a save never waits long for the book."""


class ReadingState(Enum):
    UNREAD = auto()
    NO_OPENING = auto()
    """The meter has neither an opening index nor any half hours."""
    GAPS = auto()
    """Half hours are missing."""
    INCOMPLETE = auto()
    """A register, the demand or the power factor is still to be entered."""
    FAULTY = auto()
    WAITING = auto()
    """An earlier month has to be settled first."""
    DOUBTFUL = auto()
    READ = auto()
    CONFIRMED = auto()
    ESTIMATED = auto()
    AGREED = auto()


_DONE = frozenset({ReadingState.READ, ReadingState.CONFIRMED, ReadingState.ESTIMATED, ReadingState.AGREED})


class RoundRow(Struct, frozen=True, kw_only=True):
    """One contract's billing month."""

    contract: Contract
    building: Building
    cycle: Cycle
    meter: Meter
    """The one to be read."""
    due: date
    """The scheduled day, or the day of moving out."""
    previous: Dials | None
    reading: Reading | None
    ruling: Ruling | None
    last_month: Kwh | None
    """Of the period before, which may be two months long."""
    last_year: Kwh | None
    billed: bool
    needs_demand: bool
    needs_power_factor: bool
    state: ReadingState = ReadingState.UNREAD
    messages: tuple[str, ...] = ()
    usage: Kwh | None = None
    demand: Decimal | None = None
    """As it is billed, whether entered, measured or agreed."""
    alters_invoice: bool = False
    """What was issued may no longer agree with these figures."""

    @property
    def day(self) -> date:
        return self.reading.day if self.reading else self.due

    @property
    def dials(self) -> Dials:
        return (self.reading and self.reading.dials) or {}

    @property
    def registers(self) -> list[str]:
        """Empty for a half-hourly meter."""
        return list(self.meter.opening or [WHOLE]) if self.has_dials else []

    @property
    def opens_meter(self) -> bool:
        """The previous index is the meter's opening index."""
        return self.contract.opening_day(self.meter) in self.cycle.period

    @property
    def has_dials(self) -> bool:
        return not self.meter.half_hourly or self.state is ReadingState.NO_OPENING

    @property
    def needs_attention(self) -> bool:
        return self.state not in _DONE

    @property
    def is_flagged(self) -> bool:
        return self.state in (ReadingState.DOUBTFUL, ReadingState.FAULTY)

    @property
    def is_read(self) -> bool:
        return self.state in _DONE or self.state is ReadingState.DOUBTFUL

    @property
    def label(self) -> str:
        return f"{self.contract.room or self.contract.number} {self.contract.name}{self.contract.tag}"


def round_rows(
    book: Book, building: str | None, month: Month, progress: Progress = unwatched
) -> list[RoundRow]:
    """Of one building, or of all. Months that are billed already are among them."""
    return rows_of(book, round_contracts(book, building, month), month, progress)


def rows_of(
    book: Book, contracts: Sequence[Contract], month: Month, progress: Progress = unwatched
) -> list[RoundRow]:
    """A contract with no period in `month` has no row."""
    rows = []
    for first in watched(range(0, len(contracts), _BATCH), progress):
        batch = contracts[first : first + _BATCH]
        sources, noted = Sources(book, batch, month, as_read=True), book.rechecks.by_key()
        changed = [c.number for c in batch if c.number in noted and noted[c.number].month <= month]
        issued = {billed.contract: billed for billed in book.billed.where(month=month, contract=changed)}
        rows += [row for c in batch if (row := _row(sources, c, month, issued.get(c.number)))]
    return rows


def _row(sources: Sources, contract: Contract, month: Month, issued: Billed | None) -> RoundRow | None:
    """`issued` is the month as it was billed, if something has changed under it since."""
    metering, latest = sources.metering(contract), sources.marks.get(contract.number)
    try:
        mark = metering.mark_before(month, latest)
    except Refused as refusal:
        mark = _mark_by_dates(metering, month, latest)
        row = _blank_row(sources, contract, metering, mark, *metering.cycle_after(mark))
        return replace(row, state=ReadingState.WAITING, messages=(str(refusal),))
    if mark is None:
        return None
    try:
        metered = metering.month_after(mark)
        usage = metered_usage(metering, metered)
    except Refused as refusal:
        row = _blank_row(sources, contract, metering, mark, *metering.cycle_after(mark))
        state = _state_without_usage(row, refusal)
        if state is ReadingState.GAPS and row.meter.half_hourly:
            state = _state_without_half_hours(row, metering)
        return replace(row, state=state, messages=(str(refusal),), alters_invoice=issued is not None)
    row = _blank_row(sources, contract, metering, mark, metered.cycle, metered.reading)
    state, messages = _judged(row, metered, usage, sources.usage[contract.number])
    alters = issued is not None and (
        row.needs_power_factor
        or (issued.usage, issued.demand, issued.mark) != (usage, metered.demand, metered.mark)
    )
    return replace(
        row, state=state, messages=messages, usage=usage, demand=metered.demand, alters_invoice=alters
    )


def _mark_by_dates(metering: Metering, month: Month, latest: Mark | None) -> Mark:
    """Where `month` starts, though the usage before it is unknown."""
    mark = latest or metering.opening()
    while metering.month_following(mark) < month:
        cycle, _reading = metering.cycle_after(mark)
        mark = Mark(cycle.month, cycle.period.end)
    return mark


def _blank_row(
    sources: Sources,
    contract: Contract,
    metering: Metering,
    mark: Mark,
    cycle: Cycle,
    reading: Reading | None,
) -> RoundRow:
    month, history = cycle.month, sources.usage[contract.number]
    due = cycle.period.end if cycle.final else metering.schedule.closing(month)
    meter = meter_to_read(contract, cycle, reading.day if reading else due)
    if reading and reading.meter != meter.number:
        meter = next(each for each in reversed(contract.meters) if each.number == reading.meter)
    if mark.point and mark.point.meter == meter.number:
        previous: Dials | None = mark.point.dials
    else:
        previous = meter.opening if mark.point or meter.installed >= mark.day else None
    service = contract.service_on(cycle.period.last_day, month)
    plan = metering.version(month).plan(service.plan)
    return RoundRow(
        contract=contract,
        building=sources.buildings[contract.building],
        cycle=cycle,
        meter=meter,
        due=due,
        previous=previous,
        reading=reading,
        ruling=metering.evidence.rulings.get(month),
        last_month=next(iter(recent(history, month, contract.interval)), None),
        last_year=history.get(month.plus(-12)),
        billed=month in history,
        needs_demand=plan is not None and plan.needs_demand(service.size),
        needs_power_factor=plan is not None and plan.power_factor,
    )


def meter_to_read(contract: Contract, cycle: Cycle, day: date) -> Meter:
    return contract.meter_on(cycle.period.last_day if cycle.final else day)


def metered_usage(metering: Metering, metered: Metered) -> Kwh:
    """The figure that the bill will print."""
    if metered.load is None:
        return total_kwh(metered.kwh.values())
    # Half hours are rounded piece by piece. The contract power plays no part in that.
    cut = pieces.cut(
        metering.supply, metering.terms_in(metered.cycle.month), metered.cycle, lambda _day: ZERO
    )
    measured = pieces.measured(cut, metered.load, metering.supply)
    return total_kwh(kwh for piece in measured for kwh in piece.kwh.values())


def _state_without_usage(row: RoundRow, refusal: Refused) -> ReadingState:
    if row.dials and len(row.dials) < len(row.registers):
        return ReadingState.INCOMPLETE
    if refusal.problems[0].field != Cause.NO_READING:
        return ReadingState.FAULTY
    return ReadingState.GAPS if row.meter.half_hourly or row.dials else ReadingState.UNREAD


def _state_without_half_hours(row: RoundRow, metering: Metering) -> ReadingState:
    """The grid takes one opening index. A meter with a register for each band gets them in its form."""
    service = row.contract.service_on(row.cycle.period.last_day, row.cycle.month)
    plan = metering.version(row.cycle.month).plan(service.plan)
    if (plan and plan.bands) or metering.evidence.has_half_hours(row.meter.number):
        return ReadingState.GAPS
    return ReadingState.NO_OPENING if row.opens_meter else ReadingState.WAITING


def _judged(
    row: RoundRow, metered: Metered, usage: Kwh, history: dict[Month, Kwh]
) -> tuple[ReadingState, tuple[str, ...]]:
    if lacking := tuple(_lacking(row, metered, usage)):
        return ReadingState.INCOMPLETE, lacking
    if metered.basis in (Basis.AGREED, Basis.ESTIMATED):
        return ReadingState.AGREED if metered.basis is Basis.AGREED else ReadingState.ESTIMATED, metered.notes
    if row.reading and row.reading.confirmed:
        return ReadingState.CONFIRMED, metered.notes
    # Issuing accepted a doubtful figure, so only a change to it raises the doubt again.
    accepted = history.get(row.cycle.month) == usage
    doubts = (
        *usage_doubts(usage, row.cycle, row.contract, history),
        *demand_doubts(usage, metered.demand, row.cycle),
    )
    if doubts and not accepted:
        return ReadingState.DOUBTFUL, doubts
    return ReadingState.READ, metered.notes


def _lacking(row: RoundRow, metered: Metered, usage: Kwh) -> Iterator[str]:
    if 0 < len(row.dials) < len(row.registers):
        yield _("Enter an index for each register.")
    if row.needs_demand and metered.demand is None:
        yield _("The month's maximum demand is missing. Enter it with the reading.")
    if row.needs_power_factor and usage and not (row.reading and row.reading.power_factor):
        yield _("The month's power factor is missing. Enter it with the reading.")
