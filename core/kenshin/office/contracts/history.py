"""A contract's dated history, and taking a mistaken change out of it."""

from collections.abc import Iterator
from datetime import date
from enum import Enum, auto

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.metering.supply import Meter, Service, Stop
from kenshin.metering.usage import Dials
from kenshin.office.contracts import changes
from kenshin.records.customers import Contract, FormerHolder


class EventKind(Enum):
    START = auto()
    SERVICE = auto()
    REFIT = auto()
    STOP = auto()
    RESTART = auto()
    SWAP = auto()
    HOLDER = auto()
    END = auto()


class Event(Struct, frozen=True):
    day: date
    kind: EventKind
    position: int = 0
    """In the contract's services, refits, stops, meters or former holders."""

    @property
    def is_change(self) -> bool:
        return self.kind not in (EventKind.START, EventKind.END)


def events(contract: Contract) -> list[Event]:
    """Newest first."""
    return sorted(_events(contract), key=lambda event: event.day)[::-1]


def _events(contract: Contract) -> Iterator[Event]:
    yield Event(contract.start, EventKind.START)
    yield from (Event(s.start, EventKind.SERVICE, i) for i, s in enumerate(contract.services) if i)
    yield from (Event(refit.day, EventKind.REFIT, i) for i, refit in enumerate(contract.refits))
    for position, stop in enumerate(contract.stops):
        yield Event(stop.start, EventKind.STOP, position)
        if stop.end:
            yield Event(stop.end, EventKind.RESTART, position)
    yield from (Event(m.installed, EventKind.SWAP, i) for i, m in enumerate(contract.meters) if i)
    yield from (Event(h.until, EventKind.HOLDER, i) for i, h in enumerate(contract.former_holders))
    if contract.end:
        yield Event(contract.end, EventKind.END)


def holder_after(contract: Contract, position: int) -> FormerHolder | Contract:
    """Who took over at that change of name."""
    return next(iter(contract.former_holders[position + 1 :]), contract)


def without(contract: Contract, event: Event) -> Contract:
    """As if the change had never been made. A stop takes its restart with it."""
    assert event.is_change, "the start and the end are not changes"
    at, stops, meters, holders = event.position, contract.stops, contract.meters, contract.former_holders
    if event.kind is EventKind.SERVICE:
        return replace(contract, services=contract.services[:at] + contract.services[at + 1 :])
    if event.kind is EventKind.REFIT:
        return replace(contract, refits=contract.refits[:at] + contract.refits[at + 1 :])
    if event.kind is EventKind.STOP:
        return replace(contract, stops=stops[:at] + stops[at + 1 :])
    if event.kind is EventKind.RESTART:
        _refuse_unless_latest(at, len(stops))
        return replace(contract, stops=(*stops[:at], Stop(stops[at].start)))
    if event.kind is EventKind.SWAP:
        _refuse_unless_latest(at, len(meters))
        return replace(contract, meters=(*meters[: at - 1], replace(meters[at - 1], closing=None)))
    _refuse_unless_latest(at, len(holders))
    return replace(
        contract, name=holders[at].name, kana=holders[at].kana, honorific="", former_holders=holders[:at]
    )


def _refuse_unless_latest(position: int, count: int) -> None:
    if position < count - 1:
        raise Refused(_("A later change of the same kind is on record. Remove that first."))


def _refuse_out_of_order(days: list[date]) -> None:
    if days != sorted(days):
        message = _("This date would put the changes out of order. Correct it, or remove the other change.")
        raise Refused(Problem(message, "day"))


def with_stop_moved(contract: Contract, event: Event, day: date) -> Contract:
    """The stop or the restart of `event`, on another day."""
    stops, old = list(contract.stops), contract.stops[event.position]
    stops[event.position] = Stop(day, old.end) if event.kind is EventKind.STOP else Stop(old.start, day)
    changes.refuse_outside(contract, day)
    _refuse_out_of_order([each for stop in stops for each in (stop.start, stop.end or date.max)])
    return replace(contract, stops=tuple(stops))


def with_swap_corrected(contract: Contract, position: int, closing: Dials | None, new: Meter) -> Contract:
    meters = list(contract.meters)
    meters[position - 1] = replace(meters[position - 1], closing=closing)
    meters[position] = replace(new, closing=meters[position].closing if new.opening else None)
    _refuse_out_of_order([meter.installed for meter in meters])
    return replace(contract, meters=tuple(meters))


def with_holder_corrected(contract: Contract, position: int, day: date, name: str, kana: str) -> Contract:
    changes.refuse_outside(contract, day)
    holders = list(contract.former_holders)
    holders[position] = replace(holders[position], until=day)
    _refuse_out_of_order([holder.until for holder in holders])
    if position == len(holders) - 1:
        return replace(contract, name=name, kana=kana, former_holders=tuple(holders))
    holders[position + 1] = replace(holders[position + 1], name=name, kana=kana)
    return replace(contract, former_holders=tuple(holders))


def with_beginning(contract: Contract, service: Service, meter: Meter) -> Contract:
    """With another start date, first plan or first meter. The later changes stay."""
    first = replace(meter, closing=contract.meters[0].closing) if contract.meters and meter.opening else meter
    return replace(
        contract,
        start=service.start,
        services=(service, *contract.services[1:]),
        meters=(first, *contract.meters[1:]),
    )
