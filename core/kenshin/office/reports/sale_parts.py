"""An invoice's sales, divided among the accounts that its lines belong to."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal

from msgspec.structs import replace

from kenshin.base.money import Yen, tax_contained
from kenshin.formats.journals import Accounts, Posting, SaleItem
from kenshin.rating.bill import LineKind, TaxClass
from kenshin.records.lines import IssuedLine
from kenshin.records.sales import Sale
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity

_SEN = 100
_APART = (LineKind.EXTRA, LineKind.GAS)


class SaleParts:
    """For some invoices. One that holds only electricity and its fees stays whole."""

    def __init__(self, book: Book, invoices: Collection[int], accounts: Accounts) -> None:
        self._accounts = accounts
        self._sen: dict[tuple[int, bool], Counter[SaleItem]] = defaultdict(Counter)
        """By invoice, and whether it is taxed."""
        firsts: dict[int, Commodity] = {}
        for line in book.lines.where(invoice=_mixed(book, invoices)):
            first = firsts.setdefault(line.invoice, line.commodity or Commodity.ELECTRICITY)
            if line.kind is not LineKind.INTEREST:
                self._sen[line.invoice, line.tax_class is TaxClass.TAXED][self._item(line, first)] += line.sen

    def _item(self, line: IssuedLine, first: Commodity) -> SaleItem:
        """A fee goes with the invoice's `first` bill."""
        accounts = self._accounts
        if line.account or line.tax_class is not TaxClass.TAXED:
            return SaleItem(
                line.label, line.account or accounts.other_income, line.tax_class is TaxClass.EXEMPT
            )
        if line.kind is LineKind.EXTRA and line.commodity is None:
            return SaleItem(line.label, accounts.other_sales)
        commodity = Commodity.GAS if line.kind is LineKind.GAS else line.commodity or first
        own = {Commodity.WATER: accounts.water, Commodity.GAS: accounts.gas}
        return SaleItem(commodity.charge_name, own.get(commodity, accounts.sales))

    def of(self, posting: Posting, sale: Sale, sales: Sequence[Sale]) -> Iterator[Posting]:
        """`posting` books `sale`, one of an invoice's `sales`. Its parts add up to it, tax and all."""
        sen = self._sen.get((sale.invoice, sale.percent is not None), Counter())
        parts = {item: amount // _SEN for item, amount in sen.items() if amount}
        # Across a change of the tax rate, what follows the bills has the newer one.
        is_older = sale.percent is not None and sale is not [s for s in sales if s.percent is not None][-1]
        if sale.is_interest or is_older or not parts:
            yield posting
            return
        first, *others = parts
        taxes = {item: tax_contained(parts[item], sale.percent or Decimal(0)) for item in others}
        # Tax is rounded once for the invoice, so the first part takes what the others leave.
        parts[first] = sale.amount - sum(parts[item] for item in others)
        taxes[first] = Yen(sale.tax - sum(taxes.values()))
        sign = 1 if posting.amount == sale.amount else -1
        for item, amount in parts.items():
            yield replace(posting, amount=Yen(sign * amount), tax=taxes[item], item=item)


def _mixed(book: Book, invoices: Collection[int]) -> set[int]:
    columns = ("invoice", "kind", "tax_class", "account", "commodity")
    return {
        invoice
        for filters in ({"contract": None}, {"commodity": [Commodity.WATER, Commodity.GAS]})
        for invoice, kind, tax_class, account, commodity in book.lines.values(
            *columns, invoice=invoices, **filters
        )
        if kind in _APART
        or account
        or commodity not in (None, Commodity.ELECTRICITY)
        or (tax_class == TaxClass.EXEMPT and kind != LineKind.INTEREST)
    }
