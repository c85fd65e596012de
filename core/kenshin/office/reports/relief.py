"""The government's relief that the invoices in force gave, by billing month and voltage."""

from collections import defaultdict
from decimal import Decimal

from kenshin.base.japanese import long_month, number
from kenshin.base.money import ZERO
from kenshin.base.periods import Month
from kenshin.documents.report import Cell, Report, ReportTable
from kenshin.office.reports.output import subtitle_of
from kenshin.office.reports.scope import Scope
from kenshin.office.terms.library import terms_of
from kenshin.rating.bill import LineKind
from kenshin.records.billing import CARRIED
from kenshin.records.lines import QUANTITY_SCALE
from kenshin.store.book import Book
from kenshin.store.line_sums import InForce, items_of_kind
from kenshin.terms.commodities import Commodity
from kenshin.terms.rules import VOLTAGE_NAMES, Voltage

_TO_THE_SEN = Decimal("0.00")
_Tally = tuple[int, int, int]
"""Lines, their quantity, and their sen."""


def has_given_relief(book: Book) -> bool:
    return bool(items_of_kind(book, LineKind.RELIEF))


def _voltage(book: Book, code: str, contract: str | None, month: Month) -> Voltage:
    building, own = book.buildings.by_key()[code], book.contracts.by_key()[contract] if contract else None
    if own:
        building = book.buildings.by_key()[own.building]
    terms = own.terms_in(building, month) if own else building.terms_in(month)
    return terms_of(book, terms).on(building.schedule.period(month).last_day).voltage


def _figures(tallies: list[_Tally]) -> tuple[Cell, ...]:
    count, quantity, sen = (sum(tally[place] for tally in tallies) for place in range(3))
    return count, Decimal(quantity) / QUANTITY_SCALE, Decimal(-sen).scaleb(-2)


def relief_report(book: Book, scope: Scope) -> Report:
    prices = {item.id: -(item.price or ZERO) for item in items_of_kind(book, LineKind.RELIEF)}
    contracts = book.contracts.by_key()
    # These may be on other terms than the building of the invoice that bills them.
    apart = [n for n, c in contracts.items() if c.commodity is Commodity.ELECTRICITY and (c.terms or c.payer)]
    groups = defaultdict[tuple[Month, int, Decimal], list[_Tally]](list)
    issued, voltages = InForce(book, scope.first, scope.last, scope.building), list(VOLTAGE_NAMES)
    for text, building, contract, item, count, quantity, sen in issued.of_items(prices, apart):
        month = Month.parse(text)
        voltage = voltages.index(_voltage(book, building, contract, month))
        groups[month, voltage, prices[item]].append((count, quantity, sen))
    names = list(VOLTAGE_NAMES.values())
    rows: list[tuple[Cell, ...]] = [
        (month, names[voltage], unit + _TO_THE_SEN, *_figures(tallies))
        for (month, voltage, unit), tallies in sorted(groups.items())
    ]
    present = sorted({voltage for _month, voltage, _unit in groups})
    for voltage in present if len(present) > 1 else ():
        own = [tally for key, tallies in groups.items() if key[1] == voltage for tally in tallies]
        rows.append(("小計", names[voltage], None, *_figures(own)))
    table = ReportTable(
        headers=("請求月", "電圧", "値引き単価(円/kWh)", "件数", "対象の使用量(kWh)", "値引き額(円)"),
        rows=rows,
        totals=("合計", "", None, *_figures([tally for tallies in groups.values() for tally in tallies])),
    )
    notes = ["請求書の「国の支援による値引き」の行を合計した、税込の額です。取り消した請求書は含みません。"]
    if amended := _amended(book, scope):
        notes.append(
            f"次の月には、差額だけを精算した訂正があります。それによる値引きの増減は含みません：{amended}"
        )
    return Report(
        title="国の支援による値引きの集計",
        subtitle=subtitle_of(book, scope),
        tables=[table],
        notes="\n".join(notes),
    )


def _amended(book: Book, scope: Scope) -> str:
    """A carried difference is one amount, which does not tell how much of it is relief."""
    contracts, sources = book.contracts.by_key(), {f"{CARRIED}:{month}": month for month in scope.months}
    found = defaultdict[Month, set[str]](set)
    for source, contract in book.extras.values("source", "contract", source=list(sources), commodity=None):
        if scope.building in (None, contracts[contract].building):
            found[sources[source]].add(contract)
    return "、".join(f"{long_month(month)}分 {number(len(found[month]))}件" for month in sorted(found))
