"""The tables that `kenshin export` writes. Their columns are a promise: add to them, never change them."""

from kenshin.formats.tables.writer import OutputTable
from kenshin.office.billing.invoices import invoices_in_force
from kenshin.office.ledger.posting import accounts_of
from kenshin.receivables.invoice import invoice_label
from kenshin.store.book import Book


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


def balances_table(book: Book) -> OutputTable:
    contracts = book.contracts.by_key()
    accounts = accounts_of(book, contracts)
    rows = [
        (number, c.name, c.building, c.room, accounts[number].balance, accounts[number].deposit)
        for number, c in contracts.items()
    ]
    return OutputTable("残高", ("お客さま番号", "氏名", "建物コード", "部屋番号", "残高", "保証金"), rows)


EXPORTS = {"invoices": invoices_table, "balances": balances_table}
