"""Putting an invoice together: the bills, then fees, other lines and interest, then tax and dates."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import date
from operator import attrgetter

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.japanese import long_month
from kenshin.base.money import Yen
from kenshin.base.periods import Month, months_later
from kenshin.base.quantities import Kwh
from kenshin.metering.cycles import months_covered
from kenshin.office.ledger.posting import accounts_of
from kenshin.office.settings import INVOICING, ISSUER
from kenshin.office.shared_meters.common_areas import common_areas_in
from kenshin.office.terms.library import governing_version
from kenshin.office.terms.prices import tax_percent
from kenshin.rating.bill import Bill, Line, LineKind
from kenshin.rating.rater import Rated
from kenshin.rating.reductions import ReductionKind
from kenshin.receivables.account import Accrued
from kenshin.receivables.due import Due, due_date, obligation_date
from kenshin.receivables.invoice import DRAFT, HISTORY_MONTHS, Invoice
from kenshin.receivables.invoicing import fee_lines, interest_due, interest_line, tax_totals
from kenshin.receivables.parties import PaymentMethod
from kenshin.records.billing import Extra, Override
from kenshin.records.customers import Contract
from kenshin.records.shared_meters import Split
from kenshin.store.book import Book
from kenshin.terms.model import Topic, Version

_ABOUT_A_BILL = (LineKind.CORRECTION, LineKind.LEVY, LineKind.SETTLEMENT)


class Composed(Struct, frozen=True):
    """An invoice, with what issuing it will use up."""

    invoice: Invoice
    version: Version
    rated: Sequence[Rated] = ()
    extras: Sequence[Extra] = ()
    interest: dict[int, Yen] | None = None
    waived: Sequence[Accrued] = ()
    override: Override | None = None
    redated: bool = False
    """It replaces a cancelled invoice, and the clerk has moved the due date of what that had billed."""


class Composer:
    """For the invoices of some customers, for one month and one invoice date."""

    def __init__(
        self,
        book: Book,
        customers: Collection[str],
        month: Month,
        issued_on: date,
        usage: Mapping[str, Mapping[Month, Kwh]],
        unsaved: Sequence[Extra] = (),
        payer_of: Callable[[Contract], str] = attrgetter("billed_to"),
    ) -> None:
        """`unsaved` are lines that wait for an invoice like those in the book."""
        self._book, self._month, self._issued_on, self._usage = book, month, issued_on, usage
        self._buildings, self._contracts = book.buildings.by_key(), book.contracts.by_key()
        self._issuer, self._choices = book.settings.get(ISSUER), book.settings.get(INVOICING)
        self._common_areas = {code: common_areas_in(book, code, month) for code in self._buildings}
        self._accounts = accounts_of(book, customers)
        self._overrides = {override.customer: override for override in book.overrides.where(month=month)}
        self._extras: dict[str, list[Extra]] = defaultdict(list)
        for extra in [*book.extras.where(invoice=None), *unsaved]:
            self._extras[payer_of(self._contracts[extra.contract])].append(extra)

    def compose(self, customer: Contract, rated: Sequence[Rated]) -> Composed:
        """With nothing `rated`, an invoice of what has arisen since the last one."""
        building, account = self._buildings[customer.building], self._accounts[customer.number]
        override = self._overrides.get(customer.number)
        bills = tuple(part.bill for part in rated)
        version = rated[0].version if rated else governing_version(self._book, customer, self._issued_on)
        due = self._due(customer, rated, version, override)

        extras = self._extras_due(customer, rated)
        lines = [
            *(self._fees(customer, version, bills, extras) if rated else ()),
            *(extra.line() for extra in extras),
        ]
        if override:
            lines = [line for line in lines if line.label not in override.waived_fees]
        final = not rated or any(bill.final and bill.contract == customer.number for bill in bills)
        interest = interest_due(account, due.obligation, self._issued_on, final)
        waived = [item for item in interest if override and override.waives_interest and item.pending > 0]
        interest = [item for item in interest if item not in waived]
        lines += (interest_line(item, version.clause(Topic.INTEREST)) for item in interest)

        total = Yen(sum(bill.amount for bill in bills) + sum(int(line.amount) for line in lines))
        debits = customer.method is PaymentMethod.DEBIT
        may_wait = debits and customer.small_debit_waits and not final and not (override and override.due)
        if may_wait and 0 < total < version.due.small_debit_waits_below:
            later = due_date(version.due, months_later(due.obligation, 1), customer.method)
            due = Due(due.obligation, later.day, "少額のため、翌月分とあわせて振替")
        percent = bills[-1].tax_percent if bills else tax_percent(self._book, self._issued_on)
        next_reading = customer.reading_after(building, self._month)
        invoice = Invoice(
            number=DRAFT,
            issued_on=self._issued_on,
            month=self._month,
            obligation=due.obligation,
            due=due.day,
            due_working=due.working,
            issuer=self._issuer,
            recipient=customer.recipient(building),
            bills=bills,
            lines=tuple(lines),
            taxes=tax_totals(bills, lines, percent, version.tax.rounding),
            total=total,
            standing=account.standing,
            method=customer.method,
            debit_account=customer.account.masked if debits and customer.account else "",
            next_reading=None if final or next_reading < self._issued_on else next_reading,
            history=self._history(rated),
            era=self._choices.era,
            remarks=self._choices.remarks,
        )
        billed = {item.root: item.pending for item in interest}
        return Composed(invoice, version, rated, extras, billed or None, waived, override)

    def _due(
        self, customer: Contract, rated: Sequence[Rated], version: Version, override: Override | None
    ) -> Due:
        """Contracts paid together take the latest of their dates."""
        chosen = override.obligation if override else None
        dues = [self._bill_due(part, customer.method, override) for part in rated]
        dues = dues or [due_date(version.due, chosen or self._issued_on, customer.method)]
        due = max(dues, key=lambda due: (due.day, due.obligation))
        if override and override.due:
            return Due(due.obligation, override.due, f"個別に指定（{override.reason}）")
        return due

    def _bill_due(self, part: Rated, method: PaymentMethod, override: Override | None) -> Due:
        rules, cycle, contract = part.version.due, part.metered.cycle, self._contracts[part.bill.contract]
        chosen, gas = (override.obligation, override.gas_reading) if override else (None, None)
        reading, usual_day = part.metered.reading, self._buildings[contract.building].reading_day
        read_on = reading.day if reading and reading.dials else None
        obligation = chosen or obligation_date(rules, cycle, self._issued_on, read_on)
        usual = cycle.month.day(usual_day) if usual_day and not (chosen or cycle.final) else None
        return due_date(rules, obligation, method, contract.end, gas, usual)

    def _extras_due(self, customer: Contract, rated: Sequence[Rated]) -> list[Extra]:
        """A monthly line goes with its contract's bill, once for each month that the bill covers."""
        due: list[Extra] = []
        for extra in self._extras.get(customer.number, ()):
            contract = self._contracts[extra.contract]
            if rated and extra.is_difference and not self._takes(extra, contract, rated):
                continue
            if extra.kind in _ABOUT_A_BILL and extra.commodity is None:
                extra = replace(extra, commodity=contract.commodity)
            months = self._months_billed(contract, rated) if extra.recurring else [self._month]
            named = months != [self._month]
            due += (
                replace(extra, label=f"{extra.label}（{long_month(month)}分）") if named else extra
                for month in months
                if extra.is_due(month, self._issued_on)
            )
        # The fee goes with a charge, never on an invoice of interest alone.
        return due if rated or not all(extra.is_rebilling_fee for extra in due) else []

    def _months_billed(self, contract: Contract, rated: Sequence[Rated]) -> list[Month]:
        months: list[Month] = []
        for cycle in (part.metered.cycle for part in rated if part.bill.contract == contract.number):
            schedule = self._buildings[contract.building].schedule
            months += months_covered(cycle, schedule) if cycle.months > 1 else [cycle.month]
        return months

    def _takes(self, difference: Extra, contract: Contract, rated: Sequence[Rated]) -> bool:
        """It goes to no earlier month. What offsets a cancelled month waits until that is billed again."""
        is_last = any(part.metered.cycle.final for part in rated if part.bill.contract == contract.number)
        if difference.about == self._month or is_last:
            return True
        period = self._buildings[contract.building].schedule.period(difference.about)
        is_awaited = difference.first and contract.first_day < period.end and contract.life.overlap(period)
        return difference.about < self._month and not is_awaited

    def _fees(
        self, customer: Contract, version: Version, bills: Sequence[Bill], extras: Sequence[Extra]
    ) -> list[Line]:
        if all(self._is_shared_out(bill, extras) for bill in bills):
            return []
        reduction = self._buildings[customer.building].reduction_in(self._month)
        discount = customer.debit_discount and not (reduction and reduction.kind is ReductionKind.TOTAL_RATE)
        charge = sum(bill.amount for bill in bills)
        return list(fee_lines(version, customer.method, customer.paper_invoice, discount, charge))

    def _is_shared_out(self, bill: Bill, extras: Sequence[Extra]) -> bool:
        """The rooms pay all of it. The association's own meter may get vacant rooms' shares back."""
        areas = self._common_areas[self._contracts[bill.contract].building]
        if areas is None or areas.split is Split.NONE or bill.contract not in areas.contracts:
            return False
        shares = (e for e in extras if e.kind is LineKind.COMMON_AREA and e.first == self._month)
        return bill.contract != areas.association or all(share.amount < 0 for share in shares)

    def _history(self, rated: Sequence[Rated]) -> dict[Month, Kwh] | None:
        """Of the first bill's commodity."""
        first = self._month.plus(1 - HISTORY_MONTHS)
        history: dict[Month, Kwh] = {}
        bills = [part.bill for part in rated if part.bill.commodity is rated[0].bill.commodity]
        known = [item for c in dict.fromkeys(b.contract for b in bills) for item in self._usage[c].items()]
        for month, kwh in [*known, *((bill.month, bill.usage) for bill in bills)]:
            if first <= month <= self._month:
                history[month] = Kwh(history[month] + kwh) if month in history else kwh
        return history or None
