"""A metered month as a bill, with the settlement of the estimates that it ends."""

from collections.abc import Callable, Iterator, Mapping
from datetime import date
from decimal import Decimal

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.japanese import long_month, number
from kenshin.base.periods import Month
from kenshin.base.quantities import total_kwh
from kenshin.metering import pieces
from kenshin.metering.blocks import Cause, blocked
from kenshin.metering.demand import contract_power, demand_for, known_demands
from kenshin.metering.measure import Metered
from kenshin.metering.pieces import Piece
from kenshin.metering.registers import added
from kenshin.metering.usage import WHOLE, Cycle, Dials, Estimate
from kenshin.metering.walk import Metering
from kenshin.rating.bill import Bill, Line, LineKind
from kenshin.rating.charge import Conditions, charge_lines
from kenshin.rating.lines import lines_total
from kenshin.rating.prices import UnitPrices
from kenshin.rating.reductions import Allowance, Reduction, ReductionKind
from kenshin.terms.model import Version


class Rated(Struct, frozen=True):
    bill: Bill
    metered: Metered
    pieces: list[Piece]

    @property
    def version(self) -> Version:
        """The one whose rules govern the invoice."""
        return self.pieces[-1].version

    @property
    def bands(self) -> Dials | None:
        """Usage by time band, where the whole period has them."""
        kwh = added(*[piece.kwh for piece in self.pieces])
        return None if WHOLE in kwh else kwh


class Rater(Struct, frozen=True, kw_only=True):
    """Prices the months of one contract."""

    contract: str
    place: str
    supply_point: str = ""
    metering: Metering
    prices: Callable[[Cycle, Version], UnitPrices]
    reduction_in: Callable[[Month], Reduction | None]
    allowances: tuple[Allowance, ...] = ()
    billed_demands: Mapping[Month, Decimal | None]
    charge: Callable[[tuple[Piece, ...], Cycle, Conditions], tuple[Line, ...]] = charge_lines
    """Raters that work together share one that remembers: many rooms use the same on the same plan."""

    def rate(self, metered: Metered) -> Rated:
        """Raises `Refused` if something that the bill needs is missing."""
        cycle, supply = metered.cycle, self.metering.supply
        power_factor = metered.reading.power_factor if metered.reading else None
        cut = self._cut(cycle, metered.demand)
        cut = pieces.measured(cut, metered.load, supply) if metered.load else pieces.shared(cut, metered.kwh)
        last = cut[-1]
        conditions = self._conditions(cycle, last.version, metered.demand, power_factor)
        lines = self.charge(tuple(cut), cycle, conditions)
        for estimate, share in metered.settled:
            lines += tuple(self._settlement(estimate, share))
        by_demand = (
            last.size is not None and supply.service_on(cycle.period.last_day, cycle.month).size is None
        )
        used = [piece.kwh for piece in cut] if metered.load else [metered.kwh]
        bill = Bill(
            contract=self.contract,
            place=self.place,
            supply_point=self.supply_point,
            month=cycle.month,
            period=cycle.period,
            plan=last.plan.name,
            size=last.size,
            usage=total_kwh([kwh for part in used for kwh in part.values()]),
            basis=metered.basis,
            meters=metered.spans,
            notes=(*metered.notes, *_notes(by_demand, conditions.reduction)),
            demand=metered.demand if by_demand or last.plan.power_factor else None,
            power_factor=power_factor if last.plan.power_factor else None,
            final=cycle.final,
            commodity=last.version.commodity,
            tax_percent=conditions.prices.tax_percent,
            tax_rounding=last.version.tax.rounding,
            lines=lines,
        )
        return Rated(bill, metered, cut)

    def _conditions(
        self, cycle: Cycle, version: Version, demand: Decimal | None, factor: int | None
    ) -> Conditions:
        return Conditions(
            self.prices(cycle, version), self.reduction_in(cycle.month), self.allowances, demand, factor
        )

    def _cut(self, cycle: Cycle, demand: Decimal | None) -> list[Piece]:
        def power_on(day: date) -> Decimal:
            if demand is None:
                message = _("The month's maximum demand is missing. Enter it with the reading.")
                raise blocked(Cause.NO_READING, message)
            demands = known_demands(self.metering, cycle.month, self.billed_demands)
            demands[cycle.month] = demand_for(self.metering, cycle, day, demand)
            return contract_power(self.metering, cycle.month, day, demands)

        return pieces.cut(self.metering.supply, self.metering.terms_in(cycle.month), cycle, power_on)

    def _settlement(self, estimate: Estimate, share: Dials) -> Iterator[Line]:
        """What an estimated month costs at its real usage, less what it cost as estimated."""
        cycle = estimate.cycle
        demand = self.billed_demands.get(cycle.month)
        cut = self._cut(cycle, demand)
        schedule = self.metering.schedule
        factors = [
            r.power_factor
            for r in self.metering.evidence.readings
            if schedule.nearest_month(r.day) == cycle.month
        ]
        conditions = self._conditions(cycle, cut[-1].version, demand, next(filter(None, factors), None))
        before, after = (
            charge_lines(pieces.shared(cut, kwh), cycle, conditions) for kwh in (estimate.kwh, share)
        )
        unit = self.metering.supply.commodity.unit
        estimated, real = (f"{number(total_kwh(kwh.values()))}{unit}" for kwh in (estimate.kwh, share))
        for kind, name in ((LineKind.SETTLEMENT, "精算額"), (LineKind.LEVY, "再エネ発電賦課金の精算額")):
            old, new = (
                lines_total(line for line in lines if (line.kind is LineKind.LEVY) is (kind is LineKind.LEVY))
                for lines in (before, after)
            )
            if new != old:
                working = f"推定 {estimated} → 確定 {real}：{number(new)}円 − {number(old)}円"
                yield Line(kind, f"{name}（{long_month(cycle.month)}分）", new - old, working)


def _notes(by_demand: bool, reduction: Reduction | None) -> Iterator[str]:
    if by_demand:
        yield "契約電力は、当月を含む過去12か月の最大需要電力をもとに決まります。"
    if reduction and reduction.kind is not ReductionKind.TOTAL_RATE:
        yield "単価は割引を適用した後のものです。"
