"""The days that share a plan and a size, and their basic charge."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.japanese import number, price
from kenshin.base.money import ONE, ZERO, cut_to_sen
from kenshin.base.quantities import Size
from kenshin.metering.blocks import Cause, blocked
from kenshin.metering.pieces import Piece
from kenshin.metering.usage import Cycle
from kenshin.rating.bill import Line, LineKind
from kenshin.rating.lines import result, worked_line
from kenshin.rating.proration import Share, denominator
from kenshin.rating.reductions import Reduction, reduced_plan
from kenshin.terms.commodities import Commodity
from kenshin.terms.model import Topic, Version
from kenshin.terms.plans import BASIC, MINIMUM_CHARGE, SEWER, Plan, Tier, table_name
from kenshin.terms.rules import StoppedBasic

HALF = Decimal("0.5")


class Portion(Struct, frozen=True):
    """Pieces that are priced together."""

    pieces: list[Piece]
    version: Version
    plan: Plan
    """After a reduction of unit prices, with the tiers or the table that apply to it."""
    size: Size | None
    active: Share
    stopped: Share
    kwh: Decimal
    tag: str
    """Tells its lines from those of the bill's other portions."""
    title: str = ""
    """Tells its lines from those of the bill's other charge."""
    table: str = ""
    """The one that its usage picked."""

    @property
    def block_kwh(self) -> Decimal:
        """What 最低料金 covers."""
        return ZERO if self.plan.minimum_charge is None else self.active.of_kwh(self.plan.minimum_kwh)

    def clause(self, share: Share) -> str:
        extra = "" if share.whole else self.version.clause(Topic.PART_MONTH)
        return "・".join(filter(None, (self.plan.clause, extra)))

    def sewer(self) -> "Portion | None":
        """The same days and usage under the plan's second charge."""
        if (sewer := self.plan.sewer) is None:
            return None
        plan = Plan(self.plan.name, basic_flat=sewer.basic, tiers=sewer.tiers, clause=self.plan.clause)
        return replace(self, plan=plan, size=None, title=f"{SEWER} ", table="")


def portions(pieces: list[Piece], cycle: Cycle, reduction: Reduction | None) -> list[Portion]:
    rules = pieces[-1].version.part_month
    month_days = denominator(cycle, rules)
    groups: list[list[Piece]] = []
    for piece in pieces:
        if same := next((group for group in groups if _priced_alike(group[0], piece)), None):
            same.append(piece)
        else:
            groups.append([piece])

    found = []
    for group in groups:
        first = group[0]
        if first.plan.awaits_prices:
            message = _(
                "The prices of {plan} are not entered. Enter them in the terms.", plan=first.plan.name
            )
            raise blocked(Cause.PLAN_PRICES, message)
        active = sum(p.period.days for p in group if not p.stopped)
        if cycle.moved_in and not rules.start_day_counts and first is pieces[0] and not first.stopped:
            active -= 1
        stopped = sum(p.period.days for p in group if p.stopped)
        start = first.period.start
        found.append(
            Portion(
                group,
                first.version,
                reduced_plan(first.plan, reduction) if reduction else first.plan,
                first.size,
                Share(active, month_days, cycle.months),
                Share(stopped, month_days, cycle.months),
                sum((kwh for p in group for kwh in p.kwh.values()), ZERO),
                f"［{start.month}/{start.day}～ {first.plan.name}］" if len(groups) > 1 else "",
                f"{first.version.commodity.words.name} " if first.plan.sewer else "",
            )
        )
    return [_with_own_prices(portion) for portion in found]


def _with_own_prices(portion: Portion) -> Portion:
    plan, share = portion.plan, portion.active
    if plan.tiers_by_size:
        return replace(portion, plan=replace(plan, tiers=plan.tiers_at(portion.size)))
    prorated = portion.version.part_month.prorate_tiers
    for position, table in enumerate(plan.tables):
        limit = table.up_to
        if limit is None or portion.kwh <= (share.of(limit) if prorated else limit * share.months):
            picked = replace(plan, basic_flat=table.basic, tiers=(Tier(table.price),))
            return replace(portion, plan=picked, table=table_name(position))
    return portion


def _priced_alike(one: Piece, other: Piece) -> bool:
    return one.size == other.size and one.plan == other.plan


def basic_lines(portion: Portion, no_use: bool, power_factor: int | None) -> Iterator[Line]:
    plan, rules, commodity = portion.plan, portion.version.part_month, portion.version.commodity
    if plan.minimum_charge is not None:
        name, monthly = MINIMUM_CHARGE, plan.minimum_charge
        label = f"{name}（最初の{number(portion.block_kwh)}{commodity.unit}まで）"
        formula = f"{price(monthly)}円"
    elif (charge := plan.basic_charge(portion.size)) is not None:
        name, monthly = BASIC, charge
        basis = portion.table or portion.size
        label, formula = f"{name}（{basis}）" if basis else name, _basic_formula(portion, charge)
    else:
        return

    for share, percent in _by_power_factor(portion, None if no_use else power_factor):
        factor, step = ONE, ""
        if no_use and rules.no_use_halves_basic and name == BASIC and commodity is Commodity.ELECTRICITY:
            factor, step = HALF, " × 1/2（ご使用なし）"
        elif plan.power_factor:
            factor, step = power_factor_term(percent or power_factor)
        exact = share.of(monthly * factor)
        amount = cut_to_sen(exact)
        working = f"{formula}{step}{share}"
        if working != formula or amount != exact:
            working += result(exact, amount)
        yield Line(
            LineKind.BASIC,
            portion.title + label + ("" if share == portion.active else f"（力率{percent}%）") + portion.tag,
            amount,
            working,
            portion.clause(share),
            *_basic_quantity(share, monthly),
        )

    if portion.stopped.days:
        label = f"{portion.title}{name}（供給停止中 {portion.stopped.days}日）{portion.tag}"
        clause = portion.version.clause(Topic.STOPPED)
        if rules.stopped_basic is StoppedBasic.HALF:
            exact = portion.stopped.of(monthly * HALF)
            yield worked_line(LineKind.BASIC, label, exact, f"{formula} × 1/2{portion.stopped}", clause)
        else:
            yield Line(LineKind.BASIC, label, ZERO, "供給停止中の料金はいただきません", clause)


def _basic_quantity(share: Share, monthly: Decimal) -> tuple[Decimal, str, Decimal | None]:
    """A part of a month is counted in days, which have no price of their own."""
    return (Decimal(share.months), "か月", monthly) if share.whole else (Decimal(share.days), "日分", None)


def _by_power_factor(portion: Portion, of_month: int | None) -> list[tuple[Share, int | None]]:
    """The days of supply, parted where equipment changed the power factor."""
    if of_month is None or not portion.plan.power_factor:
        return [(portion.active, of_month)] if portion.active.days or not portion.stopped.days else []
    days = Counter[int]()
    for piece in portion.pieces:
        if not piece.stopped:
            days[piece.power_factor or of_month] += piece.period.days
    for first in list(days)[:1]:
        days[first] -= days.total() - portion.active.days  # a start date that does not count
    return [(replace(portion.active, days=count), percent) for percent, count in days.items()]


def _basic_formula(portion: Portion, monthly: Decimal) -> str:
    plan, size = portion.plan, portion.size
    if plan.basic_by_size or plan.basic_per_unit is None or size is None:
        return f"{price(monthly)}円"
    if plan.basic_flat is None:
        return f"{size} × {price(plan.basic_per_unit)}円"
    beyond = Size(max(ZERO, size.amount - plan.basic_flat_up_to), size.unit)
    return f"（{price(plan.basic_flat)}円 + {beyond} × {price(plan.basic_per_unit)}円）"


def power_factor_term(power_factor: int | None) -> tuple[Decimal, str]:
    if power_factor is None:
        raise blocked(Cause.NO_READING, _("The month's power factor is missing. Enter it with the reading."))
    return Decimal(185 - power_factor) / 100, f" ×（1.85 − 力率{power_factor}%）"
