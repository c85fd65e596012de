"""A customer's statement: what was billed and paid in some months, and the balance after each."""

from collections.abc import Sequence
from itertools import accumulate

from kenshin.base.japanese import long_month, yen
from kenshin.documents.report import Cell, Report, ReportTable
from kenshin.office.collection.balances import place_of
from kenshin.office.ledger.posting import account_holder
from kenshin.office.reports.output import months_of
from kenshin.office.reports.scope import Scope
from kenshin.office.settings import INVOICING
from kenshin.receivables.entries import Entry, EntryKind
from kenshin.receivables.invoice import invoice_label
from kenshin.store.book import Book

_NAMES = {
    EntryKind.INVOICE: "ご請求",
    EntryKind.OPENING: "開始残高",
    EntryKind.PAYMENT: "ご入金",
    EntryKind.REFUND: "ご返金",
    EntryKind.WRITE_OFF: "貸倒",
    EntryKind.DISCOUNT: "値引き",
    EntryKind.DEPOSIT: "保証金のお預かり",
    EntryKind.DEPOSIT_INTEREST: "保証金の利息",
    EntryKind.DEPOSIT_RETURN: "保証金のご返還",
    EntryKind.SET_OFF: "保証金の充当",
    EntryKind.HANDOVER: "ご入金の振替",
}


def statement_report(book: Book, number: str, scope: Scope) -> Report:
    """Of the account that the contract's invoices go to. The clerk's notes stay off it."""
    contracts = book.contracts.by_key()
    customer = contracts[account_holder(book, number)]
    every = {entry.id: entry for entry in book.entries.where(customer=customer.number)}
    entries = sorted((e for e in every.values() if e.day <= scope.last_day), key=lambda entry: entry.day)
    lines = _Lines(every, book.settings.get(INVOICING).era, scope)
    closing, deposit = sum(entry.amount for entry in entries), [entry for entry in entries if entry.held]
    recipient = customer.recipient(book.buildings.by_key()[customer.building])
    return Report(
        title="お取引明細書",
        subtitle=months_of(book, scope),
        facts=(
            ("お名前", f"{recipient.name} {recipient.honorific}"),
            ("お客さま番号", customer.number),
            ("ご使用場所", place_of(book, customer)),
            ("前受金" if closing < 0 else "未払い残高", yen(abs(closing))),
        ),
        tables=[lines.of_account(entries), *([lines.of_deposit(deposit)] if deposit else [])],
        notes="残高＝前の残高＋ご請求額－ご入金額＋調整額。マイナスの残高は、前もってお預かりしている額です。",
    )


class _Lines:
    def __init__(self, entries: dict[int, Entry], era: bool, scope: Scope) -> None:
        self._entries, self._era, self._first_day = entries, era, scope.first_day

    def of_account(self, entries: Sequence[Entry]) -> ReportTable:
        opening = sum(entry.amount for entry in entries if entry.day < self._first_day)
        shown = [e for e in entries if e.day >= self._first_day and (e.amount or e.claim)]
        balances = list(accumulate((int(entry.amount) for entry in shown), initial=opening))
        amounts = [self._amounts(entry) for entry in shown]
        rows: list[Sequence[Cell]] = [(self._first_day, "繰越", None, None, None, opening)]
        rows += (
            (entry.day, self._text(entry), *columns, balance)
            for entry, columns, balance in zip(shown, amounts, balances[1:], strict=True)
        )
        sums = (sum(columns[place] or 0 for columns in amounts) for place in range(3))
        return ReportTable(
            title="ご請求とご入金（円）",
            headers=("日付", "内容", "ご請求額", "ご入金額", "調整額", "残高"),
            rows=rows,
            totals=("合計", None, *sums, balances[-1]),
        )

    def of_deposit(self, entries: Sequence[Entry]) -> ReportTable:
        """From the beginning, as a deposit changes seldom."""
        balances = accumulate(entry.held for entry in entries)
        rows = [(e.day, self._text(e), e.held, held) for e, held in zip(entries, balances, strict=True)]
        return ReportTable(title="保証金（円）", headers=("日付", "内容", "増減", "お預かり額"), rows=rows)

    def _subject(self, entry: Entry) -> Entry:
        return self._entries[entry.undoes] if entry.undoes else entry

    def _amounts(self, entry: Entry) -> tuple[int | None, int | None, int | None]:
        """Billed, received and adjusted."""
        if entry.kind is EntryKind.INVOICE:
            return entry.amount, None, None
        if self._subject(entry).kind is EntryKind.PAYMENT:
            return None, -entry.amount, None
        return None, None, entry.amount

    def _text(self, entry: Entry) -> str:
        subject = self._subject(entry)
        parts = (
            _NAMES[subject.kind] + ("の取消" if entry.undoes else "の訂正" if entry.amends else ""),
            f"{long_month(subject.claim.month, self._era)}分" if subject.claim else "",
            f"No.{invoice_label(subject.invoice)}" if subject.invoice else "",
            subject.channel or "",
        )
        return " ".join(filter(None, parts))
