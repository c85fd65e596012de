"""Mistakes in a set of terms. A problem's `field` is its path in the version, such as `plans.0.tiers.1`."""

import re
from collections import Counter
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import pairwise, product

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.calendars import Calendar
from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.base.quantities import SizeUnit
from kenshin.terms.model import Terms, Version
from kenshin.terms.plans import FIXED_PRICES, HALF_HOURS, Plan, Sizing
from kenshin.terms.rules import RatePeriod

CONSUMER_INTEREST_CAP = Decimal("14.6")
_LARGEST_FIGURE = 10**7
_LARGEST_COUNT = 999
_MOST_DECIMALS = 6
_YEARS = (1990, 2099)
_RANGES = {
    "due.closing_day": (1, 31),
    "due.day_of_month": (1, 31),
    "due.business_day": (1, 15),
    "due.months_later": (0, 12),
    "due.days": (0, 365),
    "part_month.short_first_days": (0, 20),
    "usage.loss_percent": (0, 50),
    "interest.percent": (0, 100),
    "deposit.interest_percent": (0, 100),
    "deposit.max_years": (0, 100),
} | {
    f"{formula}.{factor}": (0, 100)
    for formula in ("fuel", "island")
    for factor in ("crude", "lng", "coal", "base_unit", "block_base_unit")
}
_IN_YEN = ("fees.", "due.small_debit_waits_below")


def terms_problems(terms: Terms) -> Iterator[Problem]:
    if not terms.id.strip() or not terms.name.strip():
        yield Problem(_("Give the terms a code and a name."), "name" if terms.id.strip() else "id")
    dates = [version.effective for version in terms.versions]
    if not dates or dates != sorted(set(dates)):
        yield Problem(_("List at least one version, oldest first, each with its own date."), "effective")
    for version in terms.versions:
        for problem in version_problems(version):
            yield replace(problem, place=f"{version.effective} {problem.place or problem.field}")


def version_problems(version: Version) -> list[Problem]:
    problems = list(_figure_problems(version, ""))
    if problems:
        return problems
    if not _YEARS[0] <= version.effective.year <= _YEARS[1]:
        message = _("Enter a date in the years {first} to {last}.", first=_YEARS[0], last=_YEARS[1])
        problems.append(Problem(message, "effective"))
    if not version.plans:
        problems.append(Problem(_("Add at least one plan."), "plans"))
    names = Counter(plan.name for plan in version.plans)
    for position, plan in enumerate(version.plans):
        found = list(_plan_problems(plan))
        if names[plan.name] > 1 or not plan.name.strip():
            found.append(Problem(_("Give each plan a name of its own."), "name"))
        if plan.without_gas and plan.without_gas not in names:
            found.append(Problem(_("Choose a plan that these terms have."), "without_gas"))
        problems += [replace(p, field=f"plans.{position}.{p.field}", place=plan.name) for p in found]
    if not version.stages:
        problems.append(Problem(_("Keep at least one stage of overdue notices."), "stages"))
    problems += _calendar_problems(version.due.calendar, "due.calendar")
    problems += _calendar_problems(version.usage.band_calendar, "usage.band_calendar")
    return problems


def version_warnings(version: Version) -> Iterator[Problem]:
    interest = version.interest
    if interest.percent * (365 if interest.per is RatePeriod.DAY else 1) > CONSUMER_INTEREST_CAP:
        message = _("Late interest above 14.6% a year is void against consumers (消費者契約法9条).")
        yield Problem(message, "interest.percent")
    has_block = any(plan.minimum_charge is not None for plan in version.plans)
    for key, formula in (("fuel", version.fuel), ("island", version.island)):
        if has_block and formula and formula.block_base_unit is None:
            message = _(
                "A plan has a minimum charge, but the adjustment's formula has no base unit for it. "
                "Until it does, trade prices cannot price that plan."
            )
            yield Problem(message, f"{key}.block_base_unit")


def _figure_problems(value: object, path: str) -> Iterator[Problem]:
    """No figure anywhere in a set of terms may be negative or absurd."""
    if isinstance(value, Struct):
        for name in value.__struct_fields__:
            yield from _figure_problems(getattr(value, name), f"{path}.{name}".lstrip("."))
    elif isinstance(value, tuple):
        for position, item in enumerate(value):
            yield from _figure_problems(item, f"{path}.{position}")
    elif isinstance(value, Decimal | int):
        is_count = isinstance(value, int) and not path.startswith(_IN_YEN)
        least, most = _RANGES.get(path, (0, _LARGEST_COUNT if is_count else _LARGEST_FIGURE))
        figure = Decimal(value)
        if not (figure.is_finite() and least <= figure <= most):
            yield Problem(_("Enter a number from {least} to {most:,}.", least=least, most=most), path)
        elif abs(int(figure.as_tuple().exponent)) > _MOST_DECIMALS:
            yield Problem(_("Write this with at most {count} decimals.", count=_MOST_DECIMALS), path)


def _calendar_problems(calendar: Calendar, path: str) -> Iterator[Problem]:
    if len(set(calendar.days_off)) > 100:
        yield Problem(_("List at most 100 days off."), f"{path}.days_off")
    for day in calendar.days_off:
        try:
            valid = date.fromisoformat(f"2000-{day}").isoformat()[5:] == day
        except ValueError:
            valid = False
        if not valid:
            yield Problem(_("“{day}” is not a day. Write it like 12-31.", day=day), f"{path}.days_off")


def _plan_problems(plan: Plan) -> Iterator[Problem]:
    needs_size = (
        plan.basic_by_size
        or plan.basic_per_unit is not None
        or plan.tiers_per_kw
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
    if [bool(plan.tiers), bool(plan.bands), plan.at_cost].count(True) != 1:
        yield Problem(_("Price energy in one way: by tiers, by time bands or at cost."), "tiers")
    yield from _tier_problems(plan)
    yield from _band_problems(plan)


def _tier_problems(plan: Plan) -> Iterator[Problem]:
    below = Decimal(0) if plan.tiers_per_kw else plan.minimum_kwh
    for position, tier in enumerate(plan.tiers):
        field = f"tiers.{position}.up_to"
        if position == len(plan.tiers) - 1:
            if tier.up_to is not None:
                yield Problem(_("The last tier takes all the rest. Leave its limit empty."), field)
        elif tier.up_to is None or tier.up_to <= below:
            message = _("Tier {n} needs a limit above {below} kWh.", n=position + 1, below=below)
            yield Problem(message, field)
        else:
            below = tier.up_to


def _band_problems(plan: Plan) -> Iterator[Problem]:
    problems = []
    names = Counter(band.name for band in plan.bands)
    for position, band in enumerate(plan.bands):
        if names[band.name] > 1 or not band.name.strip() or band.name in FIXED_PRICES:
            problems.append(Problem(_("Give each time band a name of its own."), f"bands.{position}.name"))
        if band.price is None and not plan.agreed_prices:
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
