"""Which days a billing month covers for one contract, and which reading closes it."""

from collections.abc import Sequence
from datetime import date

from kenshin.base.periods import DAY, Month, Period
from kenshin.metering.evidence import Reading
from kenshin.metering.schedule import Schedule
from kenshin.metering.supply import ReadingMonths, Supply
from kenshin.metering.usage import Cycle, Mark, Point
from kenshin.terms.model import Terms, Version
from kenshin.terms.rules import OffDayReading, ShortFirstPeriod


def follows_readings(schedule: Schedule, version: Version) -> bool:
    """Whether a period ends on the day of its reading, and not on the scheduled day."""
    return schedule.reading_day is not None and version.usage.off_day_reading is OffDayReading.MOVES_PERIOD


def reading_months(supply: Supply, schedule: Schedule) -> ReadingMonths:
    """Of a meter that is read every second month."""
    if supply.reading_months:
        return supply.reading_months
    if supply.billed_from:
        return ReadingMonths.including(schedule.nearest_month(supply.billed_from))
    return ReadingMonths.including(schedule.month_covering(supply.start).plus(-1))


def next_reading_month(supply: Supply, schedule: Schedule, after: Month) -> Month:
    month = after.plus(1)
    is_read = supply.interval == 1 or ReadingMonths.including(month) is reading_months(supply, schedule)
    return month if is_read else month.plus(1)


def months_covered(cycle: Cycle, schedule: Schedule) -> list[Month]:
    """The months that would each have had a bill, were the meter read every month."""
    start = cycle.period.start
    first = schedule.month_covering(start) if cycle.moved_in else schedule.nearest_month(start).plus(1)
    return min(first, cycle.month).through(cycle.month)


def opening_mark(supply: Supply, schedule: Schedule, terms: Terms, readings: Sequence[Reading]) -> Mark:
    """Where the contract's first billing month starts."""
    meter, day = supply.meters[0], supply.first_day
    if supply.billed_from:
        before = schedule.nearest_month(day)
    else:
        before = _first_month(supply, schedule, terms.on(day), readings).plus(-1)
    return Mark(before, day, None if meter.opening is None else Point(meter.number, day, meter.opening))


def _first_month(supply: Supply, schedule: Schedule, version: Version, readings: Sequence[Reading]) -> Month:
    month = schedule.month_covering(supply.start)
    closing = schedule.closing(month)
    if follows_readings(schedule, version):
        # The round near the start date may have come before the resident did, or after.
        near = schedule.nearest_month(supply.start)
        days = [r.day for r in readings if r.day != supply.end and schedule.nearest_month(r.day) == near]
        if later := [day for day in days if day > supply.start]:
            month, closing = near, later[0]
        elif any(day != supply.start for day in days):
            month, closing = near.plus(1), schedule.closing(near.plus(1))
    rules = version.part_month
    is_short = (closing - supply.start).days <= rules.short_first_days and closing < supply.life.end
    return month.plus(1) if is_short and rules.short_first is ShortFirstPeriod.ONE_LONG_PERIOD else month


def next_cycle(
    supply: Supply, schedule: Schedule, version: Version, mark: Mark, readings: Sequence[Reading]
) -> tuple[Cycle, Reading | None]:
    """The period after `mark`, with its closing reading if that is in."""
    month, end = next_reading_month(supply, schedule, mark.month), supply.life.end
    scheduled = schedule.closing(month)
    after = max(mark.day, mark.point.day) if mark.point else mark.day
    own = [r for r in readings if r.day > after and supply.position_of(r.meter, r.day) is not None]
    regular = [r for r in own if r.day < end and schedule.nearest_month(r.day) == month]
    reading = _nearest(regular, scheduled, supply)
    moves = follows_readings(schedule, version)
    closing = reading.day if reading and moves else scheduled

    final = end <= closing
    if not final and moves and supply.end and not reading and not supply.meters[-1].half_hourly:
        # Leaving just after the scheduled day, the final reading stands in for the round.
        final = schedule.nearest_month(end) == month and any(r.day == end for r in own)
    if final:
        closing, reading = scheduled, _nearest([r for r in own if r.day == end], end, supply)

    moved_in = supply.billed_from is None and mark.day == supply.start
    months = supply.interval if moved_in else month.since(mark.month)
    reading_start = schedule.closing(month.plus(-months)) if moved_in else mark.day
    if final and months > 1:
        # Whoever leaves between two readings gets one final invoice, with the room's monthly meters.
        month = min(month, max(mark.month.plus(1), schedule.month_covering(end - DAY)))
    period = Period(mark.day, end if final else closing)
    return Cycle(month, period, (closing - reading_start).days, moved_in, final, months), reading


def _nearest(readings: Sequence[Reading], day: date, supply: Supply) -> Reading | None:
    if len(readings) < 2:
        return readings[0] if readings else None
    return min(
        readings,
        key=lambda r: (r.dials is None, abs(r.day - day), supply.meter_on(r.day).number != r.meter),
    )
