"""The order in which papers are printed, to be posted or carried round."""

from collections.abc import Sequence
from enum import StrEnum

from kenshin.office.rounds.walking import room_key, walking_order
from kenshin.store.book import Book


class PaperOrder(StrEnum):
    AS_LISTED = "as_listed"
    ROOM = "room"
    WALKING = "walking"


def arrange(book: Book, customers: Sequence[str], order: PaperOrder) -> list[int]:
    """The positions in `customers`, in that order. Those without a room come last in their building."""
    if order is PaperOrder.AS_LISTED:
        return list(range(len(customers)))
    known = book.contracts.by_key()
    contracts = [known[number] for number in customers]
    walked = {contract.building for contract in contracts} if order is PaperOrder.WALKING else set()
    steps = {(code, room): step for code in walked for step, room in enumerate(walking_order(book, code))}
    keys = [(c.building, not c.room, steps.get((c.building, c.room), 0), room_key(c.room)) for c in contracts]
    return sorted(range(len(keys)), key=keys.__getitem__)
