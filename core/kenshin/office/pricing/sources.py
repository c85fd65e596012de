"""All that the book knows towards billing some contracts, fetched in a few queries."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property, lru_cache, partial

from msgspec.structs import replace

from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.base.quantities import Kwh
from kenshin.metering.cycles import next_reading_month
from kenshin.metering.demand import WINDOW_MONTHS
from kenshin.metering.evidence import Evidence, Ruling
from kenshin.metering.usage import Cycle, Mark
from kenshin.metering.walk import Metering
from kenshin.office.contracts.usage import usage_history
from kenshin.office.terms.library import all_terms, reduction_of
from kenshin.office.terms.prices import entered_prices, prices_with
from kenshin.rating.charge import charge_lines
from kenshin.rating.prices import UnitPrices
from kenshin.rating.rater import Rater
from kenshin.receivables.invoice import HISTORY_MONTHS
from kenshin.records.customers import Contract
from kenshin.store import queries
from kenshin.store.book import Book
from kenshin.terms.model import Version

_ROUND_BEFORE_START = timedelta(days=31)
_CHARGES_KEPT = 4096


class Sources:
    """For the billing months `first` to `last`."""

    def __init__(
        self,
        book: Book,
        contracts: Collection[Contract],
        first: Month,
        last: Month | None = None,
        as_read: bool = False,
    ) -> None:
        """`as_read` keeps to the readings, even where a misread index stays billed as it was printed."""
        self._book, self._contracts, self._first, self._last = book, contracts, first, last or first
        self.buildings = book.buildings.by_key()
        self.terms = all_terms(book)
        self._prices: dict[tuple[str, str, Month, Month, date, date], UnitPrices] = {}
        self._charge = lru_cache(maxsize=_CHARGES_KEPT)(charge_lines)

        numbers = [contract.number for contract in contracts]
        self.marks: dict[str, Mark] = queries.latest_marks(book, numbers, first)
        """Where each contract's last billed month before `first` left off, on today's facts."""
        self.undecided: dict[str, str] = {}
        """Why that is not known, for contracts whose billed months cannot be measured again."""
        self._follow_corrections()
        first_days: dict[str, date] = {}
        for contract in contracts:
            day = self._first_reading_needed(contract)
            for meter in contract.meters:
                first_days[meter.number] = min(day, first_days.get(meter.number, day))
        self._readings = queries.readings_since(book, first_days, self._last.plus(2).day(1))
        for kept in () if as_read else book.kept_indexes.by_key().values():
            if kept.meter in self._readings:
                self._readings[kept.meter] = [kept.applied_to(each) for each in self._readings[kept.meter]]
        self._rulings: dict[str, dict[Month, Ruling]] = defaultdict(dict)
        for ruling in book.rulings.where(contract=numbers):
            self._rulings[ruling.contract][ruling.month] = ruling

    def _follow_corrections(self) -> None:
        """While a correction is undecided, the months after it are right already."""
        noted, stale = self._book.rechecks.by_key(), defaultdict[Month, list[Contract]](list)
        for contract in self._contracts if noted else ():
            mark, note = self.marks.get(contract.number), noted.get(contract.number)
            # Estimates are settled by the next real figure, whenever that comes.
            if mark and note and note.month <= mark.month and not mark.estimates:
                stale[note.month].append(contract)
        for since, contracts in stale.items():
            earlier = Sources(self._book, contracts, since, self._first)
            for contract in contracts:
                metering, billed = earlier.metering(contract), self.marks[contract.number]
                try:
                    mark = earlier.marks.get(contract.number) or metering.opening()
                    while mark.month < billed.month and not metering.is_over(mark):
                        mark = metering.month_after(mark).mark
                    self.marks[contract.number] = mark
                except Refused as refusal:
                    self.undecided[contract.number] = refusal.problems[0].message

    def _first_reading_needed(self, contract: Contract) -> date:
        mark = self.marks.get(contract.number)
        if mark and not mark.estimates and not self._by_demand(contract):
            return mark.day
        # Demand and settlements look back, and so does a move-in, for the round just before it.
        since = mark.month.plus(-WINDOW_MONTHS).day(1) if mark else contract.start
        return max(since, contract.start) - _ROUND_BEFORE_START

    def _by_demand(self, contract: Contract) -> bool:
        version = self.terms[contract.terms_in(self.buildings[contract.building], self._last)].versions[-1]
        unsized = (version.plan(service.plan) for service in contract.services if service.size is None)
        return any(plan is None or plan.size_unit for plan in unsized)

    @cached_property
    def usage(self) -> dict[str, dict[Month, Kwh]]:
        """Each contract's, from a year before `first`. From `first` on, only billed months have any."""
        since = self._first.plus(1 - HISTORY_MONTHS)
        return usage_history(self._book, self._contracts, since, self._last, self._first)

    @cached_property
    def demands(self) -> dict[str, dict[Month, Decimal | None]]:
        numbers = [c.number for c in self._contracts if self._by_demand(c) or self._has_estimates(c)]
        return queries.billed_demand(self._book, numbers, self._first.plus(-2 * WINDOW_MONTHS), self._last)

    def _has_estimates(self, contract: Contract) -> bool:
        return contract.number in self._rulings

    def metering(self, contract: Contract) -> Metering:
        if len(contract.meters) == 1:
            readings = self._readings[contract.meters[0].number]
        else:
            numbers = {meter.number for meter in contract.meters}
            readings = sorted((r for n in numbers for r in self._readings[n]), key=lambda r: (r.day, r.meter))
        rulings, half_hours = self._rulings.get(contract.number, {}), self._book.half_hours
        evidence = Evidence(readings, rulings, half_hours.get, half_hours.months)
        building = self.buildings[contract.building]
        first, moves = contract.terms_history(building)
        later = tuple([(move.first, self.terms[move.terms]) for move in moves])
        return Metering(contract, building.schedule, self.terms[first], evidence, later)

    def rater(self, contract: Contract, demands: Mapping[Month, Decimal | None] | None = None) -> Rater:
        building = self.buildings[contract.building]

        def prices(cycle: Cycle, version: Version) -> UnitPrices:
            last_day, terms = cycle.period.last_day, contract.terms_in(building, cycle.month)
            # Whoever leaves between two readings pays the unit cost of the period before.
            is_read = next_reading_month(contract, building.schedule, cycle.month.plus(-1)) == cycle.month
            billed_in = cycle.month if is_read else cycle.month.plus(-1)
            key = (building.code, terms, cycle.month, billed_in, version.effective, last_day)
            if key not in self._prices:
                entered = entered_prices(self._book, terms, cycle.month)
                master = self._book.master_bills.by_key().get((building.code, billed_in, contract.commodity))
                listed = prices_with(self._book, entered, version, last_day, building.reading_day)
                self._prices[key] = replace(listed, cost=master.unit_cost) if master else listed
            return self._prices[key]

        return Rater(
            contract=contract.number,
            place=contract.place(building),
            supply_point=contract.supply_point,
            metering=self.metering(contract),
            prices=prices,
            reduction_in=partial(reduction_of, self._book, contract),
            allowances=contract.allowances,
            billed_demands=self.demands.get(contract.number, {}) if demands is None else demands,
            charge=self._charge,
        )
