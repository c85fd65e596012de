"""Resident lists as offices keep them: with vacant rooms, and without numbers, plans or dates."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from datetime import date
from itertools import count
from typing import Any

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.formats.tables.identifiers import Identifiers
from kenshin.formats.tables.placeholders import is_dash, is_vacancy
from kenshin.formats.tables.survey import SheetRow
from kenshin.office.contracts.rooms import companions
from kenshin.office.contracts.saving import next_number
from kenshin.office.imports.contracts import BILLED_FROM, END, START, TERMS, refuse_if_taken
from kenshin.office.imports.fields import BUILDING, CUSTOMER, METER, NAME, PLAN, ROOM, fold_width
from kenshin.office.imports.room_meters import METER_KEYS
from kenshin.office.imports.rows import ImportReport, ParsedRow, known
from kenshin.office.terms.library import find_terms
from kenshin.records.customers import Contract
from kenshin.store.book import Book

AUTOMATIC = (CUSTOMER.key, METER.key)


def is_called_vacant(row: SheetRow) -> bool:
    texts = (row.cells.get(field.key, "") for field in (NAME, ROOM))
    return any(is_vacancy(text) and not is_dash(text) for text in texts)


def _is_vacant(row: SheetRow) -> bool:
    """A customer's number without a name is a fault, not a vacancy."""
    name = row.cells.get(NAME.key)
    if name == "":
        return not row.cells.get(CUSTOMER.key) and bool(row.cells.get(ROOM.key))
    return name is not None and is_vacancy(name)


def without_vacancies(
    rows: Sequence[SheetRow], report: ImportReport, is_vacant: Callable[[SheetRow], bool] = _is_vacant
) -> list[SheetRow]:
    lived_in = []
    for row in rows:
        if is_vacant(row):
            report.leave_out(row.id, _("This room has no resident and is passed over."))
        else:
            lived_in.append(row)
    return lived_in


def _without_leavers(
    records: Sequence[ParsedRow], last_round: date | None, report: ImportReport
) -> Iterator[ParsedRow]:
    for record in records:
        if last_round and record.get_or(END, date.max) <= last_round:
            message = _("This resident left before billing starts here, and is passed over.")
            report.leave_out(record.row, message)
        else:
            yield record


def _place(building: str, room: str) -> tuple[str, str]:
    return building, room.lstrip("0")


def _new_numbers(book: Book) -> Iterator[str]:
    first = next_number(book)
    return (str(number).zfill(len(first)) for number in count(int(first)))


class _Register:
    """Finds the customer that a row without a number means, or gives it the next number."""

    def __init__(self, book: Book) -> None:
        self._in_room: dict[tuple[str, str], list[Contract]] = defaultdict(list)
        for contract in book.contracts.by_key().values():
            self._in_room[_place(contract.building, contract.room)].append(contract)
        self._book, self._numbers = book, _new_numbers(book)
        self._given: dict[tuple[object, ...], str] = {}

    def _alike(self, record: ParsedRow, building: str) -> list[Contract]:
        """The room's contracts, past and present, for the commodity that the row is about."""
        contracts = self._in_room[_place(building, record.get_or(ROOM, ""))]
        if not contracts:
            return []
        terms = record.get(TERMS) or self._book.buildings.by_key()[building].terms
        commodity = find_terms(self._book, terms).commodity
        return [contract for contract in contracts if contract.commodity is commodity]

    def number(self, record: ParsedRow, building: str) -> str:
        place, name = _place(building, record.get_or(ROOM, "")), fold_width(record[NAME])
        meter, start = record.get_or(METER, "").lstrip("0"), record.get(START)
        namesakes = [
            contract
            for contract in self._alike(record, building)
            if name in map(fold_width, (contract.name, *(h.name for h in contract.former_holders)))
            and (not meter or meter in (own.number.lstrip("0") for own in contract.meters))
            # One who has left may come back.
            and not (start and contract.end and contract.end <= start)
        ]
        if len(namesakes) > 1:
            message = _("Several contracts fit this row. Give the customer's number or the meter's.")
            raise Refused(Problem(message, NAME.key))
        if namesakes:
            return namesakes[0].number
        key = (place, name, meter, start, record.get(TERMS))
        if key not in self._given:
            self._given[key] = next(self._numbers)
        return self._given[key]

    def meter(self, record: ParsedRow, building: str) -> str:
        """The one that the room has had, or else one named after the room."""
        if earlier := self._alike(record, building):
            return max(earlier, key=lambda contract: contract.start).meters[-1].number
        return f"{building}-{record[ROOM]}"


def completed_contracts(
    book: Book,
    records: Sequence[ParsedRow],
    values: Mapping[str, Any],
    automatic: Collection[str],
    report: ImportReport,
) -> list[ParsedRow]:
    """`values` are for new customers. One who is in the book keeps what the file does not give."""
    before, register = book.contracts.by_key(), _Register(book)
    customers, buildings = Identifiers(before), Identifiers(book.buildings.by_key())
    completed = []
    for record in _without_leavers(records, values.get(BILLED_FROM.key), report):
        with report.checking(record.row):
            filled = ParsedRow(record.row, {**values, **record.values})
            building = known(buildings, filled[BUILDING], BUILDING.key) or filled[BUILDING]
            number = register.number(record, building) if CUSTOMER.key in automatic else filled[CUSTOMER]
            if old := before.get(known(customers, number, CUSTOMER.key)):
                refuse_if_taken(old, filled[NAME], building, record.get_or(START, old.start))
                given = _kept(old) | record.values
                if not companions(book, old):  # a meter that is new takes the values for new ones
                    given = {key: value for key, value in values.items() if key in METER_KEYS} | given
            else:
                given = dict(filled.values)
                if METER.key in automatic:
                    given[METER.key] = register.meter(filled, building)
                if _came_later(filled, values.get(BILLED_FROM.key)):
                    del given[BILLED_FROM.key]
            completed.append(ParsedRow(record.row, given | {CUSTOMER.key: number}))
    return completed


def _came_later(record: ParsedRow, last_round: date | None) -> bool:
    """One who moved in after the round that was given for all is billed from the move."""
    return last_round is not None and record[START] > last_round


def _kept(contract: Contract) -> dict[str, Any]:
    return {
        NAME.key: contract.name,
        BUILDING.key: contract.building,
        PLAN.key: contract.services[0].plan,
        START.key: contract.start,
        METER.key: contract.meters[0].number,
    }
