"""The charge for what was used: by tier, time band and season."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property, lru_cache

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.japanese import number
from kenshin.base.money import ONE, ZERO
from kenshin.metering.sharing import by_weight
from kenshin.metering.usage import WHOLE
from kenshin.rating.bill import Line, LineKind, Pricing
from kenshin.rating.lines import usage_line
from kenshin.rating.portions import Portion, Tariff
from kenshin.terms.plans import Tier


class _Step(Struct, frozen=True, dict=True):
    """A tier as it applies to a portion."""

    floor: Decimal
    width: Decimal | None
    label: str
    price: Decimal
    clause: str
    remark: str
    unit: str
    pricing: Pricing

    def line(self, kwh: Decimal) -> Line:
        return usage_line(
            LineKind.ENERGY, self.label, kwh, self.price, self.clause, self.remark, self.unit, self.pricing
        )

    @cached_property
    def filled(self) -> Line:
        assert self.width is not None
        return self.line(self.width)


def energy_lines(portion: Portion) -> list[Line]:
    lines = []
    for (band, summer), steps in _scales(portion.tariff).items():
        used = portion.used(band, summer)
        for step in steps:
            if (left := used - step.floor) <= 0:
                break
            lines.append(step.line(left) if step.width is None or left <= step.width else step.filled)
    return lines


@lru_cache(maxsize=1024)
def _scales(tariff: Tariff) -> dict[tuple[str, bool], list[_Step]]:
    """The steps of each band in each season."""
    plan = tariff.plan
    scales = [(band.name, band.scale) for band in plan.bands] or [(WHOLE, plan.tiers)]
    return {
        (band, summer): list(_steps(tariff, band, tiers, summer))
        for summer in _season_days(tariff)
        for band, tiers in scales
    }


def _steps(tariff: Tariff, band: str, tiers: Sequence[Tier], summer: bool) -> Iterator[_Step]:
    words = tariff.commodity.words
    head = f"{tariff.title}{words.usage_charge} {band}".rstrip()
    season = ("（夏季）" if summer else "（その他季）") if tariff.plan.seasonal else ""
    floor = _season_part(tariff, tariff.block_kwh, summer)
    for count, (tier, (whole, remark)) in enumerate(zip(tiers, _widths(tariff, tiers), strict=True), 1):
        width = None if whole is None else _season_part(tariff, whole, summer)
        if width == 0:
            continue
        edge, side = (floor, "超") if width is None else (floor + width, "まで")
        name, limit = f"{head} 第{count}段階", f"（{number(edge)}{words.unit}{side}）"
        pricing = replace(tariff.pricing(name), tier=count, edge=edge)
        if len(tiers) == 1:
            limit, pricing = "", tariff.pricing(head)
        yield _Step(
            floor,
            width,
            f"{pricing.name}{limit}{season}{tariff.tag}",
            tier.summer_price if summer and tier.summer_price is not None else tier.price,
            tariff.clause(tariff.active) if remark else tariff.plan.clause,
            remark,
            words.unit,
            replace(pricing, summer=summer if season else None),
        )
        floor = edge


def _widths(tariff: Tariff, tiers: Sequence[Tier]) -> Iterator[tuple[Decimal | None, str]]:
    """Each tier's width in this portion, and how it was prorated."""
    plan, share, unit = tariff.plan, tariff.active, tariff.commodity.unit
    scale = tariff.size.amount if plan.tiers_per_kw and tariff.size else ONE
    prorated = tariff.rules.prorate_tiers and not share.whole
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


def _season_days(tariff: Tariff) -> Counter[bool]:
    """By whether they are in summer, the earlier season first."""
    days = Counter[bool]()
    for stretch in tariff.stretches:
        days[stretch.summer] += stretch.days
    return days


def _season_part(tariff: Tariff, kwh: Decimal, summer: bool) -> Decimal:
    """Where a portion spans two seasons, each has its share of a tier's width, by days."""
    days = _season_days(tariff)
    if len(days) == 1 or not kwh:
        return kwh
    return by_weight(kwh, [Decimal(count) for count in days.values()], rounded=True)[list(days).index(summer)]
