"""Buildings and their rooms as they stand: who lives where, and what a vacant room's meter last read."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.metering.supply import Meter
from kenshin.metering.usage import Dials
from kenshin.office.checks import text_problems
from kenshin.office.terms.library import terms_by_building
from kenshin.records.customers import Building, Contract, Room
from kenshin.store.book import Book
from kenshin.store.table import Span
from kenshin.terms.commodities import Commodity

_HOUSEHOLD = ("name", "kana", "honorific", "former_holders", "room")


class BuildingRow(Struct, frozen=True):
    building: Building
    terms_name: str
    contracts: int
    """Those that have not ended. A room's electricity and water count as one."""


class RoomRow(Struct, frozen=True):
    room: Room
    residents: tuple[Contract, ...]


class VacantRoom(Struct, frozen=True):
    """What the last resident of a room left behind."""

    contract: Contract
    meter: Meter
    index: Dials | None
    """The latest since they left; empty if the meter has not been read since."""
    read_on: date | None


def building_rows(book: Book, today: date) -> list[BuildingRow]:
    current = [c for c in book.contracts.by_key().values() if c.end is None or c.end > today]
    counts = Counter(
        code for code, *_home in {(c.building, c.room or c.number, c.billed_to) for c in current}
    )
    terms, in_use = book.terms.by_key(), terms_by_building(book, Month.of(today))
    return [
        BuildingRow(building, "、".join(terms[id_].name for id_ in in_use[code]), counts[code])
        for code, building in book.buildings.by_key().items()
    ]


def _contracts_by_room(book: Book, building: str) -> dict[str, list[Contract]]:
    rooms: dict[str, list[Contract]] = defaultdict(list)
    for contract in book.contracts.by_key().values():
        if contract.building == building and contract.room:
            rooms[contract.room].append(contract)
    return rooms


def share_a_home(one: Contract, other: Contract) -> bool:
    """The same people hold both, for the same room and at the same time."""
    one_invoice, one_name = one.billed_to == other.billed_to, one.name == other.name
    same_people = (
        (one_invoice or one_name) if one.room else (one_name and one.commodity is not other.commodity)
    )
    return _home(one) == _home(other) and same_people and one.life.overlap(other.life) is not None


def _home(contract: Contract) -> tuple[str, str, str]:
    return contract.building, contract.room, "" if contract.room else contract.billed_to


def companions(book: Book, contract: Contract) -> list[Contract]:
    """The household's contracts for other commodities."""

    def by_home() -> dict[tuple[str, str, str], list[Contract]]:
        homes = defaultdict(list)
        for each in book.contracts.by_key().values():
            homes[_home(each)].append(each)
        return homes

    others = book.contracts.remembered("by_home", by_home).get(_home(contract), ())
    return [c for c in others if c.commodity is not contract.commodity and share_a_home(contract, c)]


def followers(book: Book, old: Contract, new: Contract) -> Iterator[Contract]:
    """The household's water and gas, with the name, room and payer that its main contract has been given."""
    changed = [name for name in _HOUSEHOLD if getattr(old, name) != getattr(new, name)]
    for other in companions(book, old) if changed or old.payer != new.payer else ():
        if other.payer == old.billed_to and other.number != new.payer and other.terms:
            alike = {
                name: getattr(new, name) for name in changed if getattr(other, name) == getattr(old, name)
            }
            yield replace(other, payer=new.billed_to, **alike)


def main_contracts(book: Book, building: str | None) -> list[Contract]:
    """One for each household, past or present, by room: of its several, the one that gets the invoice."""
    kinds = {commodity: place for place, commodity in enumerate(Commodity)}
    contracts = [c for c in book.contracts.by_key().values() if building in (None, c.building)]
    contracts.sort(key=lambda c: (c.building, len(c.room), c.room, c.payer is not None, kinds[c.commodity]))
    found: dict[tuple[str, str, str], list[Contract]] = defaultdict(list)
    for contract in contracts:
        homes = found[_home(contract)]
        if not any(share_a_home(contract, other) for other in homes):
            homes.append(contract)
    return [contract for homes in found.values() for contract in homes]


def room_rows(book: Book, building: str, today: date) -> list[RoomRow]:
    """Every room that has a record or has had a contract, in walking order."""
    contracts = _contracts_by_room(book, building)
    rooms = {name: Room(building, name) for name in contracts}
    rooms |= {room.name: room for room in book.rooms.where(building=building)}
    ordered = sorted(
        rooms.values(), key=lambda r: (r.walking_order is None, r.walking_order, len(r.name), r.name)
    )
    return [RoomRow(r, tuple(c for c in contracts[r.name] if c.life.end > today)) for r in ordered]


def vacancy(book: Book, building: str, room: str, commodity: Commodity) -> VacantRoom | None:
    """Of the room's meters that no open contract uses, the one left last."""
    contracts = book.contracts.where(building=building, room=room, commodity=commodity) if room else []
    in_use = {meter.number for contract in contracts if contract.end is None for meter in contract.meters}
    ended = [contract for contract in contracts if contract.meters[-1].number not in in_use]
    if not ended:
        return None
    last = max(ended, key=lambda contract: contract.life.end)
    meter = last.meters[-1]
    readings = [r for r in book.readings.where(meter=meter.number, day=Span(first=last.end)) if r.dials]
    return VacantRoom(last, meter, *((readings[-1].dials, readings[-1].day) if readings else (None, None)))


def save_room(book: Book, room: Room, new: bool = False) -> None:
    refuse_any(text_problems(name=room.name))
    if room.floor_area is not None and room.floor_area <= 0:
        raise Refused(Problem(_("Enter the floor area in square metres, above 0."), "floor_area"))
    with book.transaction():
        if new and book.rooms.get(room.building, room.name):
            raise Refused(Problem(_("This room is in the list already. Edit it there."), "name"))
        book.rooms.save(room)


def remove_room(book: Book, room: Room) -> None:
    with book.transaction():
        if book.contracts.count(building=room.building, room=room.name):
            raise Refused(_("This room has or had a contract, so it cannot be removed."))
        book.rooms.remove(room)
