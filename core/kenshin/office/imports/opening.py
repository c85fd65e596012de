"""The opening table: what was owed, or paid in advance, before the book began."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import Yen
from kenshin.base.problems import Problem
from kenshin.formats.tables import cells
from kenshin.formats.tables.sought import Subjects
from kenshin.office.imports.earlier_files import REPLACED
from kenshin.office.imports.fields import BUILDING, CUSTOMER, ROOM
from kenshin.office.imports.payers import Payers
from kenshin.office.imports.rows import REPLACING, Importer, ImportField, ImportReport, ParsedRow
from kenshin.office.ledger.payments import opening_entry, reverse
from kenshin.office.ledger.posting import post
from kenshin.receivables.entries import Entry, EntryKind
from kenshin.records.customers import Contract
from kenshin.store.book import Book

_AMOUNTS = (
    "未収額 未収金 未収金額 未納額 未納金額 未払額 滞納額 滞納金額 残額 "
    "残高 開始残高 期首残高 繰越残高 繰越額 前月繰越 未収残高 差引残高 未収合計 未収金合計 未納合計 滞納合計"
)
_SUBJECTS = Subjects(("未収", "未納", "未払", "未入金", "滞納", "売掛"), ("前受", "預り", "預かり", "入金"))
_FURTHEST_DUE_DAYS = 92

AMOUNT = ImportField(
    "amount",
    "金額",
    cells.parse_yen,
    tuple(_AMOUNTS.split()),
    True,
    "8520",
    may_lack=True,
    subjects=_SUBJECTS,
)
PREPAID = ImportField("amount:prepaid", "前受金", cells.parse_yen, ("前受額", "前受", "過入金", "過入金額"))
DUE = ImportField(
    "due",
    "支払期日",
    cells.parse_date,
    ("支払期限", "期日", "期限", "納期限", "納付期限"),
    example="2026-04-27",
)


def _apply(book: Book, records: Sequence[ParsedRow], report: ImportReport) -> None:
    """A customer may have a row for each unpaid month. Together they are held against what is booked."""
    payers, rows = Payers(book), defaultdict[str, dict[int, Entry]](dict)
    for record in records:
        # A list of all rooms has vacant ones too, so a zero matters only where it replaces a balance.
        if (amount := _owed(record, report)) is None or not (amount or report.replacing):
            continue
        with report.checking(record.row):
            due = record.get(DUE)
            contract = _debtor(payers, record, due or date.max)
            if due and (due - book.today()).days > _FURTHEST_DUE_DAYS:
                report.ask(record.row, [Problem(_("{day} is far ahead. Check the year.", day=due), DUE.key)])
            # It is older than anything that the book bills, so money settles it first.
            day = min(contract.first_day, due or date.max, book.today())
            entry = opening_entry(contract.billed_to, day, amount)
            rows[contract.number][record.row] = replace(entry, due=due, source=f"opening:{contract.number}")
    if "残高" in (header := report.headers.get(AMOUNT.key, "")):
        _ask_if_running(rows.values(), header, report)
    booked = booked_openings(book)
    entries = [entry for number, own in rows.items() for entry in _news(book, own, booked[number], report)]
    report.changed = len(post(book, sorted(entries, key=lambda entry: entry.due or entry.day)))


def _owed(record: ParsedRow, report: ImportReport) -> Yen | None:
    amount, prepaid = record.get(AMOUNT), abs(record.get_or(PREPAID, 0))
    if not prepaid or amount == -prepaid:
        return amount
    # A 残高 has the prepayment taken off already, and a 未収金 has not.
    if amount or (amount == 0 and "残" in report.headers.get(AMOUNT.key, "")):
        message = _(
            "The prepayment of {prepaid:,} yen is taken off the {amount:,} yen that is owed. "
            "If that amount allows for it already, leave the column of prepayments out.",
            prepaid=prepaid,
            amount=amount,
        )
        report.ask(record.row, [Problem(message, PREPAID.key)])
    return Yen((amount or 0) - prepaid)


def _ask_if_running(customers: Iterable[dict[int, Entry]], header: str, report: ImportReport) -> None:
    for rows in (rows for rows in customers if len(rows) > 1):
        message = _(
            "This customer's {count} rows of “{header}” are added up to {total:,} yen. "
            "If each includes those before it, keep only the latest.",
            count=len(rows),
            header=header,
            total=sum(entry.amount for entry in rows.values()),
        )
        report.ask(min(rows), [Problem(message, AMOUNT.key)])


def _debtor(payers: Payers, record: ParsedRow, due: date) -> Contract:
    return payers.of(record, lambda contract: contract.billed_from, lambda contract: contract.start <= due)


def booked_openings(book: Book) -> dict[str, list[Entry]]:
    """Those in force, by the contract that they were given for: here, in the resident list, or by hand."""
    entries, found = book.entries.where(kind=EntryKind.OPENING), defaultdict(list)
    undone = {id_ for (id_,) in book.entries.values("undoes", undoes=[entry.id for entry in entries])}
    for entry in entries:
        if entry.id not in undone:
            found[entry.source.partition(":")[2] or entry.customer].append(entry)
    return found


def _news(book: Book, rows: dict[int, Entry], booked: Sequence[Entry], report: ImportReport) -> list[Entry]:
    left, new = list(booked), {}
    for row, entry in rows.items():
        same = (old for old in left if old.amount == entry.amount and entry.due in (None, old.due or old.day))
        if partner := next(same, None):
            left.remove(partner)
        elif entry.amount:
            new[row] = entry
    was, now = sum(old.amount for old in left), sum(entry.amount for entry in new.values())
    if left and report.replacing:
        for old in left:
            reverse(book, old.id, old.day, REPLACED)
        message = _("The opening balance of {amount:,} yen that was booked is reversed.", amount=was)
        report.warn(min(rows), [Problem(message, AMOUNT.key)])
    elif left and new and was == now:
        message = _(
            "An opening balance of this amount is booked already, with another due date. "
            "To change it, let this file replace it (--replace)."
        )
        report.warn(min(new), [Problem(message, REPLACING)])
        return []
    elif left and new:
        message = _(
            "An opening balance of {old:,} yen is booked already, and this file says {new:,} yen. "
            "If this file corrects it, let it replace it (--replace). If not, both are owed.",
            old=was,
            new=now,
        )
        report.ask(min(new), [Problem(message, REPLACING)])
    return list(new.values())


IMPORTER = Importer(
    lambda _book: (CUSTOMER, AMOUNT, DUE, BUILDING, ROOM),
    _apply,
    ((CUSTOMER, ROOM),),
    implied=(PREPAID,),
    voiding=("(回収|入金|精算|清算|収納|消込)済み?|完済|完納|貸し?倒れ?",),
    counts=lambda record: bool(record.get(AMOUNT) or record.get(PREPAID)),
)
