"""Usage that was agreed without a reading comes off what the meter shows later, but only off that meter."""

from collections.abc import Iterable, Sequence

from kenshin.base.money import ZERO
from kenshin.metering.evidence import Ruling
from kenshin.metering.registers import spans_total
from kenshin.metering.schedule import Schedule
from kenshin.metering.supply import Supply
from kenshin.metering.usage import Basis, Dials, Mark, MeterSpan, Point


def carry_across_swap(
    supply: Supply,
    schedule: Schedule,
    rulings: Iterable[Ruling],
    mark: Mark,
    end: Point | None,
    spans: Sequence[MeterSpan],
) -> Dials | None:
    """What takes the place of `mark.carry` where the meter of an agreed month has been swapped since.

    `spans` run from the mark to `end`. None if the carry stands as it is.
    """
    start, carry = mark.point, mark.carry
    if start is None or not carry or (position := supply.position_of(start.meter, start.day)) is None:
        return None
    if position + 1 == len(supply.meters) or (end and supply.position_of(end.meter, end.day) == position):
        return None
    old, new = supply.meters[position : position + 2]
    agreed = [
        ruling.month for ruling in rulings if ruling.basis is Basis.AGREED and ruling.month <= mark.month
    ]
    if not agreed or schedule.closing(max(agreed)) <= old.installed:
        return None
    run = {band: supply.with_loss(kwh) for band, kwh in spans_total(spans[: len(start.dials)]).items()}
    is_unread = start.day == supply.first_day or max(agreed) > schedule.nearest_month(start.day)
    if is_unread and new.installed <= mark.day and not mark.estimates:
        # The agreed figure stands for all that the old meter ran, and for the new one's first days.
        days, whole = (mark.day - new.installed).days, (mark.day - start.day).days
        return {band: min(ZERO, carry.get(band, ZERO)) * days // whole - kwh for band, kwh in run.items()}
    return {band: max(kwh, -run.get(band, ZERO)) for band, kwh in carry.items()}
