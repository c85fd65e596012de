"""Finding the customer whom a row is about, by number or by room."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import cached_property, partial

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.formats.tables.identifiers import Identifiers
from kenshin.office.contracts.rooms import companions
from kenshin.office.imports.fields import BUILDING, COMMODITY, CUSTOMER, ROOM
from kenshin.office.imports.meters import MeterFinder
from kenshin.office.imports.rows import ImportReport, ParsedRow, known_customer
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity

Sign = Callable[[Contract], object]


def _is_supplied(day: date, contract: Contract) -> bool:
    return day in contract.life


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

    def numbered(
        self, records: Sequence[ParsedRow], day_of: Callable[[ParsedRow], date], report: ImportReport
    ) -> list[ParsedRow]:
        """Each with the number of the contract that it means on its day, for the commodity that it names."""
        found = []
        for record in records:
            with report.checking(record.row):
                day = day_of(record)
                contract = self.of(record, partial(_is_supplied, day))
                if (wanted := record.get(COMMODITY)) and contract.commodity not in wanted:
                    contract = self._beside(contract, wanted)
                found.append(ParsedRow(record.row, record.values | {CUSTOMER.key: contract.number}))
        return found

    def _beside(self, contract: Contract, wanted: Sequence[Commodity]) -> Contract:
        """A household goes by the number of its electricity contract."""
        own = [other for other in companions(self._book, contract) if other.commodity in wanted]
        if len(own) == 1 and contract.commodity is Commodity.ELECTRICITY:
            return own[0]
        message = _(
            "The header or the title says {commodity}, and {who} is billed in {unit}. Check both.",
            commodity="・".join(f"{each.words.name}（{each.unit}）" for each in wanted),
            who=contract.label,
            unit=contract.commodity.unit,
        )
        raise Refused(Problem(message, CUSTOMER.key))

    def _residents(self, building: str | None, room: str) -> Sequence[Contract]:
        """A household's water and gas are on its one invoice."""
        there = {tenure.contract.number: tenure.contract for tenure in self._finder.by_room(building, room)}
        return [contract for contract in there.values() if contract.payer not in there]
