"""What the clerk types into a round. Each step is saved at once and can be taken back."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from enum import StrEnum

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.formats.tables import cells
from kenshin.metering.evidence import Reading
from kenshin.metering.usage import WHOLE
from kenshin.office.contracts.meters import nearest_tenure, opening_doubts, tenures
from kenshin.office.readings.doubts import ReadingChecks, refuse_future_reading
from kenshin.office.readings.saving import reading_problems, store_readings
from kenshin.office.rounds.rows import RoundRow, meter_to_read
from kenshin.records.customers import Contract
from kenshin.store.book import Book


class Figure(StrEnum):
    OPENING = "opening"
    """The previous index of a meter that came with none."""
    INDEX = "index"
    DEMAND = "demand"
    POWER_FACTOR = "power_factor"
    DAY = "day"


class Typed(Struct, frozen=True):
    row: RoundRow
    figure: Figure
    text: str
    """Empty to clear the figure."""
    band: str = WHOLE


class RoundEdit(Struct, frozen=True):
    """The readings that one act of the clerk replaced, and those that took their place."""

    before: tuple[Reading, ...]
    after: tuple[Reading, ...]
    warnings: tuple[Problem, ...] = ()
    """As an import of the same figures would give. Each is placed at its row's label."""

    def __bool__(self) -> bool:
        return self.before != self.after


def takes(row: RoundRow, figure: Figure) -> bool:
    """Whether that figure can be entered in the row."""
    match figure:
        case Figure.OPENING:
            is_open = row.opens_meter and row.meter.opens_by_reading and not row.billed
            return is_open and row.registers == [WHOLE]
        case Figure.INDEX:
            return row.has_dials
        case Figure.DEMAND:
            return row.needs_demand
        case Figure.POWER_FACTOR:
            return row.needs_power_factor
        case Figure.DAY:
            return not row.cycle.final


def entered(row: RoundRow, figure: Figure, band: str = WHOLE) -> Decimal | int | date | None:
    match figure:
        case Figure.OPENING:
            return (row.previous or {}).get(band)
        case Figure.INDEX:
            return row.dials.get(band)
        case Figure.DAY:
            return row.day
        case Figure.DEMAND:
            return row.reading.demand if row.reading else None
        case Figure.POWER_FACTOR:
            return row.reading.power_factor if row.reading else None


def typing_problem(book: Book, typed: Typed) -> str | None:
    """Why `enter` would refuse it by itself."""
    try:
        _with(book, typed, _reading_of(typed.row))
    except (cells.BadValue, Refused) as error:
        return str(error)
    return None


def enter(book: Book, entries: Iterable[Typed]) -> RoundEdit:
    """All of them or, naming each faulty one, none."""
    edited: dict[str, tuple[RoundRow, Reading]] = {}
    firsts: list[Reading] = []
    problems: list[Problem] = []
    for typed in entries:
        row = typed.row
        _row, reading = edited.get(row.contract.number) or (row, _reading_of(row))
        try:
            if typed.figure is Figure.OPENING:
                firsts.append(_opening(book, typed))
            else:
                edited[row.contract.number] = row, _with(book, typed, reading)
        except cells.BadValue as error:
            problems.append(Problem(str(error), typed.figure, row.label))
        except Refused as refusal:
            problems += (replace(problem, place=row.label) for problem in refusal.problems)
    refuse_any(problems)
    with book.transaction():
        step = _save(book, edited.values())
        before, after = tuple(book.readings.stored(firsts).values()), tuple(r for r in firsts if r.dials)
        if firsts:
            _write(book, RoundEdit(before, after))
    return RoundEdit(
        step.before + before, step.after + after, (*step.warnings, *_warnings(book, edited.values()))
    )


def _warnings(book: Book, edits: Iterable[tuple[RoundRow, Reading]]) -> Iterator[Problem]:
    changed = [(row, reading) for row, reading in edits if reading.dials and reading.dials != row.dials]
    checks = ReadingChecks(book, [reading for _row, reading in changed])
    for row, reading in changed:
        own = (
            tenure for tenure in tenures(book)[reading.meter] if tenure.contract.number == row.contract.number
        )
        for problem in checks.warnings(reading, nearest_tenure(own, reading.day)):
            yield replace(problem, place=row.label)


def _opening(book: Book, typed: Typed) -> Reading:
    """The reading of the meter's first day, which its opening index follows."""
    contract, meter = typed.row.contract, typed.row.meter
    blank = Reading(meter.number, contract.opening_day(meter))
    reading = _with(book, typed, book.readings.stored([blank]).get(_key(blank), blank))
    if meter == contract.meters[0] and len(tenures(book)[meter.number]) > 1:
        refuse_any(opening_doubts(book, replace(contract, meters=(replace(meter, opening=reading.dials),))))
    return reading


def confirm_usage(book: Book, rows: Iterable[RoundRow], confirmed: bool = True) -> RoundEdit:
    return _save(book, [(row, replace(_reading_of(row), confirmed=confirmed)) for row in rows])


def set_round_day(book: Book, rows: Iterable[RoundRow], day: date, entered_too: bool) -> RoundEdit:
    """The day that the round was walked. Billed months, and those who were not living there, keep theirs."""
    walked = [
        row
        for row in rows
        if row.registers and takes(row, Figure.DAY) and not row.billed and (entered_too or not row.dials)
    ]
    for row in walked:
        _check_month(row, day)
    chosen = [row for row in walked if row.contract.start < day < row.contract.life.end]
    if not chosen:
        raise Refused(Problem(_("No row can take this day. Set it in each row's own cell."), Figure.DAY))
    return enter(book, (Typed(row, Figure.DAY, day.isoformat()) for row in chosen))


def take_back(book: Book, step: RoundEdit) -> RoundEdit:
    """Returns the step that does it again."""
    with book.transaction():
        stored = book.readings.stored([*step.before, *step.after])
        if stored != {_key(reading): reading for reading in step.after}:
            raise Refused(_("These readings have changed since, so this cannot be undone. Type them again."))
        return _write(book, RoundEdit(step.after, step.before))


def contracts_touched(book: Book, step: RoundEdit) -> list[Contract]:
    """A meter's reading can matter to the resident who left and to the one who came."""
    index = tenures(book)
    served = (tenure for reading in (*step.before, *step.after) for tenure in index.get(reading.meter, ()))
    return list({tenure.contract.number: tenure.contract for tenure in served}.values())


def _key(reading: Reading) -> tuple[str, date]:
    return reading.meter, reading.day


def _reading_of(row: RoundRow) -> Reading:
    return row.reading or Reading(row.meter.number, row.due)


def _with(book: Book, typed: Typed, reading: Reading) -> Reading:
    row, text = typed.row, typed.text.strip()
    if not takes(row, typed.figure):
        raise Refused(_("Nothing can be entered in this cell. Leave it empty."))
    match typed.figure:
        case Figure.DAY:
            reading = _on_day(row, reading, _parse_day(text, row.due) if text else row.due)
        case Figure.DEMAND:
            reading = replace(reading, demand=cells.parse_decimal(text) if text else None)
        case Figure.POWER_FACTOR:
            reading = replace(reading, power_factor=cells.parse_int(text.rstrip("%％")) if text else None)
        case Figure.INDEX | Figure.OPENING:
            dials = dict(reading.dials or {})
            dials.pop(typed.band, None)
            if text:
                dials[typed.band] = cells.parse_decimal(text)
            still_confirmed = reading.confirmed and dials == reading.dials
            reading = replace(reading, dials=dials or None, confirmed=still_confirmed)
    if text:
        refuse_future_reading(book, reading.day, row.building.schedule)
    # Registers are typed one by one. Billing waits until all are in.
    whole = reading.dials and (row.meter.opening or {}) | reading.dials
    refuse_any(reading_problems(replace(reading, dials=whole), row.meter))
    return reading


def _parse_day(text: str, near: date) -> date:
    """`11/12` and `11月12日` take the year that puts them nearest."""
    try:
        return cells.parse_date(text)
    except cells.BadValue as error:
        separator = "年" if "月" in text else "-" if "-" in text else "/"
        try:
            days = [cells.parse_date(f"{near.year + shift}{separator}{text}") for shift in (-1, 0, 1)]
        except cells.BadValue:
            raise error from None
    return min(days, key=lambda day: abs(day - near))


def _check_month(row: RoundRow, day: date) -> None:
    if (month := row.building.schedule.nearest_month(day)) != row.cycle.month:
        message = _(
            "A reading on {day} belongs to {month}. Enter it in that month, or correct the day.",
            day=day,
            month=month,
        )
        raise Refused(Problem(message, Figure.DAY))


def _on_day(row: RoundRow, reading: Reading, day: date) -> Reading:
    _check_month(row, day)
    if not row.cycle.period.start < day < row.contract.life.end:
        raise Refused(_("{day} is outside this contract's period. Correct the day.", day=day))
    if not reading.dials:
        return replace(reading, day=day, meter=meter_to_read(row.contract, row.cycle, day).number)
    if row.contract.position_of(reading.meter, day) is None:
        raise Refused(
            _("Meter {meter} was not in place on {day}. Correct the day.", meter=reading.meter, day=day)
        )
    return replace(reading, day=day)


def _save(book: Book, edits: Iterable[tuple[RoundRow, Reading]]) -> RoundEdit:
    changed = [(row, new) for row, new in edits if new != _reading_of(row)]
    old = [row.reading for row, _new in changed if row.reading]
    # A reading that says no more than the schedule does is not kept.
    new = [reading for row, reading in changed if reading != Reading(reading.meter, row.due)]
    with book.transaction():
        before = book.readings.stored([*old, *new])
        own = set(map(_key, old))
        refuse_any(
            Problem(
                _("Meter {meter} has another reading on {day}. Choose another day.", meter=meter, day=day),
                Figure.DAY,
            )
            for (meter, day), reading in before.items()
            if reading.dials and (meter, day) not in own
        )
        return _write(book, RoundEdit(tuple(before.values()), tuple(new)))


def _write(book: Book, step: RoundEdit) -> RoundEdit:
    kept = set(map(_key, step.after))
    removed = [reading for reading in step.before if _key(reading) not in kept]
    return replace(step, warnings=tuple(store_readings(book, step.after, removed)))
