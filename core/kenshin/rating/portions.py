"""The basic and energy charges of the days that share a plan and a size."""

from collections.abc import Iterator
from decimal import Decimal

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.japanese import number, price
from kenshin.base.money import ONE, ZERO, cut_to_sen
from kenshin.base.quantities import Size
from kenshin.metering.blocks import Cause, blocked
from kenshin.metering.pieces import Piece
from kenshin.metering.sharing import by_weight
from kenshin.metering.usage import WHOLE, Cycle
from kenshin.rating.bill import Line, LineKind
from kenshin.rating.lines import kwh_line, result, worked_line
from kenshin.rating.proration import Share, denominator
from kenshin.rating.reductions import Reduction, reduced_plan
from kenshin.terms.model import Topic, Version
from kenshin.terms.plans import BASIC, MINIMUM_CHARGE, Band, Plan, Tier
from kenshin.terms.rules import StoppedBasic

HALF = Decimal("0.5")


class Portion(Struct, frozen=True):
    """Pieces that are priced together."""

    pieces: list[Piece]
    version: Version
    plan: Plan
    """After a reduction of unit prices."""
    size: Size | None
    active: Share
    stopped: Share
    kwh: Decimal
    tag: str
    """Tells its lines from those of the bill's other portions."""

    @property
    def block_kwh(self) -> Decimal:
        """What 最低料金 covers."""
        return ZERO if self.plan.minimum_charge is None else self.active.of_kwh(self.plan.minimum_kwh)

    def clause(self, share: Share) -> str:
        extra = "" if share.whole else self.version.clause(Topic.PART_MONTH)
        return "・".join(filter(None, (self.plan.clause, extra)))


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
                Share(active, month_days),
                Share(stopped, month_days),
                sum((kwh for p in group for kwh in p.kwh.values()), ZERO),
                f"［{start.month}/{start.day}～ {first.plan.name}］" if len(groups) > 1 else "",
            )
        )
    return found


def _priced_alike(one: Piece, other: Piece) -> bool:
    return one.size == other.size and one.plan == other.plan


def basic_lines(portion: Portion, no_use: bool, power_factor: int | None) -> Iterator[Line]:
    plan, rules = portion.plan, portion.version.part_month
    if plan.minimum_charge is not None:
        name, monthly = MINIMUM_CHARGE, plan.minimum_charge
        label, formula = f"{name}（最初の{number(portion.block_kwh)}kWhまで）", f"{price(monthly)}円"
    elif (charge := plan.basic_charge(portion.size)) is not None:
        name, monthly = BASIC, charge
        label, formula = (
            f"{name}（{portion.size}）" if portion.size else name,
            _basic_formula(portion, charge),
        )
    else:
        return

    if portion.active.days or not portion.stopped.days:
        factor, step = ONE, ""
        if no_use and rules.no_use_halves_basic and name == BASIC:
            factor, step = HALF, " × 1/2（ご使用なし）"
        elif plan.power_factor:
            factor, step = power_factor_term(power_factor)
        exact = portion.active.of(monthly * factor)
        amount = cut_to_sen(exact)
        working = f"{formula}{step}{portion.active}"
        if step or not portion.active.whole or amount != exact:
            working += result(exact, amount)
        yield Line(
            LineKind.BASIC,
            label + portion.tag,
            amount,
            working,
            portion.clause(portion.active),
            ONE,
            "か月",
            monthly,
        )

    if portion.stopped.days:
        label = f"{name}（供給停止中 {portion.stopped.days}日）{portion.tag}"
        clause = portion.version.clause(Topic.STOPPED)
        if rules.stopped_basic is StoppedBasic.HALF:
            exact = portion.stopped.of(monthly * HALF)
            yield worked_line(LineKind.BASIC, label, exact, f"{formula} × 1/2{portion.stopped}", clause)
        else:
            yield Line(LineKind.BASIC, label, ZERO, "供給停止中の料金はいただきません", clause)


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


def energy_lines(portion: Portion) -> Iterator[Line]:
    plan = portion.plan
    seasons, seasonal = list(dict.fromkeys(piece.summer for piece in portion.pieces)), plan.seasonal

    def used(band: str, summer: bool) -> Decimal:
        return sum((p.kwh[band] for p in portion.pieces if p.summer is summer), ZERO)

    def line(name: str, part: Tier | Band, kwh: Decimal, summer: bool, clause: str, remark: str = "") -> Line:
        unit_price = part.summer_price if summer and part.summer_price is not None else part.price
        assert unit_price is not None, "a plan's checks, or a contract's, let no price stay empty"
        season = ("（夏季）" if summer else "（その他季）") if seasonal else ""
        return kwh_line(
            LineKind.ENERGY, f"電力量料金{name}{season}{portion.tag}", kwh, unit_price, clause, remark
        )

    for position, summer in enumerate(seasons):
        for band in plan.bands:
            if kwh := used(band.name, summer):
                yield line(f" {band.name}", band, kwh, summer, plan.clause)
        if not plan.tiers:
            continue
        floor = _season_part(portion, portion.block_kwh, seasons, position)
        left = used(WHOLE, summer) - floor
        for count, (tier, (width, remark)) in enumerate(zip(plan.tiers, _widths(portion), strict=True), 1):
            if left <= 0:
                break
            width = left if width is None else _season_part(portion, width, seasons, position)
            if width:
                limit = f"{number(floor)}kWh超" if tier.up_to is None else f"{number(floor + width)}kWhまで"
                name = f" 第{count}段階（{limit}）" if len(plan.tiers) > 1 else ""
                clause = portion.clause(portion.active) if remark else plan.clause
                yield line(name, tier, min(left, width), summer, clause, remark)
            left, floor = left - width, floor + width


def _widths(portion: Portion) -> Iterator[tuple[Decimal | None, str]]:
    """Each tier's width in this portion, and how it was prorated."""
    plan, share = portion.plan, portion.active
    scale = portion.size.amount if plan.tiers_per_kw and portion.size else ONE
    prorated = portion.version.part_month.prorate_tiers and not share.whole
    floor = ZERO if plan.minimum_charge is None else plan.minimum_kwh
    for tier in plan.tiers:
        if tier.up_to is None:
            yield None, ""
            continue
        width, floor = tier.up_to * scale - floor, tier.up_to * scale
        if prorated:
            yield share.of_kwh(width), f"段階の幅 {number(width)}kWh{share} → {share.of_kwh(width)}kWh"
        else:
            yield width, ""


def _season_part(portion: Portion, kwh: Decimal, seasons: list[bool], position: int) -> Decimal:
    """Where a portion spans two seasons, each has its share of a tier's width, by days."""
    if len(seasons) == 1 or not kwh:
        return kwh
    days = [Decimal(sum(p.period.days for p in portion.pieces if p.summer is summer)) for summer in seasons]
    return by_weight(kwh, days, rounded=True)[position]
