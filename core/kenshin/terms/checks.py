"""Mistakes in a set of terms. A problem's `field` is its path in the version, such as `plans.0.tiers.1`."""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import pairwise

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.calendars import Calendar
from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.terms.commodities import Commodity
from kenshin.terms.model import Terms, Version
from kenshin.terms.plan_checks import mistakes_in
from kenshin.terms.rules import Per, RatePeriod, RevisionRule, TaxInPrices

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
    yield from succession_problems(terms)


def succession_problems(terms: Terms) -> Iterator[Problem]:
    """What a version may not change from the one before it."""
    for earlier, later in pairwise(terms.versions):
        if later.commodity is not earlier.commodity:
            message = _("All versions of one set of terms price the same thing. Add other terms for this.")
            yield Problem(message, "commodity", str(later.effective))
        if later.tax.prices is not earlier.tax.prices and later.part_month.revision is RevisionRule.BY_DAYS:
            message = _(
                "One period cannot hold prices both with and without tax. "
                "Let all of it take the new prices, or the old."
            )
            yield Problem(message, "part_month.revision", str(later.effective))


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
        found = list(mistakes_in(plan, version.commodity))
        if names[plan.name] > 1 or not plan.name.strip():
            found.append(Problem(_("Give each plan a name of its own."), "name"))
        if plan.without_gas and plan.without_gas not in names:
            found.append(Problem(_("Choose a plan that these terms have."), "without_gas"))
        problems += [replace(p, field=f"plans.{position}.{p.field}", place=plan.name) for p in found]
    for name in version.contract.lock_in_plans:
        if name not in names:
            message = _("These terms have no plan “{plan}”. Correct the name, or take it out.", plan=name)
            problems.append(Problem(message, "contract.lock_in_plans"))
    problems += _monthly_problems(version)
    if not version.stages:
        problems.append(Problem(_("Keep at least one stage of overdue notices."), "stages"))
    problems += _calendar_problems(version.due.calendar, "due.calendar")
    problems += _calendar_problems(version.usage.band_calendar, "usage.band_calendar")
    return problems


def _monthly_problems(version: Version) -> Iterator[Problem]:
    is_electric = version.commodity is Commodity.ELECTRICITY
    if version.adjustments and not is_electric:
        yield Problem(_("Fuel adjustment, relief and levy are for electricity only."), "adjustments")
    if version.tax.prices is TaxInPrices.EXCLUDED and any(plan.at_cost for plan in version.plans):
        yield Problem(_("A price at cost holds its tax already. Choose prices with tax."), "tax.prices")
    names = Counter(surcharge.name for surcharge in version.surcharges)
    sizeless = any(plan.size_unit is None for plan in version.plans)
    for position, surcharge in enumerate(version.surcharges):
        path = f"surcharges.{position}"
        if names[surcharge.name] > 1 or not surcharge.name.strip():
            yield Problem(_("Give each amount a name of its own."), f"{path}.name")
        if surcharge.per is Per.KW and not is_electric:
            yield Problem(_("An amount per kW is for electricity only."), f"{path}.per")
        elif surcharge.per is Per.KW and sizeless and surcharge.deemed_kw is None:
            message = _("A plan has no contract size. Enter how many kW it counts as.")
            yield Problem(message, f"{path}.deemed_kw")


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
