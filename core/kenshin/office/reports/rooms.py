"""How lists by room name and order their rows."""

from functools import cache

from kenshin.office.rounds.walking import room_key
from kenshin.records.customers import Contract
from kenshin.store.book import Book

RoomKey = tuple[str, bool, str, str]


def room_keys(book: Book) -> dict[str, RoomKey]:
    """By contract. Contracts of one room have one key, and keys sort as a list should."""

    def load() -> dict[str, RoomKey]:
        contracts, sortable = book.contracts.by_key(), cache(room_key)

        def key(contract: Contract) -> RoomKey:
            if contract.room:
                return contract.building, False, sortable(contract.room), contract.room
            payer = contracts[contract.billed_to]
            is_second_meter = payer.commodity is not contract.commodity and not payer.room
            return contract.building, True, payer.number if is_second_meter else contract.number, ""

        return {number: key(contract) for number, contract in contracts.items()}

    return book.contracts.remembered("room_keys", load)


class Places:
    """The first columns of a list: the room, after the building where there are several."""

    def __init__(self, book: Book, keys: list[RoomKey]) -> None:
        codes = {key[0] for key in keys}
        self._names = {code: book.buildings.by_key()[code].name for code in codes if len(codes) > 1}
        self.headers = ("建物", "部屋") if self._names else ("部屋",)

    def of(self, key: RoomKey) -> tuple[str, ...]:
        return (self._names[key[0]], key[3]) if self._names else (key[3],)
