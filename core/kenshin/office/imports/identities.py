"""A row that says twice whose it is, by a number and a name or a room, has to mean one customer."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from typing import Any

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.formats.tables import cells
from kenshin.formats.tables.headers import fold
from kenshin.formats.tables.parts import TablePart
from kenshin.formats.tables.placeholders import is_vacancy
from kenshin.office.imports.fields import BUILDING, CUSTOMER, METER, NAME, ROOM
from kenshin.office.imports.rows import ImportField, ImportReport, ParsedRow
from kenshin.records.customers import Contract
from kenshin.store.book import Book

BUILDING_NAME = ImportField(
    "building_name", "建物名", cells.parse_text, ("物件名", "マンション名", "建物", "物件", "棟")
)

_TRIMMINGS = re.compile(r"(様|さま|殿|御中|さん)$|(株式|有限|合同)会社|\([株有同]\)|[・.,、()]")
_PLAIN_FORMS = str.maketrans(
    "髙﨑嵜邊邉齋齊斎濱濵澤廣國櫻眞德𠮷嶋ヶヵ", "高崎崎辺辺斉斉斉浜浜沢広国桜真徳吉島ケカ"
) | {code: code + ord("ア") - ord("あ") for code in range(ord("ぁ"), ord("ゖ") + 1)}


def building_names(book: Book) -> dict[str, str]:
    """Folded, each with its code. A name that two buildings share is of neither."""
    codes = defaultdict(set)
    for code, building in book.buildings.by_key().items():
        for name in (building.name, f"{code}棟"):
            codes[fold(name)].add(code)
    return {name: min(own) for name, own in codes.items() if len(own) == 1 and len(name) > 1}


def identity_fields(fields: Sequence[ImportField[Any]]) -> list[ImportField[Any]]:
    """The columns that any table may have beside its own, only to be checked."""
    keys, found = {field.key for field in fields}, []
    if CUSTOMER.key in keys and NAME.key not in keys:
        found += [replace(NAME, parse=cells.parse_lines), *([] if ROOM.key in keys else [ROOM])]
    return [*found, BUILDING_NAME] if BUILDING.key in keys else found


def says_twice(part: TablePart) -> bool:
    return sum(field.key in part.headers for field in (METER, CUSTOMER, ROOM, NAME)) > 1


def _plain(name: str) -> str:
    return _TRIMMINGS.sub("", fold(name)).translate(_PLAIN_FORMS)


class Identities:
    def __init__(self, book: Book, report: ImportReport) -> None:
        self._book, self._report, self._contracts = book, report, book.contracts.by_key()

    @cached_property
    def _by(self) -> dict[tuple[str, str], list[Contract]]:
        found = defaultdict(list)
        for contract in self._contracts.values():
            meters = ((METER.key, meter.number) for meter in contract.meters)
            for key, text in ((CUSTOMER.key, contract.number), (ROOM.key, contract.room), *meters):
                found[key, text.lstrip("0")].append(contract)
        return dict(found)

    @cached_property
    def _bearers(self) -> dict[str, Contract]:
        return {_plain(contract.name): contract for contract in self._contracts.values()}

    def place_in_buildings(self, records: Sequence[ParsedRow]) -> None:
        """A building's name stands in for its code."""
        names = building_names(self._book) | {fold(code): code for code in self._book.buildings.by_key()}
        told = set()
        for record in records:
            if not (name := record.get(BUILDING_NAME)):
                continue
            code, given = names.get(fold(name)), record.get(BUILDING)
            if code and not given:
                record.values[BUILDING.key] = code
            elif code and given and code.lstrip("0") != given.lstrip("0"):
                message = _(
                    "“{name}” is building {code}, and the row says {given}. Check both.",
                    name=name,
                    code=code,
                    given=given,
                )
                self._report.warn(record.row, [Problem(message, BUILDING_NAME.key)])
            elif not code and name not in told:
                told.add(name)
                message = _("No building is named “{name}”. Check that this is the right file.", name=name)
                self._report.warn(record.row, [Problem(message, BUILDING_NAME.key)])

    def check(self, record: ParsedRow, picks_resident: bool, new: Collection[str] = ()) -> None:
        """With `picks_resident`, a name says which of a room's successive residents is meant.

        `new` are the columns in which the row tells what the book cannot know yet.
        """
        given = [f for f in (METER, CUSTOMER, ROOM) if f.key in record.values and f.key not in new]
        name = None if NAME.key in new else record.get(NAME)
        if not given or (len(given) == 1 and not name) or not (meant := self._meant(record, given[0])):
            return
        for field in given[1:]:
            self._compare(record, field, meant)
        if not name or record.values[given[0].key] == name:
            return
        bearers = [contract for contract in meant if name == contract.name or self._bears(contract, name)]
        if not bearers:
            self._doubt_name(record, name, meant)
        elif picks_resident and given == [ROOM]:
            households = [contract for contract in bearers if contract.billed_to == contract.number]
            if len(households) == 1 and len({contract.billed_to for contract in meant}) > 1:
                record.values[CUSTOMER.key] = households[0].number

    def _meant(self, record: ParsedRow, field: ImportField[str]) -> list[Contract]:
        found = self._by.get((field.key, record[field].lstrip("0")), [])
        building = record.get(BUILDING) if field is ROOM else None
        return [c for c in found if not building or c.building.lstrip("0") == building.lstrip("0")]

    def _compare(self, record: ParsedRow, field: ImportField[str], meant: Sequence[Contract]) -> None:
        others = self._meant(record, field)
        if field is ROOM and not any(contract.room for contract in meant):
            return
        if any(
            a is b or (a.room and (a.building, a.room) == (b.building, b.room)) or a.billed_to == b.number
            for a in meant
            for b in others
        ):
            return
        latest = max(meant, key=lambda contract: contract.start)
        message = _(
            "The row says {stated}, but the book has {known} for {who}. "
            "Check that the rows have not slipped.",
            stated=record[field],
            known=latest.room if field is ROOM else latest.number,
            who=latest.label,
        )
        (self._report.ask if others else self._report.warn)(record.row, [Problem(message, field.key)])

    def _bears(self, contract: Contract, name: str) -> bool:
        """A surname will do, and so will a reading in kana or a plainer form of a character."""
        stated = _plain(name)
        return any(own and (stated in own or own in stated) for own in map(_plain, self._names(contract)))

    def _names(self, contract: Contract) -> Iterator[str]:
        yield from (contract.name, contract.kana, self._contracts[contract.billed_to].name)
        yield from (holder.name for holder in contract.former_holders)

    def _doubt_name(self, record: ParsedRow, name: str, meant: Sequence[Contract]) -> None:
        latest = max(meant, key=lambda contract: contract.start)
        if is_vacancy(name) and latest.end:
            return
        if other := self._bearers.get(_plain(name)):
            message = _(
                "“{name}” is customer {number}, and the book has {known} here. "
                "Correct the name or the number, so that it goes to the right customer.",
                name=name,
                number=other.number,
                known=latest.label,
            )
            self._report.ask(record.row, [Problem(message, NAME.key)])
        else:
            message = _(
                "The row says “{name}”, and the book has {known}. "
                "If the resident has changed, record the move.",
                name=name,
                known=latest.label,
            )
            self._report.warn(record.row, [Problem(message, NAME.key)])
