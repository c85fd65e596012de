"""立替金精算書, for an office that passes its supplier's bill on at no more than cost."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import Yen, total_yen
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.base.progress import Progress, unwatched
from kenshin.documents import advance as paper
from kenshin.documents.advance import Advance, AdvancedItem
from kenshin.office.checks import text_problems
from kenshin.office.letters.head import letterhead
from kenshin.office.settings import tidy_registration
from kenshin.office.shared_meters.allotment import source_of
from kenshin.office.shared_meters.submeters import behind_master, usage_in
from kenshin.office.shared_meters.vacancy import vacancies_behind_master
from kenshin.office.terms.prices import tax_percent
from kenshin.receivables.parties import has_valid_check_digit, is_registration
from kenshin.records.billing import CARRIED, Billed
from kenshin.records.shared_meters import MasterBill
from kenshin.records.suppliers import Supplier, Suppliers
from kenshin.store.book import Book
from kenshin.store.settings import Setting
from kenshin.terms.commodities import Commodity

SUPPLIERS = Setting("suppliers", Suppliers())


class PassedOn(Struct, frozen=True):
    """A supplier's bill, and what each customer is billed of it."""

    bill: MasterBill
    shares: dict[str, list[AdvancedItem]]

    @property
    def total(self) -> Yen:
        return total_yen(item.amount for items in self.shares.values() for item in items)


def supplier_of(book: Book, building: str, commodity: Commodity) -> Supplier | None:
    """Its own, or else the one entered last, to be proposed."""
    known = [each for each in book.settings.get(SUPPLIERS).suppliers if each.commodity is commodity]
    return next((each for each in known if each.building == building), known[-1] if known else None)


def months_with_bill(book: Book, building: str, commodity: Commodity) -> list[Month]:
    return [
        month for code, month, kind in book.master_bills.by_key() if (code, kind) == (building, commodity)
    ]


def _supplier_problems(supplier: Supplier) -> Iterator[Problem]:
    if not supplier.name.strip():
        yield Problem(_("Enter the supplier's name, as its bill has it."), "name")
    yield from text_problems(name=supplier.name)
    if not is_registration(supplier.registration):
        message = _("A registration number is T and 13 digits. Copy it from the supplier's bill.")
        yield Problem(message, "registration")
    elif not has_valid_check_digit(supplier.registration):
        message = _("This number's check digit does not fit. Compare it with the supplier's bill.")
        yield Problem(message, "registration")


def save_supplier(book: Book, supplier: Supplier) -> Supplier:
    supplier = replace(supplier, registration=tidy_registration(supplier.registration))
    refuse_any(_supplier_problems(supplier))
    known = book.settings.get(SUPPLIERS).suppliers
    if supplier not in known:
        others = (
            each
            for each in known
            if (each.building, each.commodity) != (supplier.building, supplier.commodity)
        )
        with book.transaction():
            book.settings.save(SUPPLIERS, Suppliers((*others, supplier)))
    return supplier


def passed_on(book: Book, building: str, commodity: Commodity, month: Month) -> PassedOn:
    """Refuses, with the reason, unless the month is known to be passed on at no more than cost."""
    bill = book.master_bills.by_key().get((building, month, commodity))
    if bill is None:
        raise Refused(_("The master meter's bill for {month} is not entered. Enter it.", month=month))
    contracts = behind_master(book, building, commodity)
    rows = book.billed.where(month=month, contract=[each.number for each in contracts])
    if not rows:
        raise Refused(_("No invoice is issued for {month}. Issue them first.", month=month))
    if waiting := usage_in(book, contracts, month).keys() - {row.contract for row in rows}:
        message = _(
            "The shares are known once all of the month's invoices are issued. Issue those of: {customers}",
            customers="、".join(sorted(waiting)[:10]) + ("…" if len(waiting) > 10 else ""),
        )
        raise Refused(message)
    shares = defaultdict[str, list[AdvancedItem]](list)
    for customer, item in (*_of_bills(book, rows, month), *_of_lines(book, bill)):
        shares[customer].append(item)
    found = PassedOn(bill, shares)
    if found.total > bill.amount:
        raise Refused(
            _(
                "The shares come to {total:,} yen, which is {over:,} yen more than the supplier's bill of "
                "{cost:,} yen. That is a sale and no advance, so this statement cannot be made for {month}.",
                total=found.total,
                over=found.total - bill.amount,
                cost=bill.amount,
                month=month,
            )
        )
    return found


def _of_bills(book: Book, rows: Sequence[Billed], month: Month) -> Iterator[tuple[str, AdvancedItem]]:
    """Each with the month's differences, whichever invoice carries them."""
    carried = defaultdict[str, int](int)
    for line in book.extras.where(source=f"{CARRIED}:{month}"):
        carried[line.contract] += line.amount
    standing = {row.contract: row for row in rows}
    for invoice in book.invoice_papers.each(sorted({row.invoice for row in rows})):
        for bill in invoice.bills:
            if (row := standing.get(bill.contract)) and row.invoice == invoice.number:
                corrected = "、訂正後" if carried[bill.contract] else ""
                label = f"{bill.commodity.charge_name}（{bill.place}{corrected}）"
                amount = Yen(bill.amount + carried[bill.contract])
                yield (
                    invoice.recipient.number,
                    AdvancedItem(label, row.period, row.usage, bill.tax_percent, amount),
                )


def _of_lines(book: Book, bill: MasterBill) -> Iterator[tuple[str, AdvancedItem]]:
    """Shares of the common areas, and vacant rooms' usage."""
    building, commodity, month, contracts = bill.building, bill.commodity, bill.month, book.contracts.by_key()
    shared = book.extras.where(source=source_of(building, month))
    lines = [line for line in shared if (line.commodity or Commodity.ELECTRICITY) is commodity]
    lines += (
        line
        for each in vacancies_behind_master(book, building, commodity, month, month)
        for line in each.charged
    )
    addressees = dict(
        book.invoices.values("number", "customer", number=[n.invoice for n in lines if n.invoice])
    )
    period = book.buildings.by_key()[building].schedule.period(month)
    for line in lines:
        percent = tax_percent(book, period.last_day) if line.tax_percent is None else line.tax_percent
        customer = addressees.get(line.invoice) or contracts[line.contract].billed_to
        yield customer, AdvancedItem(line.label, period, None, percent, line.amount)


def advances(
    book: Book, supplier: Supplier, month: Month, customers: Collection[str] | None = None
) -> list[Advance]:
    """For these customers, or for all who bear some of the bill of the supplier's building."""
    found, buildings = passed_on(book, supplier.building, supplier.commodity, month), book.buildings.by_key()
    papers = [
        Advance(
            recipient=payer.recipient(buildings[payer.building]),
            building=buildings[supplier.building].name,
            supplier=supplier,
            bill=found.bill,
            items=items,
        )
        for number, items in sorted(found.shares.items())
        if (customers is None or number in customers) and sum(item.amount for item in items) > 0
        for payer in [book.contracts.by_key()[number]]
    ]
    if not papers:
        raise Refused(_("Nothing of that bill was billed to this customer. Choose another month."))
    return papers


def write_advances(book: Book, found: Sequence[Advance], path: Path, progress: Progress = unwatched) -> None:
    paper.write_advances(path, letterhead(book), found, progress)
