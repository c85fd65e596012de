"""What was billed, paid and is owed."""

from collections.abc import Iterator
from datetime import date

from kenshin.formats.tables.writer import Cell, OutputTable
from kenshin.office.arrears.notices import list_arrears
from kenshin.office.billing.invoices import invoices_in_force
from kenshin.office.change_log import glossary
from kenshin.office.ledger.posting import accounts_of
from kenshin.receivables.entries import EntryKind
from kenshin.receivables.invoice import invoice_label
from kenshin.receivables.notice import TITLES
from kenshin.records.customers import Contract
from kenshin.store.book import Book

_WHO = ("お客さま番号", "氏名", "建物コード", "部屋番号")
_INVOICES_AT_ONCE = 2000


def _who(contract: Contract) -> tuple[Cell, ...]:
    return contract.number, contract.name, contract.building, contract.room


def invoices_table(book: Book) -> OutputTable:
    headers = (
        *("請求書番号", "お客さま番号", "氏名", "建物コード", "請求月", "発行日", "使用量"),
        *("再エネ賦課金", "延滞利息", "請求額", "消費税", "支払期日", "支払方法"),
    )
    rows = [
        (
            *(invoice_label(i.number), i.customer, i.name, i.building, i.month, i.issued_on, i.usage),
            *(i.levy, i.interest, i.total, i.tax, i.due, i.method),
        )
        for i in invoices_in_force(book)
    ]
    return OutputTable("請求", headers, rows)


def lines_table(book: Book) -> OutputTable:
    headers = (
        *("請求書番号", "お客さま番号", "建物コード", "請求月", "発行日", "行", "契約のお客さま番号"),
        *("種類", "項目", "数量", "単位", "単価", "金額", "税区分", "勘定科目"),
    )
    numbers, words = [invoice.number for invoice in invoices_in_force(book)], glossary("ja").values

    def rows() -> Iterator[tuple[Cell, ...]]:
        for start in range(0, len(numbers), _INVOICES_AT_ONCE):
            for line in book.lines.where(invoice=numbers[start : start + _INVOICES_AT_ONCE]):
                yield (
                    *(invoice_label(line.invoice), line.customer, line.building, line.month, line.issued_on),
                    *(line.position + 1, line.contract, words[line.kind], line.label),
                    *(line.quantity, line.unit, line.price, line.amount, line.tax_class, line.account),
                )

    return OutputTable("請求明細", headers, rows())


def balances_table(book: Book) -> OutputTable:
    contracts = book.contracts.by_key()
    accounts = accounts_of(book, contracts)
    rows = [(*_who(c), accounts[number].balance, accounts[number].deposit) for number, c in contracts.items()]
    return OutputTable("残高", (*_WHO, "残高", "保証金"), rows)


def overdue_table(book: Book, day: date) -> OutputTable:
    rows = [
        (*_who(each.customer), each.unpaid, min(debt.due for debt in each.debts), each.days_late, day)
        for each in sorted(list_arrears(book, day), key=lambda each: each.customer.number)
    ]
    return OutputTable("未収", (*_WHO, "未収額", "最も古い支払期日", "経過日数", "基準日"), rows)


def payments_table(book: Book) -> OutputTable:
    contracts = book.contracts.by_key()
    undone = {entry for (entry,) in book.entries.values("undoes", kind=EntryKind.REVERSAL)}
    rows = [
        (*_who(contracts[entry.customer]), entry.day, -entry.amount, entry.channel, entry.note)
        for entry in book.entries.where(kind=EntryKind.PAYMENT)
        if entry.id not in undone
    ]
    return OutputTable("入金", (*_WHO, "入金日", "金額", "入金方法", "摘要"), rows)


def ledger_table(book: Book) -> OutputTable:
    headers = (
        *("番号", *_WHO, "日付", "種類", "残高の増減", "保証金の増減"),
        *("請求書番号", "取り消す番号", "入金方法", "摘要"),
    )
    contracts, words = book.contracts.by_key(), glossary("ja").topics
    rows = [
        (
            *(e.id, *_who(contracts[e.customer]), e.day, words[f"ledger_{e.kind}"], e.amount, e.held),
            *(e.invoice and invoice_label(e.invoice), e.undoes, e.channel, e.note),
        )
        for e in book.entries.where()
    ]
    return OutputTable("元帳", headers, rows)


def waiting_table(book: Book) -> OutputTable:
    """What is in no balance yet. Lines that come every month are in `extras`."""
    contracts, words = book.contracts.by_key(), glossary("ja").values
    rows = [
        (*_who(contracts[x.contract]), words[x.kind], x.label, x.amount, x.tax_class, x.first, x.reason)
        for x in book.extras.where(invoice=None, recurring=False)
        if not x.is_held
    ]
    return OutputTable("未請求の明細", (*_WHO, "種類", "項目", "金額", "税区分", "開始月", "理由"), rows)


def notices_table(book: Book) -> OutputTable:
    contracts, papers = book.contracts.by_key(), ((n.customer, n.paper) for n in book.notices.where())
    rows = [
        (*_who(contracts[number]), n.issued_on, TITLES[n.kind], n.unpaid, n.interest, n.deadline)
        for number, n in papers
    ]
    return OutputTable("督促", (*_WHO, "発行日", "種類", "未収額", "延滞利息", "支払期限"), rows)
