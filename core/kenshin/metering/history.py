"""Usage in months that the book did not bill, as far as the readings show it."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from itertools import pairwise

from kenshin.base.money import half_up
from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.base.quantities import Kwh, total_kwh
from kenshin.metering.evidence import Reading
from kenshin.metering.registers import meter_spans, spans_between
from kenshin.metering.schedule import Schedule
from kenshin.metering.supply import Supply
from kenshin.metering.usage import Point


def own_since(supply: Supply) -> date:
    """Earlier readings are another resident's. A list may give an old contract the book's first day."""
    return date.min if supply.billed_from == supply.start else supply.start


def read_usage(supply: Supply, schedule: Schedule, readings: Sequence[Reading]) -> dict[Month, Kwh]:
    """For comparison, never for billing. A month after a missing reading has none."""
    points: dict[Month, Point] = {}
    since = own_since(supply)
    for reading in readings:
        is_own = (
            since <= reading.day <= supply.life.end and supply.meter_on(reading.day).number == reading.meter
        )
        if reading.dials and is_own:
            points[schedule.nearest_month(reading.day)] = Point(reading.meter, reading.day, reading.dials)
    first, day = supply.meters[0], supply.first_day
    if first.opening:
        opened = schedule.nearest_month(day) if supply.billed_from else schedule.month_covering(day).plus(-1)
        points[opened] = Point(first.number, day, first.opening)
    usage = {}
    for (before, start), (month, end) in pairwise(sorted(points.items(), key=lambda item: item[0])):
        if month.since(before) <= supply.interval:
            with suppress(Refused):
                usage[month] = _between(supply, start, end)
    return usage


def _between(supply: Supply, start: Point, end: Point) -> Kwh:
    if start.meter == end.meter:
        spans = list(meter_spans(supply.meter_on(end.day), start.dials, end.dials))
    else:
        spans = spans_between(supply, start, start.day, end, end.day)
    return Kwh(half_up(supply.with_loss(total_kwh(span.kwh for span in spans))))
