"""Supply terms and monthly prices."""

from kenshin.office.door.part import Part, task
from kenshin.office.pricing.comparison import (
    Effect,
    PlanComparison,
    PlanCost,
    Revision,
    buildings_under,
    compare_plans,
    effect_totals,
    percent_change,
    revision_effects,
)
from kenshin.office.terms.awaited import AwaitedPlan, awaited_plan, price_plan
from kenshin.office.terms.doubts import price_doubts
from kenshin.office.terms.editing import (
    add_version,
    change_version,
    create_terms,
    mark_checked,
    name_problems,
    remove_terms,
    remove_version,
    rename_terms,
)
from kenshin.office.terms.exchange import (
    SUFFIX,
    Arrival,
    Incoming,
    IncomingVersion,
    export_terms,
    import_terms,
    read_terms,
    take_in_terms,
)
from kenshin.office.terms.library import available_terms, outgrown_presets
from kenshin.office.terms.months import (
    MonthPrices,
    Quoted,
    month_prices,
    price_history,
    priced_with,
)
from kenshin.office.terms.national import (
    is_edited,
    next_levy_year,
    remove_tax_rate,
    restore_month,
    save_levy,
    save_relief,
)
from kenshin.office.terms.overview import (
    ListedPrice,
    VersionRow,
    VersionStanding,
    listed_prices,
    version_rows,
)
from kenshin.office.terms.prices import (
    national_table,
    price_problems,
    save_national_prices,
    save_prices,
    save_tax_rate,
    surcharge_key,
    tax_percent,
    tax_rates,
)
from kenshin.office.terms.relief import relief_reach, switch_relief

__all__ = [
    "SUFFIX",
    "Arrival",
    "AwaitedPlan",
    "Effect",
    "Incoming",
    "IncomingVersion",
    "ListedPrice",
    "MonthPrices",
    "PlanComparison",
    "PlanCost",
    "Quoted",
    "Revision",
    "VersionRow",
    "VersionStanding",
    "effect_totals",
    "is_edited",
    "listed_prices",
    "percent_change",
    "price_problems",
    "surcharge_key",
]


class TermsTasks(Part):
    compare_plans = task(compare_plans)
    buildings_under = task(buildings_under)
    revision_effects = task(revision_effects)
    name_problems = task(name_problems)
    create_terms = task(create_terms)
    rename_terms = task(rename_terms)
    remove_terms = task(remove_terms)
    add_version = task(add_version)
    change_version = task(change_version)
    remove_version = task(remove_version)
    mark_checked = task(mark_checked)
    export_terms = task(export_terms)
    read_terms = task(read_terms)
    import_terms = task(import_terms)
    take_in = task(take_in_terms)
    available_terms = task(available_terms)
    outgrown_presets = task(outgrown_presets)
    tax_percent = task(tax_percent)
    month_prices = task(month_prices)
    price_doubts = task(price_doubts)
    priced_with = task(priced_with)
    price_history = task(price_history)
    awaited_plan = task(awaited_plan)
    price_plan = task(price_plan)
    relief_reach = task(relief_reach)
    switch_relief = task(switch_relief)
    next_levy_year = task(next_levy_year)
    save_levy = task(save_levy)
    save_relief = task(save_relief)
    restore_month = task(restore_month)
    remove_tax_rate = task(remove_tax_rate)
    version_rows = task(version_rows)
    national_table = task(national_table)
    tax_rates = task(tax_rates)
    save_prices = task(save_prices)
    save_national_prices = task(save_national_prices)
    save_tax_rate = task(save_tax_rate)
