"""Mistakes in one plan. A problem's `field` is its path in the plan, such as `tiers.1.up_to`."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise, product

from kenshin.base.i18n import _
from kenshin.base.money import ZERO
from kenshin.base.problems import Problem
from kenshin.base.quantities import SizeUnit
from kenshin.terms.commodities import Commodity
from kenshin.terms.plans import FIXED_PRICES, HALF_HOURS, Plan, PriceTable, Sizing, Tier

_MOST_TABLES = 26


def mistakes_in(plan: Plan, commodity: Commodity) -> Iterator[Problem]:
    needs_size = (
        plan.basic_by_size
        or plan.basic_per_unit is not None
        or plan.tiers_per_kw
        or plan.tiers_by_size
        or plan.agreed_prices
        or plan.sizing is not Sizing.AGREED
    )
    if needs_size and plan.size_unit is None:
        yield Problem(_("This plan's prices depend on a contract size. Choose its unit."), "size_unit")
    if plan.basic_by_size:
        sizes = [listed.size for listed in plan.basic_by_size]
        if len(set(sizes)) < len(sizes) or 0 in sizes:
            yield Problem(_("List each size once, and none of zero."), "basic_by_size")
        by_formula = plan.basic_flat is not None or plan.basic_per_unit is not None or plan.agreed_prices
        if by_formula or plan.sizing is not Sizing.AGREED:
            message = _("A basic charge listed by size goes with an agreed size and no other basic price.")
            yield Problem(message, "basic_by_size")
    if plan.min_size is not None and plan.max_size is not None and plan.min_size > plan.max_size:
        yield Problem(_("The largest size is below the smallest. Correct one of them."), "max_size")
    if plan.minimum_kwh and (plan.minimum_charge is None or not plan.tiers):
        yield Problem(_("A first block goes with a minimum charge and tiers."), "minimum_kwh")
    if plan.minimum_charge is not None and (plan.basic_by_size or plan.basic_charge(None) is not None):
        yield Problem(
            _("A plan has a basic charge or a minimum charge. Remove one of them."), "minimum_charge"
        )
    if plan.minimum_kwh and plan.tiers_per_kw:
        yield Problem(_("Limits per kW do not go with a minimum charge's first block."), "tiers_per_kw")
    if plan.sizing is not Sizing.AGREED and plan.size_unit is SizeUnit.AMPERE:
        yield Problem(_("A size that demand sets is in kW. Change the unit."), "size_unit")
    yield from _pricing_problems(plan)
    yield from _scale_problems(plan, commodity.unit)
    yield from _band_problems(plan)
    yield from _commodity_problems(plan, commodity)


def _commodity_problems(plan: Plan, commodity: Commodity) -> Iterator[Problem]:
    """These most often mean that a file does not say what it prices."""
    if commodity is Commodity.ELECTRICITY:
        misfits = {"size_unit": plan.size_unit is SizeUnit.BORE}
    else:
        misfits = {
            "size_unit": plan.size_unit not in (None, SizeUnit.BORE),
            "sizing": plan.sizing is not Sizing.AGREED,
            "power_factor": plan.power_factor,
            "excess_from_kw": plan.excess_from_kw is not None,
        }
    misfits["sewer"] = plan.sewer is not None and commodity is not Commodity.WATER
    for field in filter(misfits.get, misfits):
        message = _(
            "These terms price {what}, which has no such setting ({key}). Correct one of the two.",
            what=commodity.words.name,
            key=field,
        )
        yield Problem(message, field)


def _pricing_problems(plan: Plan) -> Iterator[Problem]:
    ways = (plan.tiers, plan.bands, plan.tables, plan.at_cost, plan.awaits_prices)
    if sum(map(bool, ways)) != 1:
        yield Problem(_("Price usage in one way: by tiers, by time bands, by tables or at cost."), "tiers")
    has_basic = plan.basic_by_size or plan.minimum_charge is not None or plan.basic_charge(None) is not None
    if plan.tables and has_basic:
        yield Problem(_("Each table has its own basic charge. Remove the plan's."), "tables")
    if len(plan.tables) > _MOST_TABLES:
        yield Problem(_("List at most {count} tables.", count=_MOST_TABLES), "tables")
    if plan.agreed_prices and (
        plan.tables or plan.tiers_by_size or plan.sewer or any(band.tiers for band in plan.bands)
    ):
        message = _("Prices agreed for each contract go only with plain tiers or plain time bands.")
        yield Problem(message, "agreed_prices")
    if (plan.tiers_by_size or plan.sewer) and not plan.tiers:
        message = _("Tiers by size and a sewer charge go only with a plan that is priced by tiers.")
        yield Problem(message, "tiers_by_size" if plan.tiers_by_size else "sewer")
    sizes = [group.from_size for group in plan.tiers_by_size]
    if sizes != sorted(set(sizes)):
        yield Problem(_("List each size once, smallest first."), "tiers_by_size")
    if plan.sewer and any(tier.summer_price is not None for tier in plan.sewer.tiers):
        yield Problem(_("A sewer charge has no summer prices. Remove them."), "sewer.tiers")


def _scale_problems(plan: Plan, unit: str) -> Iterator[Problem]:
    block = ZERO if plan.tiers_per_kw else plan.minimum_kwh
    yield from _limit_problems(plan.tiers, "tiers", unit, block)
    yield from _limit_problems(plan.tables, "tables", unit)
    for position, band in enumerate(plan.bands):
        yield from _limit_problems(band.tiers, f"bands.{position}.tiers", unit)
    further = [(f"tiers_by_size.{i}.tiers", group.tiers, block) for i, group in enumerate(plan.tiers_by_size)]
    if plan.sewer:
        further.append(("sewer.tiers", plan.sewer.tiers, ZERO))
    for path, tiers, below in further:
        if not tiers:
            yield Problem(_("Add at least one tier."), path)
        yield from _limit_problems(tiers, path, unit, below)


def _limit_problems(
    steps: Sequence[Tier | PriceTable], path: str, unit: str, below: Decimal = ZERO
) -> Iterator[Problem]:
    for position, step in enumerate(steps):
        field = f"{path}.{position}.up_to"
        if position == len(steps) - 1:
            if step.up_to is not None:
                yield Problem(_("The last tier takes all the rest. Leave its limit empty."), field)
        elif step.up_to is None or step.up_to <= below:
            message = _(
                "Tier {n} needs a limit above {below} {unit}.", n=position + 1, below=below, unit=unit
            )
            yield Problem(message, field)
        else:
            below = step.up_to


def _band_problems(plan: Plan) -> Iterator[Problem]:
    problems = []
    names = Counter(band.name for band in plan.bands)
    for position, band in enumerate(plan.bands):
        if names[band.name] > 1 or not band.name.strip() or band.name in FIXED_PRICES:
            problems.append(Problem(_("Give each time band a name of its own."), f"bands.{position}.name"))
        if band.tiers and (band.price is not None or band.summer_price is not None):
            message = _("A band has one price or tiers. Remove one of them.")
            problems.append(Problem(message, f"bands.{position}.tiers"))
        elif not band.scale and not plan.agreed_prices:
            problems.append(Problem(_("Enter this band's price."), f"bands.{position}.price"))
        if not band.hours:
            problems.append(Problem(_("Add the hours of this band."), f"bands.{position}.hours"))
        times = [time for hours in band.hours for time in (hours.start, hours.end)]
        if not all(re.fullmatch(r"([01][0-9]|2[0-3]):[03]0|24:00", time) for time in times):
            message = _("Write times on the half hour, like 08:00 or 22:30.")
            problems.append(Problem(message, f"bands.{position}.hours"))
    yield from problems or (_coverage_problems(plan) if plan.bands else ())


def _coverage_problems(plan: Plan) -> Iterator[Problem]:
    """Every half hour of every kind of day must fall in exactly one band."""
    for off, summer in product((False, True), repeat=2):
        owners: list[list[str]] = [[] for _slot in range(HALF_HOURS)]
        for band in plan.bands:
            for slot in {slot for hours in band.hours for slot in hours.half_hours(off, summer)}:
                owners[slot].append(band.name)
        edges = [0, *(i for i in range(1, HALF_HOURS) if owners[i] != owners[i - 1]), HALF_HOURS]
        faults = [(first, last) for first, last in pairwise(edges) if len(owners[first]) != 1]
        for first, last in faults:
            when = _(
                "{start}–{end} on {days} in {season}",
                start=_time(first),
                end=_time(last),
                days=_("days off") if off else _("working days"),
                season=_("summer") if summer else _("the other seasons"),
            )
            if bands := "・".join(owners[first]):
                message = _("{when} is in several bands ({bands}). Keep it in one.", when=when, bands=bands)
            else:
                message = _("{when} is in no band. Add it to one.", when=when)
            yield Problem(message, "bands")
        if faults:
            return  # the other kinds of day would mostly repeat it


def _time(slot: int) -> str:
    return f"{slot // 2:02}:{slot % 2 * 30:02}"
