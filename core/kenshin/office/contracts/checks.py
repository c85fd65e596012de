"""What keeps a contract out of the book, and what only deserves a second look."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cached_property

from kenshin.base.i18n import _
from kenshin.base.japanese import number
from kenshin.base.problems import Problem
from kenshin.metering.supply import Meter
from kenshin.office.checks import far_ahead, text_problems
from kenshin.office.contracts.cautions import cautions
from kenshin.office.contracts.commodities import billed_change_problems
from kenshin.office.contracts.meters import index_tenures, tenures
from kenshin.office.terms.library import all_terms
from kenshin.rating.reductions import Allowance, AllowanceKind
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.terms.eligibility import plan_problems
from kenshin.terms.model import Version

INTERVALS = (1, 2)
_MOST_DIGITS = 9


class ContractChecks:
    """For some contracts about to be saved, against each other and the rest of the book."""

    def __init__(self, book: Book, changed: Sequence[Contract]) -> None:
        self._book, self._contracts = book, dict(book.contracts.by_key())
        self._buildings, self._terms = book.buildings.by_key(), all_terms(book)
        self._tenures = dict(tenures(book))
        for contract in changed:
            self.admit(contract)
        self._payers = {contract.payer for contract in self._contracts.values()}

    def admit(self, contract: Contract) -> None:
        """From now on, check the others against this state of it."""
        self._contracts[contract.number] = contract
        for meter, own in index_tenures([contract]).items():
            self._tenures[meter] = [*self._tenures.get(meter, ()), *own]

    def _version_on(self, contract: Contract, day: date) -> Version:
        return self._terms[contract.terms_on(self._buildings[contract.building], day)].on(day)

    def problems(self, contract: Contract) -> Iterator[Problem]:
        if not contract.number:
            yield Problem(_("Enter a customer number."), "number")
        if not contract.name.strip():
            yield Problem(_("Enter the customer's name."), "name")
        yield from text_problems(name=contract.name, address=contract.address, room=contract.room)
        yield from _date_problems(contract)
        yield from self._payer_problems(contract)
        for meter in contract.meters:
            yield from _meter_problems(meter)
        yield from self._overlaps(contract)
        for allowance in contract.allowances:
            yield from _allowance_problems(allowance)
        if contract.loss_percent is not None and not 0 <= contract.loss_percent < 100:
            yield Problem(_("Enter a rate from 0% to below 100%."), "loss_percent")
        if any(demand < 0 for demand in contract.earlier_demand.values()):
            yield Problem(_("Enter 0 or more."), "earlier_demand")
        if contract.interval not in INTERVALS:
            yield Problem(_("A meter is read every month or every second month. Enter 1 or 2."), "interval")
        for refit in contract.refits:
            if (refit.demand_before or 0) < 0:
                yield Problem(_("Enter 0 or more."), "demand_before")
            if refit.power_factor_before is not None and not 1 <= refit.power_factor_before <= 100:
                message = _("Enter the power factor as a whole percentage from 1 to 100.")
                yield Problem(message, "power_factor_before")
        if contract.building not in self._buildings:
            message = _("There is no building “{code}”. Register it first.", code=contract.building)
            yield Problem(message, "building")
            return
        if old := self._book.contracts.by_key().get(contract.number):
            yield from billed_change_problems(self._book, old, contract)
        for service in contract.services:
            version = self._version_on(contract, max(service.start, contract.first_day))
            yield from plan_problems(version, service.plan, service.size, service.prices)
            if any(price < 0 for price in service.prices.values()):
                yield Problem(_("Enter 0 or more."), "prices")
            if service.demand_floor is not None and (service.size or service.demand_floor < 0):
                yield Problem(
                    _("A reduction is agreed only where demand sets the size, at 0 kW or more."),
                    "demand_floor",
                )

    def _payer_problems(self, contract: Contract) -> Iterator[Problem]:
        if contract.payer is None:
            return
        payer = self._contracts.get(contract.payer)
        if payer is None:
            yield Problem(
                _("There is no customer “{number}”. Check the number.", number=contract.payer), "payer"
            )
        elif payer.payer or contract.number in self._payers:
            message = _("Name a customer who gets an invoice of their own, or leave this empty.")
            yield Problem(message, "payer")

    def _overlaps(self, contract: Contract) -> Iterator[Problem]:
        for meter, days in contract.tenures():
            for other in self._tenures.get(meter.number, ()):
                rival = other.contract
                is_current = rival.number != contract.number and self._contracts[rival.number] is rival
                if is_current and (shared := days.overlap(other.days)):
                    message = _(
                        "Meter {meter} also serves {other} on {day}. "
                        "End that contract first, or correct the dates.",
                        meter=meter.number,
                        other=other.contract.label,
                        day=shared.start,
                    )
                    yield Problem(message, "meter")

    @cached_property
    def _in_room(self) -> dict[tuple[str, str], list[Contract]]:
        rooms: dict[tuple[str, str], list[Contract]] = defaultdict(list)
        for contract in self._contracts.values():
            rooms[contract.building, contract.room or contract.billed_to].append(contract)
        return rooms

    def warnings(self, contract: Contract) -> Iterator[Problem]:
        """For a contract without problems."""
        version = self._version_on(contract, max(contract.services[-1].start, contract.first_day))
        in_room = self._in_room[contract.building, contract.room or contract.billed_to]
        yield from cautions(contract, version, self._buildings[contract.building].schedule, in_room)
        stops = (stop.start for stop in contract.stops)
        latest = max(contract.services[-1].start, contract.meters[-1].installed, *stops)
        yield from far_ahead(self._book.today(), latest, "start" if latest == contract.start else "day")


def _date_problems(contract: Contract) -> Iterator[Problem]:
    start, end = contract.start, contract.life.end
    if end <= start:
        yield Problem(
            _("The end date must be after the start date {start}. Correct one of them.", start=start), "end"
        )
        return
    if contract.billed_from and not start <= contract.billed_from < end:
        yield Problem(_("The last reading date must lie within the contract. Correct it."), "billed_from")
    events = [service.start for service in contract.services[1:]]
    events += (refit.day for refit in contract.refits)
    events += (stop.start for stop in contract.stops)
    swaps = [meter.installed for meter in contract.meters[1:]]
    for day in [*events, *swaps]:
        if not start <= day <= end:
            message = _(
                "A change on {day} lies outside the contract. Correct the dates, or remove the change.",
                day=day,
            )
            yield Problem(message, "day")
    if swaps and swaps[0] < contract.first_day:
        message = _(
            "The swap is before {day}, where billing starts. Correct the contract's meter instead.",
            day=contract.first_day,
        )
        yield Problem(message, "day")


def _meter_problems(meter: Meter) -> Iterator[Problem]:
    if not meter.number:
        yield Problem(_("Enter the meter's number."), "meter")
    if meter.multiplier <= 0:
        yield Problem(_("Enter a multiplier above 0. For most meters it is 1."), "multiplier")
    if meter.digits is not None and not 1 <= meter.digits <= _MOST_DIGITS:
        yield Problem(_("Enter the number of digits before the decimal point, from 1 to 9."), "digits")
        return
    for field, dials in (("opening", meter.opening), ("closing", meter.closing)):
        for index in (dials or {}).values():
            if message := index_fault(meter, index):
                yield Problem(message, field)


def index_fault(meter: Meter, index: Decimal) -> str | None:
    if index < 0:
        return _("Enter 0 or more.")
    if meter.digits and index >= 10**meter.digits:
        return _(
            "Index {index} does not fit the {digits} digits of meter {meter}. Check the reading.",
            index=number(index),
            digits=meter.digits,
            meter=meter.number,
        )
    return None


def _allowance_problems(allowance: Allowance) -> Iterator[Problem]:
    field = "levy_percent" if allowance.kind is AllowanceKind.LEVY else "allowances"
    by_rate = allowance.percent is not None
    if by_rate == (allowance.amount is not None) or (allowance.kind is AllowanceKind.LEVY and not by_rate):
        yield Problem(_("Enter either a rate or an amount. The levy's reduction takes a rate."), field)
    elif not 0 <= (allowance.percent or 0) <= 100 or (allowance.amount or 0) < 0:
        yield Problem(_("Enter a reduction of 0 or more; a rate can be at most 100%."), field)
    if allowance.last and allowance.last < allowance.first:
        yield Problem(_("The last month is before the first. Correct one of them."), field)
