"""What each contract weighs when a common area's cost is shared. Pure, and the workings are paper text."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.japanese import number
from kenshin.base.money import ONE, ZERO
from kenshin.base.periods import Period
from kenshin.base.quantities import Kwh
from kenshin.metering.blocks import Cause, blocked
from kenshin.records.customers import Contract


class Weight(Struct, frozen=True):
    contract: str
    weight: Decimal
    working: str
    """The fraction that it stands for."""
    vacant: bool = False
    """It is the vacant rooms', borne by the association."""


class _Stay(Struct, frozen=True):
    contract: str | None
    """Empty while the room is vacant."""
    size: Decimal
    days: int


def room_of(contract: Contract) -> str:
    return contract.room or contract.billed_to


def in_room_order(contracts: Sequence[Contract]) -> list[Contract]:
    """201 before 1001, and in a room the contract that gets the invoice first."""
    return sorted(contracts, key=lambda c: (len(room_of(c)), room_of(c), c.payer is not None, c.number))


def by_usage(contracts: Sequence[Contract], usage: Mapping[str, Kwh]) -> list[Weight]:
    """For contracts of one commodity."""
    used = {c.number: usage[c.number] for c in in_room_order(contracts) if usage.get(c.number)}
    whole, unit = number(sum(used.values(), ZERO)), contracts[0].commodity.unit if contracts else ""
    return [Weight(n, kwh, f"使用量 {number(kwh)}{unit} ÷ 全体 {whole}{unit}") for n, kwh in used.items()]


def by_room(
    contracts: Sequence[Contract],
    areas: Mapping[str, Decimal | None],
    period: Period,
    association: str | None,
    by_area: bool,
) -> list[Weight]:
    """Each room weighs one, or its floor area, for each day. `areas` may name rooms with no contract.

    A vacant day is the `association`'s; without one it weighs nothing, so the others bear it.
    """
    rooms: dict[str, list[Contract]] = defaultdict(list)
    for contract in in_room_order(contracts):
        rooms[room_of(contract)].append(contract)
    days = {room: _days(rooms.get(room, ()), period) for room in dict.fromkeys([*rooms, *areas])}
    counted = [room for room, held in days.items() if association or any(held)]
    if by_area and (lacking := [room for room in counted if not areas.get(room)]):
        message = _(
            "The common areas are shared by floor area, which {rooms} lack. Enter it for each room.",
            rooms="、".join(lacking[:10]) + ("…" if lacking[10:] else ""),
        )
        raise blocked(Cause.CONTRACT, message)
    stays = [
        _Stay(holder, (by_area and areas[room]) or ONE, count)
        for room in counted
        for holder, count in days[room].items()
        if holder or association
    ]
    return list(_weights(stays, period.days, association, by_area))


def _days(contracts: Sequence[Contract], period: Period) -> Counter[str | None]:
    """A room with two contracts is still one room, so each day goes to the first that runs on it."""
    lives = [(contract.number, contract.life) for contract in contracts]
    return Counter(next((n for n, life in lives if day in life), None) for day in period.dates())


def _weights(stays: Sequence[_Stay], days: int, association: str | None, by_area: bool) -> Iterator[Weight]:
    unit, whole = "㎡" if by_area else "戸", sum((stay.size * stay.days for stay in stays), ZERO)
    # Where the rooms do not add up to whole periods, only the days themselves give the exact fraction.
    in_periods = not (whole * 100) % days and (by_area or not whole % days)
    divisor = f"全体 {number(whole / days)}{unit}" if in_periods else f"延べ {number(whole)}{unit}・日"
    for stay in stays:
        if stay.contract:
            own = f"{'床面積 ' if by_area else ''}{number(stay.size)}{unit}"
            if not in_periods:
                own += f" × {stay.days}日"
            elif stay.days < days:
                own += f" × {stay.days}/{days}日"
            yield Weight(stay.contract, stay.size * stay.days, f"{own} ÷ {divisor}")
    if association and (vacant := sum((s.size * s.days for s in stays if not s.contract), ZERO)):
        yield Weight(
            association, vacant, f"空室 {number(vacant)}{unit}・日 ÷ 延べ {number(whole)}{unit}・日", True
        )
