"""The payments table."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.formats.tables import cells
from kenshin.formats.tables.sought import Subjects
from kenshin.office.checks import refuse_future, refuse_unless_positive
from kenshin.office.imports.earlier_files import REPLACED, Comparison, TablePayment, from_tables, source_of
from kenshin.office.imports.fields import BUILDING, CUSTOMER, ROOM
from kenshin.office.imports.payers import Payers
from kenshin.office.imports.rows import REPLACING, Importer, ImportField, ImportReport, ParsedRow, one_of
from kenshin.office.ledger.payments import payment_doubts, payment_entry, reverse
from kenshin.office.ledger.posting import account_of, post
from kenshin.receivables.entries import Channel, Entry, EntryKind
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.store.table import Span

_CHANNELS = {
    **dict.fromkeys(
        ("払込", "銀行振込", "振込み", "振り込み", "お振込", "郵便振替", "コンビニ"), Channel.TRANSFER
    ),
    **dict.fromkeys(("カード", "クレジット", "クレカ"), Channel.CARD),
    **dict.fromkeys(("振替", "口振", "引落", "引落し", "引き落とし", "口座引落", "自動引落"), Channel.DEBIT),
    **dict.fromkeys(("集金", "手渡し", "持参", "窓口"), Channel.CASH),
}
_DAYS = (
    "支払日",
    "領収日",
    "入金年月日",
    "日付",
    "受領日",
    "収納日",
    "振込日",
    "納入日",
    "集金日",
    "納付日",
    "引落日",
    "振替日",
)
_AMOUNTS = (
    "入金額",
    "入金金額",
    "支払額",
    "領収額",
    "領収金額",
    "受領額",
    "収納額",
    "振込額",
    "振込金額",
    "集金額",
    "納付額",
    "納入額",
    "回収額",
    "入金",
    "収入",
)
_SUBJECTS = Subjects(
    ("入金", "領収", "収納", "集金", "振込", "受領", "回収"), ("請求", "未収", "未納", "滞納", "返金", "出金")
)
_NO_PAYMENT = (
    "(資金|残高)不足|(振替|引き?落と?し?)?(不能|不可|失敗)|(預金)?取引なし|依頼書なし|.*振替停止",
    "未(入金|納|収|払い?)|入金(予定|待ち)|返金|出金|家賃|賃料|[敷礼]金|更新料",
)
_LOOKING_BACK = timedelta(days=45)

DAY = ImportField("day", "入金日", cells.parse_date, _DAYS, True, "2026-06-27", may_lack=True)
AMOUNT = ImportField(
    "amount", "金額", cells.parse_yen, _AMOUNTS, True, "8520", may_lack=True, subjects=_SUBJECTS
)
CHANNEL = ImportField(
    "channel", "入金方法", one_of(Channel, _CHANNELS), ("支払方法", "入金区分", "収納方法"), example="現金"
)
NOTE = ImportField("note", "摘要", cells.parse_text, ("メモ",))
BILLED = ImportField(
    "billed", "請求額", cells.parse_yen, ("請求金額", "ご請求額", "ご請求金額", "電気料金", "電気代")
)


def _apply(book: Book, records: Sequence[ParsedRow], report: ImportReport) -> None:
    """Equal rows of one file are so many payments. Those of an earlier table are not booked again."""
    days = [day for record in records if (day := record.get(DAY))]
    # A corrected day may have been in another year, if nothing else finds the earlier file.
    span = Span(date.min if report.replacing else min(days, default=date.max) - _LOOKING_BACK)
    booked = book.entries.where(kind=EntryKind.PAYMENT, day=span)
    reversals = book.entries.where(kind=EntryKind.REVERSAL, day=span)
    earlier = from_tables(sorted(booked, key=lambda entry: entry.id), reversals)
    rows = list(_rows(book, records, earlier, report))
    _check_billed(book, records, rows, report)
    found = Comparison(rows, earlier, report.replacing)
    if report.replacing:
        new = [*found.new, *found.reworded, *found.corrected]
        _take_back(book, found, report)
    else:
        new = [*found.new, *found.corrected]
        _name_differences(found, report)
    file = (report.replacing and max(found.file or 0, 0)) or book.entries.next_id()
    entries = {
        row: payment_entry(
            book,
            row.customer,
            row.day,
            row.amount,
            row.channel or Channel.TRANSFER,
            row.note,
            source=source_of(file, row.customer),
        )
        for row in sorted(new, key=lambda row: (row.day, row.id))
    }
    known = {old.id for old in earlier} | {entry.undoes for entry in reversals}
    _name_doubles(entries, [entry for entry in booked if entry.id not in known], report)
    report.changed = len(post(book, list(entries.values())))


def _rows(
    book: Book, records: Sequence[ParsedRow], earlier: Sequence[TablePayment], report: ImportReport
) -> Iterator[TablePayment]:
    payers, paid = Payers(book), {(old.customer, old.day) for old in earlier}

    def payer(record: ParsedRow) -> Contract:
        day, amount = record[DAY], record[AMOUNT]
        return payers.of(
            record,
            lambda c: c.start <= day,
            lambda c: (c.number, day) in paid,
            lambda c: day in c.life or _debts(book, c),
            lambda c: amount in (sum(_debts(book, c)), *_debts(book, c)),
            lambda c: _debts(book, c),
        )

    for record in records:
        if DAY.key not in record.values and not record.get(AMOUNT):
            continue  # an office's own list has a row for those who have not paid
        with report.checking(record.row):
            refuse_future(book, record[DAY])
            refuse_unless_positive(record[AMOUNT])
            contract = payer(record)
            number, note = contract.number, record.get_or(NOTE, "")
            if (number, record[DAY]) not in paid:
                doubts = [*payment_doubts(book, contract, record[DAY], record[AMOUNT])]
                report.warn(record.row, doubts or _beyond_billed(book, contract, record))
            yield TablePayment(number, record[DAY], record[AMOUNT], record.get(CHANNEL), note, record.row)


def _beyond_billed(book: Book, contract: Contract, record: ParsedRow) -> Iterator[Problem]:
    """One transfer often brings the rent too."""
    amount, billed = record[AMOUNT], record.get_or(BILLED, 0)
    if 0 < 2 * billed < amount > 2 * account_of(book, contract.billed_to).balance:
        message = _(
            "{amount:,} yen is far more than the {billed:,} yen that the row says was billed. "
            "If it includes rent or the like, write only what is for these bills.",
            amount=amount,
            billed=billed,
        )
        yield Problem(message, AMOUNT.key)


def _debts(book: Book, contract: Contract) -> list[int]:
    return [debt.unpaid for debt in account_of(book, contract.billed_to).debts]


def _check_billed(
    book: Book, records: Sequence[ParsedRow], rows: Sequence[TablePayment], report: ImportReport
) -> None:
    """Against the customer's invoices, where the book has any, and against what is owed."""
    stated = {record.row: billed for record in records if (billed := record.get(BILLED))}
    contracts = book.contracts.by_key()
    accounts = {row.id: contracts[row.customer].billed_to for row in rows if row.id in stated}
    totals: dict[str, list[int]] = {}
    for customer, total in book.invoices.values("customer", "total", customer=set(accounts.values())):
        totals.setdefault(customer, []).append(total)
    for row, customer in accounts.items():
        if own := totals.get(customer):
            sums = {sum(own[first:last]) for last in range(1, len(own) + 1) for first in range(last)}
            if stated[row] not in {*sums, account_of(book, customer).balance}:
                message = _(
                    "The row says that {stated:,} yen was billed, but the latest invoice is for "
                    "{total:,} yen. Only the amount received is booked.",
                    stated=stated[row],
                    total=own[-1],
                )
                report.warn(row, [Problem(message, BILLED.key)])


def _spelled(payment: TablePayment) -> str:
    return " ".join(
        filter(
            None,
            (
                payment.customer,
                f"{payment.day:%Y/%m/%d}",
                f"{payment.amount:,}円",
                payment.channel,
                payment.note,
            ),
        )
    )


def _name_differences(found: Comparison, report: ImportReport) -> None:
    for row, old in found.corrected.items():
        message = _(
            "An earlier file booked {old}, and this row says {new}. If this file corrects that one, let it "
            "replace it (--replace). If not, this is a second payment.",
            old=_spelled(old),
            new=_spelled(row),
        )
        report.ask(row.id, [Problem(message, REPLACING)])
    for row, old in found.reworded.items():
        message = _(
            "This is booked already, as {old}. "
            "To change it, let this file replace the earlier one (--replace).",
            old=_spelled(old),
        )
        report.warn(row.id, [Problem(message, REPLACING)])
    for row, old in found.twins.items():
        message = _(
            "An earlier file booked {old}. If it is the same payment, reverse one.", old=_spelled(old)
        )
        report.warn(row.id, [Problem(message, AMOUNT.key)])


def _take_back(book: Book, found: Comparison, report: ImportReport) -> None:
    changed = found.reworded | found.corrected
    for row, old in changed.items():
        report.warn(row.id, [Problem(_("It replaces {old}, which is reversed.", old=_spelled(old)))])
    for old in found.dropped:
        # Two imports of format 1 that came one after the other look like one.
        if old.file < 0 and all(
            old.day != partner.day for partner in (*changed.values(), *found.same.values())
        ):
            message = _("{old} is not in this file, and stays. Reverse it if it is wrong.", old=_spelled(old))
        else:
            message = _("{old} is no longer in the file, and is reversed.", old=_spelled(old))
            changed[old] = old
        report.warn(None, [Problem(message)])
    if found.file is None:
        report.warn(None, [Problem(_("No earlier file is like this one, so nothing is replaced."))])
    for old in changed.values():
        reverse(book, old.id, old.day, REPLACED)


def _name_doubles(entries: dict[TablePayment, Entry], others: Sequence[Entry], report: ImportReport) -> None:
    """`others` were entered by hand, or came from a bank."""
    known = {(entry.customer, entry.day, entry.amount) for entry in others}
    for row, entry in entries.items():
        if (entry.customer, entry.day, entry.amount) in known:
            message = _(
                "The same amount is booked for that day already. If it is the same payment, reverse one."
            )
            report.warn(row.id, [Problem(message, AMOUNT.key)])


IMPORTER = Importer(
    lambda _book: (CUSTOMER, DAY, AMOUNT, CHANNEL, NOTE, BUILDING, ROOM),
    _apply,
    ((CUSTOMER, ROOM),),
    repeats=lambda _book: (BILLED,),
    voiding=_NO_PAYMENT,
    counts=lambda record: bool(record.get(AMOUNT)),
)
