"""The charge for what was used: by tier, time band and season."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from kenshin.base.japanese import number
from kenshin.base.money import ONE, ZERO
from kenshin.metering.sharing import by_weight
from kenshin.metering.usage import WHOLE
from kenshin.rating.bill import Line, LineKind
from kenshin.rating.lines import usage_line
from kenshin.rating.portions import Portion
from kenshin.terms.plans import Tier


def energy_lines(portion: Portion) -> Iterator[Line]:
    plan = portion.plan
    scales = [(band.name, band.scale) for band in plan.bands] or [(WHOLE, plan.tiers)]
    seasons = list(dict.fromkeys(piece.summer for piece in portion.pieces))
    for summer in seasons:
        for band, tiers in scales:
            yield from _tier_lines(portion, band, tiers, seasons, summer)


def _tier_lines(
    portion: Portion, band: str, tiers: Sequence[Tier], seasons: list[bool], summer: bool
) -> Iterator[Line]:
    words = portion.version.commodity.words
    head = f"{portion.title}{words.usage_charge} {band}".rstrip()
    season = ("（夏季）" if summer else "（その他季）") if portion.plan.seasonal else ""
    floor = _season_part(portion, portion.block_kwh, seasons, summer)
    left = sum((p.kwh[band] for p in portion.pieces if p.summer is summer), ZERO) - floor
    for count, (tier, (width, remark)) in enumerate(zip(tiers, _widths(portion, tiers), strict=True), 1):
        if left <= 0:
            return
        width = left if width is None else _season_part(portion, width, seasons, summer)
        if width:
            edge, side = (floor, "超") if tier.up_to is None else (floor + width, "まで")
            step = f" 第{count}段階（{number(edge)}{words.unit}{side}）" if len(tiers) > 1 else ""
            yield usage_line(
                LineKind.ENERGY,
                f"{head}{step}{season}{portion.tag}",
                min(left, width),
                tier.summer_price if summer and tier.summer_price is not None else tier.price,
                portion.clause(portion.active) if remark else portion.plan.clause,
                remark,
                words.unit,
            )
        left, floor = left - width, floor + width


def _widths(portion: Portion, tiers: Sequence[Tier]) -> Iterator[tuple[Decimal | None, str]]:
    """Each tier's width in this portion, and how it was prorated."""
    plan, share, unit = portion.plan, portion.active, portion.version.commodity.unit
    scale = portion.size.amount if plan.tiers_per_kw and portion.size else ONE
    prorated = portion.version.part_month.prorate_tiers and not share.whole
    floor = ZERO if plan.minimum_charge is None else plan.minimum_kwh
    for tier in tiers:
        if tier.up_to is None:
            yield None, ""
            continue
        width, floor = tier.up_to * scale - floor, tier.up_to * scale
        if prorated:
            yield share.of_kwh(width), f"段階の幅 {number(width)}{unit}{share} → {share.of_kwh(width)}{unit}"
        else:
            yield width * share.months, ""


def _season_part(portion: Portion, kwh: Decimal, seasons: list[bool], summer: bool) -> Decimal:
    """Where a portion spans two seasons, each has its share of a tier's width, by days."""
    if len(seasons) == 1 or not kwh:
        return kwh
    days = [Decimal(sum(p.period.days for p in portion.pieces if p.summer is each)) for each in seasons]
    return by_weight(kwh, days, rounded=True)[seasons.index(summer)]
