"""Agreeing on a month's usage (協定), or estimating it (推定)."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from enum import Enum, auto

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import ZERO
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.metering.agreed import Appliance, Reckoner, Used, Worked
from kenshin.metering.cycles import months_covered
from kenshin.metering.evidence import Ruling
from kenshin.metering.registers import meter_spans, spans_total
from kenshin.metering.usage import WHOLE, Basis, Dials
from kenshin.metering.walk import Metering
from kenshin.office.checks import reason_problems
from kenshin.office.pricing.sources import Sources
from kenshin.office.readings.saving import remove_ruling, save_ruling
from kenshin.office.rounds.rows import ReadingState, RoundRow, metered_usage, rows_of
from kenshin.records.billing import Billed
from kenshin.store.book import Book
from kenshin.store.table import Span
from kenshin.terms.commodities import Commodity

_ESTIMATED = "検針できなかったため推定しました{}。次回の検針後に精算します。"
_CAUSE = re.compile(r"(?:使用量の協定|検針できなかったため推定しました)（(.*?)）[：。]")


class Method(Enum):
    LAST_MONTH = auto()
    LAST_YEAR = auto()
    THREE_MONTHS = auto()
    REPLACEMENT = auto()
    REFERENCE = auto()
    APPLIANCES = auto()
    ERROR = auto()


class Facts(Struct, frozen=True, kw_only=True):
    """What the methods need beyond the billed months."""

    replacement_kwh: Decimal | None = None
    replacement_days: int | None = None
    reference_kwh: Decimal | None = None
    appliances: Sequence[Appliance] = ()
    measured_kwh: Decimal | None = None
    error_percent: Decimal | None = None
    onset_known: bool = False
    found_on: date | None = None


class UsageCandidate(Struct, frozen=True):
    method: Method
    worked: Worked | None
    obstacle: str = ""
    """Why there is no figure."""


class Case(Struct, frozen=True):
    """One contract's month, whose usage is to be agreed."""

    row: RoundRow
    reckoner: Reckoner
    past: dict[Month, Used]
    bands: Sequence[str]
    """The agreed usage needs a figure for each."""
    known: Facts
    """What the book can fill in for the clerk."""

    def candidates(self, facts: Facts) -> list[UsageCandidate]:
        monthly = self.row.contract.interval == 1
        ways: dict[Method, Callable[[], Worked]] = {
            Method.LAST_MONTH: lambda: self._from_past(self.reckoner.last_time, self._back(1)),
            Method.LAST_YEAR: lambda: self._from_past("前年同月", [self.row.cycle.month.plus(-12)]),
            Method.THREE_MONTHS: lambda: self._from_past("前3か月" if monthly else "前3回", self._back(3)),
            Method.REPLACEMENT: lambda: self._from_replacement(facts),
            Method.REFERENCE: lambda: self._from_reference(facts),
            Method.APPLIANCES: lambda: self._from_appliances(facts),
            Method.ERROR: lambda: self._from_error(facts),
        }
        if self.row.contract.commodity is not Commodity.ELECTRICITY:
            del ways[Method.APPLIANCES]
        found = []
        for method, work in ways.items():
            try:
                found.append(UsageCandidate(method, work()))
            except Refused as refusal:
                found.append(UsageCandidate(method, None, str(refusal)))
        return found

    def by_band(self, worked: Worked) -> Dials:
        """Empty where the method gives one figure and the clerk has to divide it."""
        if list(self.bands) == [WHOLE]:
            return {WHOLE: worked.total}
        return worked.kwh if set(worked.kwh) == set(self.bands) else {}

    def _back(self, periods: int) -> list[Month]:
        """The billing months of so many periods before this one, oldest first."""
        cycle, step = self.row.cycle, self.row.contract.interval
        last = months_covered(cycle, self.row.building.schedule)[0] if step > 1 else cycle.month
        return [last.plus(-1 - step * back) for back in reversed(range(periods))]

    def _from_past(self, name: str, months: Sequence[Month]) -> Worked:
        if lacking := [month for month in months if month not in self.past]:
            raise Refused(_("This contract has no invoice for {month}.", month=lacking[0]))
        return self.reckoner.from_past(name, [self.past[month] for month in months])

    def _from_replacement(self, facts: Facts) -> Worked:
        if facts.replacement_kwh is None or facts.replacement_days is None:
            raise Refused(_("Enter what the new meter measured, and in how many days."))
        return self.reckoner.from_replacement({WHOLE: facts.replacement_kwh}, facts.replacement_days)

    def _from_reference(self, facts: Facts) -> Worked:
        if facts.reference_kwh is None:
            raise Refused(_("Enter what the reference meter measured."))
        return self.reckoner.from_reference(facts.reference_kwh)

    def _from_appliances(self, facts: Facts) -> Worked:
        if not facts.appliances:
            raise Refused(_("Enter each appliance's load and hours of use."))
        return self.reckoner.from_appliances(facts.appliances)

    def _from_error(self, facts: Facts) -> Worked:
        if facts.measured_kwh is None or facts.error_percent is None:
            raise Refused(_("Enter what the meter measured, and its error."))
        if not facts.onset_known and facts.found_on is None:
            raise Refused(_("Enter the day that the error was reported or found."))
        found_on = None if facts.onset_known else facts.found_on
        return self.reckoner.from_error({WHOLE: facts.measured_kwh}, facts.error_percent, found_on)


def open_case(book: Book, contract_number: str, month: Month) -> Case:
    contract = book.contracts.by_key()[contract_number]
    rows = rows_of(book, [contract], month)
    if not rows:
        message = _("This contract has no period to bill in {month}. Choose another month.", month=month)
        raise Refused(Problem(message, place=contract.label))
    row, sources = rows[0], Sources(book, [contract], month)
    metering = sources.metering(contract)
    billed = book.billed.where(contract=contract_number, month=Span(month.plus(-12), month.plus(-1)))
    known = _replacement(row)
    with suppress(Refused):
        unruled = replace(metering, evidence=replace(metering.evidence, rulings={}))
        if mark := metering.mark_before(month, sources.marks.get(contract_number)):
            known = replace(known, measured_kwh=metered_usage(unruled, unruled.month_after(mark)))
    bands = row.registers or _plan_bands(metering, row)
    return Case(row, _reckoner(metering, row), {each.month: _used(each) for each in billed}, bands, known)


def _reckoner(metering: Metering, row: RoundRow) -> Reckoner:
    return Reckoner(row.contract, row.cycle.period, metering.version(row.cycle.month).usage)


def _plan_bands(metering: Metering, row: RoundRow) -> list[str]:
    plan = metering.version(row.cycle.month).plan(row.contract.service_on(row.cycle.period.last_day).plan)
    return plan.energy_names if plan and plan.bands else [WHOLE]


def _used(billed: Billed) -> Used:
    return Used(billed.period, billed.bands or {WHOLE: billed.usage})


def _replacement(row: RoundRow) -> Facts:
    """What a meter that was put in during the period has run since."""
    meter = row.meter
    if meter != row.contract.meters[0] and meter.installed in row.cycle.period and meter.opening:
        with suppress(Refused):
            kwh = sum(spans_total(meter_spans(meter, meter.opening, row.dials)).values(), ZERO)
            days = (row.day - meter.installed).days
            return Facts(replacement_kwh=row.contract.with_loss(kwh), replacement_days=days)
    return Facts()


def agree(
    book: Book, case: Case, candidate: UsageCandidate, kwh: Dials, cause: str, demand: Decimal | None = None
) -> None:
    """The methods are a basis for talks, so `kwh` may differ from the candidate's figure."""
    if candidate.worked is None:
        raise Refused(candidate.obstacle)
    refuse_any(reason_problems(cause))
    refuse_any(Problem(_("Enter 0 or more."), f"kwh.{band}") for band, figure in kwh.items() if figure < 0)
    reason = f"使用量の協定（{cause.strip()}）：{candidate.worked.working}"
    if sum(kwh.values(), ZERO) != candidate.worked.total:
        reason += f"をもとに、協議により {case.reckoner.spelled(kwh)}"
    row = case.row
    save_ruling(book, Ruling(row.contract.number, row.cycle.month, Basis.AGREED, kwh, reason, demand))


def state_usage(
    book: Book, case: Case, basis: Basis, kwh: Dials, cause: str, demand: Decimal | None = None
) -> bool:
    """A figure that was settled outside the book. Returns whether it is news."""
    row, old, remark = case.row, case.row.ruling, f"（{cause}）" if cause else ""
    if old and (old.basis, old.kwh) == (basis, kwh) and demand in (None, old.demand) and cause in old.reason:
        return False
    if set(kwh) != set(case.bands):
        bands = "、".join(filter(None, case.bands))
        by_band = _("This plan has time bands. Enter the usage of each of {bands}.", bands=bands)
        raise Refused(
            Problem(by_band if bands else _("This plan has no time bands. Enter one figure."), "kwh")
        )
    if basis is Basis.ESTIMATED:
        _refuse_estimate(row, unread=not row.dials and (row.ruling is not None or not row.is_read))
        reason = _ESTIMATED.format(remark)
    else:
        reason = f"使用量の協定{remark}：協議により {case.reckoner.spelled(kwh)}"
    save_ruling(book, Ruling(row.contract.number, row.cycle.month, basis, kwh, reason, demand))
    return True


def cause_of(ruling: Ruling) -> str:
    """Its reason without the sentence that `state_usage` would put around it again."""
    return found[1] if (found := _CAUSE.match(ruling.reason)) else ""


class Estimates(Struct, frozen=True):
    rulings: list[Ruling]
    passed_over: list[Problem]


def can_estimate(row: RoundRow) -> bool:
    return row.state in (ReadingState.UNREAD, ReadingState.GAPS) and not row.dials


def estimates_for(book: Book, rows: Collection[RoundRow], month: Month) -> Estimates:
    """By each one's terms. Nothing is saved."""
    contracts = [row.contract for row in rows]
    sources = Sources(book, contracts, month)
    intervals = {contract.number: contract.interval for contract in contracts}
    billed = book.billed.where(month=Span(month.plus(-2), month.plus(-1)), contract=list(intervals))
    last_months = {
        each.contract: each for each in billed if month.since(each.month) == intervals[each.contract]
    }
    found = Estimates([], [])
    for row in rows:
        try:
            metering = sources.metering(row.contract)
            found.rulings.append(_estimate(metering, row, last_months.get(row.contract.number)))
        except Refused as refusal:
            found.passed_over.append(Problem(str(refusal), place=row.label))
    return found


def _refuse_estimate(row: RoundRow, unread: bool) -> None:
    if not unread:
        raise Refused(_("Only a month without a reading can be estimated."))
    if row.cycle.final:
        raise Refused(_("A final bill cannot be estimated. Enter the final reading, or agreed usage."))


def _estimate(metering: Metering, row: RoundRow, last_month: Billed | None) -> Ruling:
    _refuse_estimate(row, can_estimate(row))
    bands = _plan_bands(metering, row)
    if last_month is None or (bands != [WHOLE] and set(last_month.bands or ()) != set(bands)):
        raise Refused(_("There is no usage of last month to go by. Bill last month, or enter agreed usage."))
    worked = _reckoner(metering, row).estimate(_used(last_month))
    reason = _ESTIMATED.format(f"（{worked.working}）")
    entered = row.reading is not None and row.reading.demand is not None
    demand = last_month.demand if row.needs_demand and not entered else None
    if demand is not None:
        reason += "最大需要電力は前月の値です。"
    return Ruling(row.contract.number, row.cycle.month, Basis.ESTIMATED, worked.kwh, reason, demand)


def save_estimates(book: Book, estimates: Estimates) -> None:
    with book.transaction():
        for ruling in estimates.rulings:
            save_ruling(book, ruling)


def withdraw(book: Book, rows: Iterable[RoundRow]) -> None:
    with book.transaction():
        for ruling in filter(None, (row.ruling for row in rows)):
            remove_ruling(book, ruling)
