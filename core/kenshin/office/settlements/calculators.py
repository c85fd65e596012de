"""Penalties and settlements, worked out from the book's figures and proposed to the clerk."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.japanese import long_month, price, short_period, yen
from kenshin.base.money import ZERO, Yen, cut_to_yen, total_yen
from kenshin.base.periods import DAY, Month, Period
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.base.quantities import Size
from kenshin.metering.supply import Service
from kenshin.office.contracts.changes import with_service
from kenshin.office.contracts.saving import save_contract
from kenshin.office.extras import NEW, save_extras
from kenshin.office.pricing.repricing import repriced
from kenshin.office.terms.library import terms_of
from kenshin.office.terms.prices import tax_percent
from kenshin.rating import penalties, within_year
from kenshin.rating.bill import Line, LineKind
from kenshin.rating.lines import lines_total
from kenshin.records.billing import Billed, Extra
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.store.table import Span
from kenshin.terms.eligibility import plan_problems
from kenshin.terms.model import Version
from kenshin.terms.plans import Plan


class Proposal(Struct, frozen=True):
    line: Line | None
    steps: Sequence[str] = ()
    """The months that the line rests on."""
    remarks: Sequence[str] = ()
    service: Service | None = None
    """A change of plan that goes with it."""


class Misuse(Struct, frozen=True, kw_only=True):
    """How the supply was really used in some billing months."""

    first: Month
    last: Month
    span_known: bool = False
    more_kwh: Decimal = ZERO
    """In each month, beyond what was billed."""
    plan: str | None = None
    size: Size | None = None


class Calculator:
    """For one contract, under the terms in force on `today`, or on its last day if it has ended."""

    def __init__(self, book: Book, number: str, today: date) -> None:
        self._book, self.today = book, today
        self.contract: Contract = book.contracts.by_key()[number]
        building = book.buildings.by_key()[self.contract.building]
        self._schedule, self._day = building.schedule, min(today, self.contract.life.last_day)
        self._terms = terms_of(book, self.contract.terms_on(building, self._day))
        self.version: Version = self._terms.on(self._day)

    def _billed(self, first: Month | None = None, last: Month | None = None) -> list[Billed]:
        return self._book.billed.where(contract=self.contract.number, month=Span(first, last))

    def _repricing(
        self, as_if: Contract, rows: Sequence[Billed], more_kwh: Decimal = ZERO
    ) -> tuple[Yen, list[str]]:
        """What the billed `rows` come to for a contract `as_if`, and a step for each."""
        billed = {row.month: row.amount for row in rows}
        bills = [
            b
            for b in repriced(self._book, as_if, rows[0].month, rows[-1].month, more_kwh)
            if b.month in billed
        ]
        steps = [
            f"{long_month(b.month)}分：本来の料金 {yen(b.amount)} − 請求済み {yen(billed[b.month])} = "
            + yen(b.amount - billed[b.month])
            for b in bills
        ]
        return total_yen(bill.amount for bill in bills), steps

    def usual_misuse(self) -> Misuse:
        """The latest billed months, as many as the terms allow when the span is unknown."""
        months = [row.month for row in self._billed()] or [Month.of(self._day)]
        return Misuse(
            first=max(months[0], months[-1].plus(1 - self.version.penalties.misuse_months)), last=months[-1]
        )

    def misuse_of_amount(self, evaded: Yen, steps: Sequence[str] = ()) -> Proposal:
        return Proposal(penalties.misuse(self.version, evaded, tax_percent(self._book, self.today)), steps)

    def misuse(self, use: Misuse) -> Proposal:
        limit = self.version.penalties.misuse_months
        if not use.span_known and use.last.since(use.first) >= limit:
            message = _("Unless the span is known, the terms allow {limit} months at most.", limit=limit)
            raise Refused(Problem(message, "first"))
        if use.more_kwh < 0:
            raise Refused(Problem(_("Enter 0 or more."), "more_kwh"))
        if not (rows := self._billed(use.first, use.last)):
            raise Refused(Problem(_("None of these months has been billed. Check the months."), "first"))
        services = tuple(
            replace(s, plan=use.plan or s.plan, size=use.size or s.size) for s in self.contract.services
        )
        as_if = replace(self.contract, services=services)
        for row in rows:
            service = as_if.service_on(row.start)
            refuse_any(plan_problems(self._terms.on(row.start), service.plan, service.size, service.prices))
        proper, steps = self._repricing(as_if, rows, use.more_kwh)
        return self.misuse_of_amount(Yen(proper - sum(row.amount for row in rows)), steps)

    def usual_shrinking(self) -> tuple[date, Decimal]:
        """The day and the remaining size of the end, or of a latest change that lowered the size."""
        *earlier, last = self.contract.services
        before = earlier[-1].size if earlier else None
        if not self.contract.end and before and last.size and last.size.kilo < before.kilo:
            return last.start, last.size.kilo
        return self.contract.end or self.today, ZERO

    def within_year(self, day: date, remaining: Decimal) -> Proposal:
        spans = within_year.given_up(self.contract, self.version, day, remaining)
        since = spans[0].period.start
        rows = self._billed()
        charges = [(row.period, Yen(row.amount - row.levy)) for row in rows] + self._unbilled(rows, day)
        parts = [part for period, charge in charges for part in within_year.surcharged(spans, period, charge)]
        plan = self.version.plan(self.contract.service_on(day - DAY).plan)
        line = within_year.within_year(self.version, bool(plan and plan.power), parts)
        steps = [
            f"{short_period(p.period)}：{p.working} = {price(within_year.in_sen(p.amount))}円" for p in parts
        ]
        remarks = [_("It is not due if the grid company keeps its equipment in place, or after a disaster.")]
        if parts[0].period.start > since or parts[-1].period.end < day:
            remarks.append(_("Days that have no reading yet, or that lie before this book, are left out."))
        return Proposal(line, steps, remarks)

    def _unbilled(self, rows: Sequence[Billed], day: date) -> list[tuple[Period, Yen]]:
        """The months up to `day` that are not issued yet, as far as they can be priced."""
        first = rows[-1].month.plus(1) if rows else self._schedule.month_covering(self.contract.first_day)
        last = self._schedule.month_covering(day - DAY)
        charges: list[tuple[Period, Yen]] = []
        with suppress(Refused):
            for bill in repriced(self._book, self.contract, first, max(first, last)):
                levy = lines_total(line for line in bill.lines if line.kind is LineKind.LEVY)
                charges.append((bill.period, cut_to_yen(bill.amount - levy)))
        return charges

    def monthly_basic(self) -> Decimal | None:
        """At the agreed size, or else at the contract power of the latest invoice."""
        service = self.contract.service_on(self._day)
        plan, size = self.version.plan(service.plan), service.size
        if size is None and (rows := self._billed()):
            bills = self._book.invoice_papers.get(rows[-1].invoice).bills
            size = next((bill.size for bill in bills if bill.contract == self.contract.number), None)
        if plan is None or size is None:
            return None
        return (plan.with_agreed(service.prices) if plan.agreed_prices else plan).basic_charge(size)

    def term_last_day(self, day: date) -> date:
        return penalties.term_end(self.version, self.contract.start, day) - DAY

    def early_termination(self, day: date, term_last_day: date, monthly_basic: Decimal) -> Proposal:
        return Proposal(
            penalties.early_termination(self.version, monthly_basic, Period(day, term_last_day + DAY))
        )

    def gas_set(self) -> Plan | None:
        """The gas-set plan that the contract is on, or was on last."""
        plans = (self.version.plan(service.plan) for service in reversed(self.contract.services))
        return next((plan for plan in plans if plan and plan.without_gas), None)

    def gas_lost(self, confirmed_on: date, never_supplied: bool) -> Proposal:
        plan = self.gas_set()
        if plan is None or plan.without_gas is None:
            raise Refused(_("This contract is not on a gas-set plan."))
        switch, is_read = self._first_reading_from(confirmed_on)
        service = self.contract.service_on(switch)
        change, remarks = None, []
        if service.plan == plan.name and switch in self.contract.life:
            change = replace(service, start=switch, plan=plan.without_gas)
            remarks.append(_("The plan changes to {plan} on {day}.", plan=plan.without_gas, day=switch))
            if not is_read:
                remarks.append(_("If the meter is read on another day, move the change to that day."))
        line: Line | None = None
        steps: list[str] = []
        if never_supplied:
            rows = [row for row in self._billed() if row.plan == plan.name and row.start < switch]
            line, steps = self._gas_difference(plan, plan.without_gas, rows)
            unbilled = rows[-1].end if rows else self.contract.first_day
            if change and unbilled < switch:
                message = _(
                    "The days from {day} are not billed yet. Work this out again once they are.", day=unbilled
                )
                remarks.append(message)
        if not (line or change):
            raise Refused(_("The gas-set plan has ended, and no difference is left to charge."))
        return Proposal(line, steps, remarks, change)

    def _first_reading_from(self, day: date) -> tuple[date, bool]:
        """And whether it has been taken. A round that has none yet counts on its scheduled date."""
        taken = self._book.readings.where(meter=self.contract.meter_on(day).number)
        by_month = {self._schedule.nearest_month(reading.day): reading.day for reading in taken}
        month = self._schedule.nearest_month(day)
        while (found := by_month.get(month) or self._schedule.closing(month)) < day:
            month = month.plus(1)
        return found, month in by_month

    def _gas_difference(
        self, plan: Plan, plain: str, rows: Sequence[Billed]
    ) -> tuple[Line | None, list[str]]:
        """Less what has been charged for it before."""
        if not rows:
            return None, []
        services = tuple(replace(s, plan=plain) if s.plan == plan.name else s for s in self.contract.services)
        total, steps = self._repricing(replace(self.contract, services=services), rows)
        earlier = self.earlier_lines(penalties.GAS_SET_DIFFERENCE)
        charged = Yen(sum(row.amount for row in rows) + sum(extra.amount for extra in earlier))
        line = penalties.gas_set_difference(plan, charged, total, rows[-1].end)
        return line if total > charged else None, steps

    def earlier_lines(self, label: str) -> list[Extra]:
        """Those of the same name, so that nobody is charged twice by mistake."""
        return self._book.extras.where(contract=self.contract.number, kind=LineKind.PENALTY, label=label)

    def confirm(self, proposal: Proposal, reason: str) -> None:
        """Put the line on the contract's next invoice."""
        with self._book.transaction():
            if line := proposal.line:
                extra = Extra(
                    id=NEW,
                    contract=self.contract.number,
                    kind=line.kind,
                    label=line.label,
                    amount=cut_to_yen(line.amount),
                    tax_class=line.tax_class,
                    working=line.working,
                    clause=line.clause,
                    reason=reason,
                )
                save_extras(self._book, extra)
            if proposal.service:
                save_contract(self._book, with_service(self.contract, proposal.service))
