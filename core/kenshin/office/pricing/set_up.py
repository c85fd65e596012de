"""A new building with the way that it is charged: first as a trial invoice, then for good."""

from itertools import chain, count
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.money import Yen
from kenshin.base.periods import Month
from kenshin.base.problems import refuse_any
from kenshin.documents.invoice import write_invoices
from kenshin.office.contracts.buildings import building_problems, save_building
from kenshin.office.settings import ENVELOPE, INVOICING, ISSUER
from kenshin.office.terms.editing import mark_checked, name_problems
from kenshin.office.terms.library import all_terms, store_terms, versions_in_force
from kenshin.office.terms.prices import table_relief, tax_percent
from kenshin.office.terms.relief import switch_relief
from kenshin.office.terms.ways import with_relief
from kenshin.rating.reductions import ReductionKind
from kenshin.rating.trial import Trial, trial_bill, trial_cycle
from kenshin.receivables.due import due_date, obligation_date
from kenshin.receivables.invoice import DRAFT, Invoice
from kenshin.receivables.invoicing import fee_lines, tax_totals
from kenshin.receivables.parties import PaymentMethod, Recipient
from kenshin.records.customers import Building
from kenshin.store.book import Book
from kenshin.terms.checks import terms_problems
from kenshin.terms.model import Terms, Version
from kenshin.terms.plans import Plan
from kenshin.terms.rules import AdjustmentKind
from kenshin.terms.shipped import plan_source


class NewBuilding(Struct, frozen=True):
    building: Building
    terms: Terms
    """The book's own, or ones that it does not hold yet."""
    relief: bool | None = None
    """Whether its bills get the government's relief. Empty leaves that to the terms and the office."""

    def version_in(self, month: Month) -> Version:
        return self.terms.on(self.building.schedule.period(month).last_day)


def free_building_code(book: Book) -> str:
    codes = chain("ABCDEFGHJKLMN", map(str, count(1)))
    return next(code for code in codes if code not in book.buildings.by_key())


def trial_invoice(book: Book, new: NewBuilding, plan: Plan, trial: Trial, method: PaymentMethod) -> Invoice:
    """For a made-up resident who has asked for all that the terms offer. Nothing is saved."""
    building, month, version = new.building, trial.month, new.version_in(trial.month)
    choices, reduction = book.settings.get(INVOICING), building.reduction_in(month)
    relieved = version.uses(AdjustmentKind.RELIEF) and choices.takes_relief_in(month)
    if new.relief is not None:
        version, relieved = with_relief(new.terms, new.relief).on(version.effective), new.relief
    trial = replace(trial, reading_day=building.reading_day, reduction=reduction)
    cycle = trial_cycle(trial)
    trial = replace(
        trial,
        relief=table_relief(book, month, version, building.reading_day) if relieved else None,
        tax_percent=tax_percent(book, cycle.period.last_day),
    )
    bill = replace(trial_bill(version, plan, trial), contract="101", place=f"{building.name} 101")
    discount = not (reduction and reduction.kind is ReductionKind.TOTAL_RATE)
    lines = tuple(fee_lines(version, method, True, discount, bill.amount))
    due = due_date(version.due, obligation_date(version.due, cycle, cycle.period.end), method)
    return Invoice(
        number=DRAFT,
        issued_on=cycle.period.end,
        month=month,
        obligation=due.obligation,
        due=due.day,
        due_working=due.working,
        issuer=book.settings.get(ISSUER),
        recipient=Recipient("101", "見本 太郎", "様", building.postal_code, building.address, bill.place),
        bills=(bill,),
        lines=lines,
        taxes=tax_totals((bill,), lines, bill.tax_percent),
        total=Yen(bill.amount + sum(int(line.amount) for line in lines)),
        method=method,
        era=choices.era,
        remarks=choices.remarks,
    )


def write_trial_invoice(book: Book, invoice: Invoice, path: Path) -> None:
    write_invoices(path, [invoice], 1, book.settings.get(ENVELOPE))


def check_new_building(book: Book, new: NewBuilding) -> None:
    refuse_any([*building_problems(book, new.building, new=True), *terms_problems(new.terms)])


def add_building(book: Book, new: NewBuilding, month: Month) -> None:
    """`month` is the billing month in hand, from which an office with invoices takes up relief."""
    check_new_building(book, new)
    terms, takes_relief = new.terms, book.settings.get(INVOICING).takes_relief_in(month)
    with book.transaction():
        if new.relief and not takes_relief:
            switch_relief(book, True, month if book.invoices.latest(1) else None)
        # While the office gives none, terms keep their relief, so that it can be switched on later.
        if new.relief or (new.relief is not None and takes_relief):
            terms = with_relief(terms, bool(new.relief))
        save_building(book, replace(new.building, terms=_stored(book, terms, new.building)), new=True)


def _stored(book: Book, terms: Terms, building: Building) -> str:
    """The id of these terms in the book. Buildings that are charged alike share theirs."""
    held = all_terms(book)
    if same := [
        own.id for own in (held.get(terms.id), *held.values()) if own and own.versions == terms.versions
    ]:
        return same[0]
    others = (f"{terms.name}（{building.name}{n if n > 1 else ''}）" for n in count(1))
    candidates = chain([terms], (replace(terms, id=name, name=name) for name in others))
    free = next(t for t in candidates if t.id not in held and not any(name_problems(book, t.name, t.id)))
    store_terms(book, free)
    for row in versions_in_force(book, free.id):
        if not any(plan_source(row.version, plan) for plan in row.version.plans):
            mark_checked(book, row.id)  # she has just entered these prices, and tried them
    return free.id
