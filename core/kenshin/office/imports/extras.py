"""The extras table: parking, 管理費 and the like. A line is known by its contract, name and first month."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.formats.tables import cells
from kenshin.formats.tables.identifiers import Identifiers
from kenshin.office.contracts.other_lines import never_billed, overlaps, own_lines
from kenshin.office.contracts.rooms import main_contracts
from kenshin.office.extras import NEW, extra_problems
from kenshin.office.imports.fields import BUILDING, CUSTOMER, ROOM
from kenshin.office.imports.rows import (
    Importer,
    ImportField,
    ImportReport,
    ParsedRow,
    known,
    known_customer,
    one_of,
    replacements,
)
from kenshin.office.monthly_lines import save_lines
from kenshin.rating.bill import TaxClass
from kenshin.records.billing import Extra
from kenshin.records.customers import Contract
from kenshin.store.book import Book

_TAX_CLASSES = {
    **dict.fromkeys(("課税売上", "税込", "内税", "10%", "課税10%"), TaxClass.TAXED),
    "非課税売上": TaxClass.EXEMPT,
    **dict.fromkeys(("対象外", "課税対象外"), TaxClass.OUTSIDE),
}

LABEL = ImportField(
    "label", "項目", cells.parse_text, ("項目名", "請求項目", "費目", "名称"), True, "駐車場使用料"
)
AMOUNT = ImportField("amount", "金額", cells.parse_yen, ("月額", "請求額", "税込金額"), True, "11000")
TAX_CLASS = ImportField(
    "tax_class", "税区分", one_of(TaxClass, _TAX_CLASSES), ("消費税区分", "課税区分"), True, "課税"
)
FIRST = ImportField(
    "first",
    "開始月",
    cells.parse_month,
    ("開始年月", "請求開始月", "利用開始", "開始", "開始日"),
    True,
    "2026-04",
)
LAST = ImportField(
    "last", "終了月", cells.parse_month, ("終了年月", "請求終了月", "利用終了", "終了", "解約", "終了日")
)
ACCOUNT = ImportField("account", "勘定科目", cells.parse_text, ("科目",), example="駐車場収入")


class _Holders:
    """Finds the contract that a row means."""

    def __init__(self, book: Book) -> None:
        self._contracts, self._buildings = book.contracts.by_key(), book.buildings.by_key()
        self._numbers, self._codes = Identifiers(self._contracts), Identifiers(self._buildings)
        self._in_room: dict[str, list[Contract]] = defaultdict(list)
        for contract in main_contracts(book, None):
            self._in_room[contract.room.lstrip("0")].append(contract)

    def of(self, record: ParsedRow) -> Contract:
        room, typed = record.get(ROOM), record.get(BUILDING)
        code = typed and (known(self._codes, typed, BUILDING.key) or typed)
        if room is None or CUSTOMER.key in record.values:
            contract = self._contracts[known_customer(self._numbers, record[CUSTOMER])]
            if code not in (None, contract.building) or (room or contract.room).lstrip(
                "0"
            ) != contract.room.lstrip("0"):
                place = contract.place(self._buildings[contract.building])
                message = _(
                    "{name} is at {place}. Check the number and the room.", name=contract.label, place=place
                )
                raise Refused(Problem(message, ROOM.key))
            return contract
        return self._resident(
            record, [c for c in self._in_room[room.lstrip("0")] if code in (None, c.building)]
        )

    def _resident(self, record: ParsedRow, contracts: Sequence[Contract]) -> Contract:
        """Whoever the first month bills, or else the next to move in."""
        if len({contract.building for contract in contracts}) > 1:
            message = _("Several buildings have this room. Add the building's code.")
            raise Refused(Problem(message, ROOM.key))
        if contracts:
            period = self._buildings[contracts[0].building].schedule.period(record[FIRST])
            staying = sorted((c for c in contracts if c.life.end > period.start), key=lambda c: c.start)
            contracts = [contract for contract in staying if contract.start < period.end] or staying[:1]
        if len(contracts) == 1:
            return contracts[0]
        if contracts:
            names = "、".join(contract.label for contract in contracts)
            message = _("That month bills {names} for this room. Give the customer's number.", names=names)
        else:
            message = _("Nobody lives in room {room} from that month on. Check both.", room=record[ROOM])
        raise Refused(Problem(message, ROOM.key))


def _line(record: ParsedRow, contract: Contract, old: Extra | None) -> Extra:
    """An empty cell leaves what the book has."""
    line = old or Extra(
        id=NEW,
        contract=contract.number,
        label=record[LABEL],
        amount=record[AMOUNT],
        reason="表から取り込み",
        recurring=True,
        first=record[FIRST],
    )
    return replace(
        line,
        amount=record[AMOUNT],
        tax_class=record[TAX_CLASS],
        last=record.get_or(LAST, line.last),
        account=record.get_or(ACCOUNT, line.account),
    )


def _apply(book: Book, records: Sequence[ParsedRow], report: ImportReport) -> None:
    holders, contracts = _Holders(book), book.contracts.by_key()
    unmatched: dict[str, list[Extra]] = defaultdict(list)
    for line in own_lines(book):
        unmatched[line.contract].append(line)
    read: list[tuple[int, Extra | None, Extra]] = []
    for record in records:
        with report.checking(record.row):
            contract = holders.of(record)
            own, key = unmatched[contract.number], (record[LABEL], record[FIRST], True)
            alike = [line for line in own if (line.label, line.first, line.recurring) == key]
            old = min(alike, key=lambda line: line.amount != record[AMOUNT], default=None)
            if old:
                own.remove(old)
            line = _line(record, contract, old)
            refuse_any(extra_problems(line))
            read.append((record.row, old, line))
    changed = [(row, old, line) for row, old, line in read if line != old]
    seen = Counter(_identity(line) for _row, old, line in read if line == old)
    for row, old, line in changed:
        contract = contracts[line.contract]
        if old is None:
            report.fault(row, _rivals(line, unmatched[line.contract]))
        if old:
            report.warn(row, replacements(old, line, AMOUNT, TAX_CLASS, LAST, ACCOUNT))
        if old is None or old.amount != line.amount:
            report.warn(row, never_billed(book, line, contract))
        if seen[_identity(line)]:
            report.warn(row, [Problem(_("Another row says the same. Both are billed."), LABEL.key)])
        seen[_identity(line)] += 1
    report.changed = len(changed)
    if not report.problems:
        waiting = save_lines(book, *(line for _row, _old, line in changed))
        message = _(
            "This changes invoices that are issued, so they are listed for correction. "
            "For a new price, end the old row and add one that starts with its month."
        )
        rows = {line.contract: row for row, _old, line in reversed(changed)}
        for number in sorted(waiting, key=rows.__getitem__):
            report.warn(rows[number], [Problem(message, FIRST.key, contracts[number].label)])


def _identity(line: Extra) -> tuple[object, ...]:
    return line.contract, line.label, line.first, line.amount


def _rivals(line: Extra, others: Sequence[Extra]) -> Iterator[Problem]:
    """A new price or a second space? Only a file that lists the older line too says which."""
    for other in others:
        if overlaps(line, other) and line.first != line.last:
            message = _(
                "“{label}” is billed already, at {amount:,} yen a month. To replace it, add its row with a "
                "last month. To bill both, give this one another name.",
                label=other.label,
                amount=other.amount,
            )
            yield Problem(message, FIRST.key)


IMPORTER = Importer(
    lambda _book: (CUSTOMER, BUILDING, ROOM, LABEL, AMOUNT, TAX_CLASS, FIRST, LAST, ACCOUNT),
    _apply,
    either=((CUSTOMER, ROOM),),
    lists_vacancies=True,
    voiding=("解約|退[去居]",),
    counts=lambda row: not row.get(LAST),
)
