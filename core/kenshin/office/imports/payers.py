"""Finding the customer whose money a row is, by number or by room."""

from collections.abc import Callable, Sequence
from functools import cached_property

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.formats.tables.identifiers import Identifiers
from kenshin.office.imports.fields import BUILDING, CUSTOMER, ROOM
from kenshin.office.imports.meters import MeterFinder
from kenshin.office.imports.rows import ParsedRow, known_customer
from kenshin.records.customers import Contract
from kenshin.store.book import Book

Sign = Callable[[Contract], object]


class Payers:
    def __init__(self, book: Book) -> None:
        self._book, self._contracts = book, book.contracts.by_key()
        self._numbers = Identifiers(self._contracts)

    @cached_property
    def _finder(self) -> MeterFinder:
        return MeterFinder(self._book)

    def of(self, record: ParsedRow, *signs: Sign) -> Contract:
        """A room outlives its residents. Each of `signs` in turn narrows them down, if any shows it."""
        if number := record.get(CUSTOMER):
            return self._contracts[known_customer(self._numbers, number)]
        if not (room := record.get(ROOM)):
            raise Refused(Problem(_("Give the customer's number or the room."), CUSTOMER.key))
        residents = self._residents(record.get(BUILDING), room)
        for sign in signs:
            if len(residents) > 1:
                residents = list(filter(sign, residents)) or residents
        if len(residents) > 1:
            message = _(
                "Room {room} could mean {names}. Add the name or the customer's number.",
                room=room,
                names="、".join(contract.label for contract in residents),
            )
            raise Refused(Problem(message, ROOM.key))
        return residents[0]

    def _residents(self, building: str | None, room: str) -> Sequence[Contract]:
        """A household's water and gas are on its one invoice."""
        there = {tenure.contract.number: tenure.contract for tenure in self._finder.by_room(building, room)}
        return [contract for contract in there.values() if contract.payer not in there]
