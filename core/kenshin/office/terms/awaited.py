"""Plans that came without prices, and ask for them once a contract is to be billed."""

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.periods import Month
from kenshin.office.terms.editing import change_version
from kenshin.office.terms.library import governing_terms, versions_in_force
from kenshin.records.billing import StoredVersion
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.terms.plans import Plan


class AwaitedPlan(Struct, frozen=True):
    terms: str
    """By name."""
    stored: StoredVersion
    plan: Plan


def awaited_plan(book: Book, contract: Contract, month: Month) -> AwaitedPlan | None:
    """The plan whose missing prices hold up a contract's billing month."""
    terms = governing_terms(book, contract, month)
    period = book.buildings.by_key()[contract.building].schedule.period(month)
    rows = {row.version.effective: row for row in versions_in_force(book, terms.id)}
    for day in (min(period.last_day, contract.life.last_day), period.start):
        version = terms.on(day)
        for service in reversed(contract.services):
            if (plan := version.plan(service.plan)) and plan.awaits_prices:
                return AwaitedPlan(terms.name, rows[version.effective], plan)
    return None


def price_plan(book: Book, awaited: AwaitedPlan, priced: Plan) -> None:
    version, priced = awaited.stored.version, replace(priced, awaits_prices=False)
    plans = tuple(priced if plan.name == priced.name else plan for plan in version.plans)
    change_version(book, awaited.stored.id, replace(version, plans=plans))
