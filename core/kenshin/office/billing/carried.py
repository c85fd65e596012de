"""The lines that a month's difference travels on.

They are kept under the month's name, so that whatever invoices carry them, the month's bill and its lines
always add up to what stands billed.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

from kenshin.base.japanese import long_month
from kenshin.base.money import NO_YEN, Yen, total_yen
from kenshin.office.extras import NEW
from kenshin.rating.bill import Bill, LineKind
from kenshin.receivables.differences import NOTHING, Charge
from kenshin.records.billing import CARRIED, SHARED, Extra, LineStage
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity


def charge_of(bill: Bill) -> Charge:
    levy = sum(line.amount for line in bill.lines if line.kind is LineKind.LEVY)
    return Charge(bill.amount, Yen(int(levy)))


class MonthLines:
    """The differences and the shares of some contracts' months, issued or waiting."""

    def __init__(self, book: Book, contracts: Collection[str]) -> None:
        self._lines = defaultdict[tuple[str, str, str], list[Extra]](list)
        for line in book.extras.where(contract=contracts, recurring=False) if contracts else ():
            kind, _colon, rest = line.source.partition(":")
            self._lines[line.contract, kind, rest.partition(":")[0]].append(line)

    def carried(self, bill: Bill) -> list[Extra]:
        return self._lines.get((bill.contract, CARRIED, bill.month), [])

    def monthly(self, bill: Bill) -> list[Extra]:
        return self._lines.get((bill.contract, LineStage.POSTED, bill.month), [])

    def shared(self, bill: Bill) -> list[Extra]:
        return self._lines.get((bill.contract, SHARED, bill.month), [])


def difference_lines(bill: Bill, charge: Charge, what: str, working: str, reason: str) -> Iterator[Extra]:
    """At the bill's own tax rate. The levy has a line of its own, so that it can be summed."""
    for kind, name, amount in (
        (LineKind.CORRECTION, bill.commodity.charge_name, charge.amount - charge.levy),
        (LineKind.LEVY, "再エネ発電賦課金", charge.levy),
    ):
        if amount:
            yield Extra(
                id=NEW,
                contract=bill.contract,
                kind=kind,
                label=f"{name}の{what}（{long_month(bill.month)}分）",
                amount=Yen(amount),
                commodity=None if bill.commodity is Commodity.ELECTRICITY else bill.commodity,
                tax_percent=bill.tax_percent,
                working=working,
                reason=reason,
                source=f"{CARRIED}:{bill.month}",
            )


def issued_elsewhere(lines: Iterable[Extra], invoice: int) -> list[Extra]:
    return [line for line in lines if line.invoice not in (None, invoice)]


def offsetting(bill: Bill, lines: Sequence[Extra], reason: str) -> Iterator[Extra]:
    """What keeps `lines`, which other invoices have carried, from counting twice beside a new bill."""
    levy = total_yen(line.amount for line in lines if line.kind is LineKind.LEVY)
    carried = Charge(total_yen(line.amount for line in lines), levy)
    return difference_lines(bill, NOTHING - carried, "精算済み額", "ほかの請求書で精算した訂正額です", reason)


def forgiving(bill: Bill, forgiven: Charge) -> Iterator[Extra]:
    working = "ご請求しないこととした差額です" if forgiven.amount > NO_YEN else "訂正しないこととした差額です"
    return difference_lines(bill, NOTHING - forgiven, "据置額", working, "訂正せずそのままにした差額")
