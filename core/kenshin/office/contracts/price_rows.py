"""A plan's prices, spelled for the contract paper."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from kenshin.base.japanese import number, price, yen
from kenshin.base.money import ZERO
from kenshin.base.quantities import Size
from kenshin.office.contracts.conditions import Rows
from kenshin.terms.commodities import CommodityWords
from kenshin.terms.model import Version
from kenshin.terms.plans import (
    BASIC,
    MINIMUM_CHARGE,
    MINIMUM_MONTHLY,
    SEWER,
    SEWER_BASIC,
    DayKind,
    Hours,
    Plan,
    Season,
    Tier,
    table_name,
)
from kenshin.terms.rules import AdjustmentKind, Per, TaxInPrices

_DAYS = {DayKind.ALL: "", DayKind.WORKING: "平日", DayKind.OFF: "休日等"}
_SEASONS = {Season.ALL: "", Season.SUMMER: "夏季", Season.OTHER: "その他季"}


def price_rows(plan: Plan, size: Size | None, version: Version) -> Rows:
    words = version.commodity.words
    if basic := _basic(plan, size):
        yield BASIC, basic + ("（力率により割引または割増しをします）" if plan.power_factor else "")
    if plan.minimum_charge is not None:
        yield (
            MINIMUM_CHARGE,
            f"最初の{number(plan.minimum_kwh)}{words.unit}まで {price(plan.minimum_charge)}円",
        )
    if plan.at_cost:
        yield words.usage_charge, f"建物全体の{words.name}料金から、毎月の単価を算定します。"
    yield from _usage_rows(plan, size, words)
    if plan.minimum_monthly is not None:
        yield MINIMUM_MONTHLY, f"{price(plan.minimum_monthly)}円"
    if version.tax.prices is TaxInPrices.EXCLUDED:
        yield "消費税", "ここまでの料金は税抜です。別に消費税等相当額を申し受けます。"


def _basic(plan: Plan, size: Size | None) -> str:
    if size is None and plan.basic_per_unit is not None:
        each = f"1{plan.size_unit}につき 月額{price(plan.basic_per_unit)}円"
        if plan.basic_flat is None:
            return each
        covered = f"{number(plan.basic_flat_up_to)}{plan.size_unit}"
        return f"{covered}まで 月額{price(plan.basic_flat)}円、超える{each}"
    charge = plan.basic_charge(size)
    return "" if charge is None else f"月額{price(charge)}円"


def _hours(hours: Hours) -> str:
    return f"{_SEASONS[hours.season]}{_DAYS[hours.days]} {hours.start}～{hours.end}".strip()


def _span(floor: Decimal, up_to: Decimal | None, unit: str) -> str:
    return (f"{number(floor)}{unit}超" if floor else "") + (f"{number(up_to)}{unit}まで" if up_to else "")


def _steps(tiers: Sequence[Tier], unit: str, floor: Decimal = ZERO) -> Iterator[str]:
    for tier in tiers:
        summer = "" if tier.summer_price is None else f"（7月～9月は {price(tier.summer_price)}円）"
        yield f"{_span(floor, tier.up_to, unit)} 1{unit}につき {price(tier.price)}円{summer}"
        floor = tier.up_to or floor


def _usage_rows(plan: Plan, size: Size | None, words: CommodityWords) -> Rows:
    name, unit = words.usage_charge, words.unit
    scale = "契約電力1kWあたり" if plan.tiers_per_kw else ""
    for step in _steps(plan.tiers_at(size), unit, plan.minimum_kwh):
        yield name, (scale + step).strip()
    for band in plan.bands:
        if steps := [step.strip() for step in _steps(band.scale, unit)]:
            yield f"{name}（{band.name}）", "\n".join((*steps, "、".join(map(_hours, band.hours))))
    floor = ZERO
    for position, table in enumerate(plan.tables):
        prices = f"{BASIC} 月額{price(table.basic)}円、1{unit}につき {price(table.price)}円"
        yield table_name(position), f"{_span(floor, table.up_to, unit)} {prices}".strip()
        floor = table.up_to or floor
    if plan.sewer:
        if plan.sewer.basic is not None:
            yield SEWER_BASIC, f"月額{price(plan.sewer.basic)}円"
        yield from ((f"{SEWER} {name}", step.strip()) for step in _steps(plan.sewer.tiers, unit))


def adjustment_rows(plan: Plan, version: Version) -> Rows:
    if version.uses(AdjustmentKind.FUEL) and not plan.at_cost:
        cap = "上限があります。" if version.fuel and version.fuel.cap else ""
        yield "燃料費調整", f"燃料価格に応じて毎月決まる単価で、加算または減算します。{cap}"
        if version.island:
            yield "離島ユニバーサルサービス調整", "毎月決まる単価で、加算または減算します。"
    for surcharge in version.surcharges:
        each = "契約1kW" if surcharge.per is Per.KW else f"1{version.commodity.unit}"
        unit_price = (
            "毎月決まる単価"
            if surcharge.price is None
            else f"{price(surcharge.price)}円（改定することがあります）"
        )
        yield surcharge.name, f"{each}につき {unit_price}"
    if version.uses(AdjustmentKind.LEVY) and not plan.at_cost:
        yield "再エネ賦課金", "国が定める単価に使用量を掛けた額を申し受けます。"
    fees = version.fees
    named = (
        *(("紙の請求書", fees.paper_invoice), ("払込み", fees.payment_slip), ("再請求", fees.rebilling)),
        *(("供給再開", fees.restoration), ("電流制限器の取替", fees.current_limiter)),
    )
    yield "手数料", "、".join(f"{name} {yen(amount)}" for name, amount in named if amount)
