"""The order in which rooms are read."""

import re
from collections.abc import Iterable
from datetime import date

from msgspec.structs import replace

from kenshin.base.periods import Month
from kenshin.records.customers import Contract, Room
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity

_KINDS = {commodity: place for place, commodity in enumerate(Commodity)}
_DIGITS = re.compile(r"[0-9]+")
_FLOOR = re.compile(r"([0-9]{1,3})[0-9]{2}$")


def round_contracts(book: Book, building: str | None, month: Month) -> list[Contract]:
    """Those that may have a period in `month`, in walking order: electricity, then water, then gas."""
    earliest, latest = month.plus(-2).day(1), month.plus(2).day(1)
    rooms = book.rooms.by_key()
    contracts = [
        contract
        for contract in book.contracts.remembered("by_room", lambda: _by_room(book))
        if building in (None, contract.building)
        and contract.first_day < latest
        and (contract.end is None or contract.end > earliest)
    ]
    if rooms:
        contracts.sort(
            key=lambda c: (c.building, _KINDS[c.commodity], _walking_place(rooms.get((c.building, c.room))))
        )
    return contracts


def _by_room(book: Book) -> list[Contract]:
    contracts = book.contracts.by_key().values()
    places = {room: room_key(room) for room in {contract.room for contract in contracts}}
    return sorted(
        contracts,
        key=lambda c: (c.building, _KINDS[c.commodity], places[c.room], c.start if c.room else date.min),
    )


def room_key(name: str) -> str:
    """Sorts room 201 before room 1001."""
    return _DIGITS.sub(lambda digits: digits[0].zfill(12), name)


def top_floor_first(names: Iterable[str]) -> list[str]:
    """301, 302, 201, 202, and then the rooms whose name tells no floor."""
    ordered = sorted(names, key=room_key)
    return sorted(ordered, key=lambda name: -int(found[1]) if (found := _FLOOR.search(name)) else 0)


def _walking_place(room: Room | None) -> tuple[bool, int]:
    """Rooms without a place come last."""
    return (True, 0) if room is None or room.walking_order is None else (False, room.walking_order)


def walking_order(book: Book, building: str) -> list[str]:
    """Every room that the building has had a contract for."""
    rooms = book.rooms.by_key()
    names = {room for (room,) in book.contracts.values("room", building=building) if room}
    return sorted(names, key=lambda name: (_walking_place(rooms.get((building, name))), room_key(name)))


def save_walking_order(book: Book, building: str, names: Iterable[str]) -> None:
    with book.transaction():
        rooms = book.rooms.by_key()
        book.rooms.save(
            *(
                replace(rooms.get((building, name), Room(building, name)), walking_order=place)
                for place, name in enumerate(names, 1)
            )
        )
