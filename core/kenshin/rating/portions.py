"""The days of a period that share a plan and a size."""

from collections.abc import Sequence
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import ONE, ZERO
from kenshin.base.quantities import Size
from kenshin.metering.blocks import Cause, blocked
from kenshin.metering.pieces import Piece
from kenshin.metering.usage import Cycle
from kenshin.rating.bill import Pricing
from kenshin.rating.proration import DayShare, denominator
from kenshin.rating.reductions import Reduction, reduced_plan
from kenshin.terms.commodities import Commodity
from kenshin.terms.model import Topic
from kenshin.terms.plans import SEWER, Plan, Tier, table_name
from kenshin.terms.rules import PartMonthRules


class Stretch(Struct, frozen=True):
    """What a tariff needs to know of a piece."""

    days: int
    summer: bool
    stopped: bool
    power_factor: int | None


class Tariff(Struct, frozen=True, cache_hash=True, kw_only=True):
    """How a portion is priced, whatever is used in it.

    Thousands of contracts have the same, so what follows from one alone is remembered.
    """

    plan: Plan
    """After a reduction of unit prices, with the tiers or the table that apply."""
    size: Size | None
    commodity: Commodity
    rules: PartMonthRules
    part_month_clause: str
    stopped_clause: str
    stretches: tuple[Stretch, ...]
    active: DayShare
    stopped: DayShare
    tag: str
    """Tells its lines from those of the bill's other portions."""
    title: str
    """Tells its lines from those of the bill's other charge."""
    table: str = ""
    """The one that the usage picked."""

    @property
    def block_kwh(self) -> Decimal:
        """What 最低料金 covers."""
        return ZERO if self.plan.minimum_charge is None else self.active.of_kwh(self.plan.minimum_kwh)

    def clause(self, share: DayShare) -> str:
        return "・".join(filter(None, (self.plan.clause, "" if share.whole else self.part_month_clause)))

    def pricing(self, name: str, share: DayShare | None = None) -> Pricing:
        """Of one of its prices. One that is by the month is charged for a `share`."""
        return Pricing(
            name,
            self.plan.name if self.tag else "",
            self.table,
            months=share.of(ONE) if share else ONE,
            prorated=not (share or self.active).whole,
        )


class Portion(Struct, frozen=True):
    """Pieces that are priced together."""

    tariff: Tariff
    pieces: list[Piece]
    kwh: Decimal

    def used(self, band: str, summer: bool) -> Decimal:
        return sum([piece.kwh[band] for piece in self.pieces if piece.summer is summer], ZERO)

    def sewer(self) -> "Portion | None":
        """The same days and usage under the plan's second charge."""
        water = self.tariff.plan
        if water.sewer is None:
            return None
        plan = Plan(water.name, basic_flat=water.sewer.basic, tiers=water.sewer.tiers, clause=water.clause)
        return replace(self, tariff=replace(self.tariff, plan=plan, size=None, title=f"{SEWER} ", table=""))


def portions(pieces: Sequence[Piece], cycle: Cycle, reduction: Reduction | None) -> list[Portion]:
    rules = pieces[-1].version.part_month
    month_days = denominator(cycle, rules)
    groups: dict[tuple[Plan, Size | None], list[Piece]] = {}
    for piece in pieces:
        groups.setdefault((piece.plan, piece.size), []).append(piece)

    found = []
    for (plan, size), group in groups.items():
        if plan.awaits_prices:
            message = _("The prices of {plan} are not entered. Enter them in the terms.", plan=plan.name)
            raise blocked(Cause.PLAN_PRICES, message)
        stretches, active, stopped, kwh = [], 0, 0, ZERO
        for piece in group:
            days = piece.period.days
            stretches.append(Stretch(days, piece.summer, piece.stopped, piece.power_factor))
            active, stopped = (active, stopped + days) if piece.stopped else (active + days, stopped)
            kwh = sum(piece.kwh.values(), kwh)
        first, version, start = group[0], group[0].version, group[0].period.start
        if cycle.moved_in and not rules.start_day_counts and first is pieces[0] and not first.stopped:
            active -= 1
        tariff = Tariff(
            plan=reduced_plan(plan, reduction) if reduction else plan,
            size=size,
            commodity=version.commodity,
            rules=version.part_month,
            part_month_clause=version.clause(Topic.PART_MONTH),
            stopped_clause=version.clause(Topic.STOPPED),
            stretches=tuple(stretches),
            active=DayShare(active, month_days, cycle.months),
            stopped=DayShare(stopped, month_days, cycle.months),
            tag=f"［{start.month}/{start.day}～ {plan.name}］" if len(groups) > 1 else "",
            title=f"{version.commodity.words.name} " if plan.sewer else "",
        )
        found.append(Portion(_with_own_prices(tariff, kwh), group, kwh))
    return found


def _with_own_prices(tariff: Tariff, kwh: Decimal) -> Tariff:
    plan, share = tariff.plan, tariff.active
    if plan.tiers_by_size:
        return replace(tariff, plan=replace(plan, tiers=plan.tiers_at(tariff.size)))
    for position, table in enumerate(plan.tables):
        limit = table.up_to
        if limit is None or kwh <= (share.of(limit) if tariff.rules.prorate_tiers else limit * share.months):
            picked = replace(plan, basic_flat=table.basic, tiers=(Tier(table.price),))
            return replace(tariff, plan=picked, table=table_name(position))
    return tariff
