"""Usage between two indexes, and across meter swaps."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal

from kenshin.base.i18n import _
from kenshin.base.japanese import number
from kenshin.base.money import ZERO
from kenshin.base.quantities import Kwh
from kenshin.metering.blocks import Cause, blocked
from kenshin.metering.supply import Meter, Supply
from kenshin.metering.usage import Dials, MeterSpan, Point


def spans_between(
    supply: Supply, start: Point | None, since: date, end: Point | None, until: date
) -> list[MeterSpan]:
    """What the register meters ran. A point is empty where a half-hourly meter was in place that day."""
    first = _position(supply, start, since)
    last = _position(supply, end, until)
    spans: list[MeterSpan] = []
    for position in range(first, last + 1):
        meter = supply.meters[position]
        if meter.opening is not None:
            previous = start.dials if start and position == first else meter.opening
            current = end.dials if end and position == last else meter.closing
            if current is None:
                message = _("Meter {meter} has no index at removal. Enter it.", meter=meter.number)
                raise blocked(Cause.CONTRACT, message)
            spans += meter_spans(meter, previous, current)
    return spans


def _position(supply: Supply, point: Point | None, day: date) -> int:
    position = supply.position_of(point.meter, point.day) if point else None
    return supply.meters.index(supply.meter_on(day)) if position is None else position


def meter_spans(meter: Meter, previous: Dials, current: Dials) -> Iterator[MeterSpan]:
    if previous.keys() != current.keys():
        message = _(
            "The reading of meter {meter} does not have the same registers as the one before. "
            "Enter an index for each register.",
            meter=meter.number,
        )
        raise blocked(Cause.BAD_READING, message)
    for band, before in previous.items():
        now = current[band]
        if meter.digits and now >= 10**meter.digits:
            message = _(
                "Index {index} does not fit the {digits} digits of meter {meter}. Check the reading.",
                index=number(now),
                digits=meter.digits,
                meter=meter.number,
            )
            raise blocked(Cause.BAD_READING, message)
        run = now - before if now >= before else _rolled_over(meter, before, now)
        yield MeterSpan(
            meter.number, before, now, meter.multiplier, Kwh(run * meter.multiplier), band, now < before
        )


def _rolled_over(meter: Meter, before: Decimal, now: Decimal) -> Decimal:
    if meter.digits:
        dial = Decimal(10) ** meter.digits
        if before * 10 >= dial * 9 and now * 10 < dial:
            return dial - before + now
    message = _(
        "Index {index} of meter {meter} is lower than the previous {previous}. Check the reading. "
        "If the meter was swapped, record the swap; if it rolled over, check its number of digits.",
        index=number(now),
        meter=meter.number,
        previous=number(before),
    )
    raise blocked(Cause.BAD_READING, message)


def added(*parts: Dials | None) -> Dials:
    total: Dials = {}
    for part in filter(None, parts):
        for band, kwh in part.items():
            total[band] = total.get(band, ZERO) + kwh
    return total


def subtracted(whole: Dials | None, part: Dials) -> Dials:
    return added(whole, {band: -kwh for band, kwh in part.items()})


def spans_total(spans: Iterable[MeterSpan]) -> Dials:
    total: Dials = {}
    for span in spans:
        total[span.band] = total.get(span.band, ZERO) + span.kwh
    return total
