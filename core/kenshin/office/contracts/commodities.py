"""What follows from a contract's terms and neighbours: its commodity, and the months in which it is read."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.metering.cycles import reading_months
from kenshin.metering.supply import ReadingMonths
from kenshin.office.terms.library import adopt, all_terms
from kenshin.rating.bill import LineKind
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity, charges_name


def commodities_in_use(book: Book, building: str | None = None) -> list[Commodity]:
    """Of one building's contracts, or of all. Electricity first, and alone in a book without contracts."""
    pairs = book.contracts.remembered(
        "commodities", lambda: set(book.contracts.values("building", "commodity"))
    )
    used = {commodity for code, commodity in pairs if building in (None, code)}
    return [commodity for commodity in Commodity if commodity in used] or [Commodity.ELECTRICITY]


def charges_of(book: Book, customer: Contract) -> str:
    """What a customer's invoices bill, as a letter names it: 電気料金, or 電気・水道料金等."""
    contracts = [customer, *book.contracts.where(payer=customer.number)]
    others = book.extras.count(contract=[each.number for each in contracts], kind=LineKind.EXTRA)
    return charges_name(each.commodity for each in contracts) + ("等" if others else "")


def completed(book: Book, contracts: Sequence[Contract]) -> list[Contract]:
    """Ready to be checked and stored. A preset that one of them names is copied into the book."""
    own = {name: adopt(book, name).id for name in {contract.terms for contract in contracts} if name}
    terms, buildings = all_terms(book), book.buildings.by_key()
    rounds = _rounds(book, contracts) if any(contract.interval > 1 for contract in contracts) else {}

    def complete(contract: Contract) -> Contract:
        if contract.building not in buildings:
            return contract
        id_ = own.get(contract.terms or "")
        commodity = terms[id_ or buildings[contract.building].terms].commodity
        months = contract.reading_months if contract.interval > 1 else None
        if contract.interval > 1 and not (months or contract.billed_from):
            months = rounds.get((contract.building, contract.meters[0].number))
            months = months or rounds.get((contract.building, id_))
        return replace(contract, terms=id_, commodity=commodity, reading_months=months)

    return [complete(contract) for contract in contracts]


def _rounds(book: Book, more: Sequence[Contract]) -> dict[tuple[str, str | None], ReadingMonths]:
    """A newcomer is read when the meter has been so far, or else with the others on those terms."""
    buildings = book.buildings.by_key()
    anchored = [contract for contract in more if contract.billed_from or contract.reading_months]
    return {
        (contract.building, key): reading_months(contract, buildings[contract.building].schedule)
        for contract in [*anchored, *book.contracts.by_key().values()]
        if contract.interval > 1 and contract.building in buildings
        for key in (contract.terms, contract.meters[-1].number)
    }


def billed_change_problems(book: Book, old: Contract, new: Contract) -> Iterator[Problem]:
    """What would cut the billed months differently, or put their usage in another unit."""
    schedule = book.buildings.by_key()[old.building].schedule
    fixed = {
        "terms": old.commodity is not new.commodity,
        "interval": old.interval != new.interval,
        "reading_months": old.interval == new.interval > 1
        and reading_months(old, schedule) is not reading_months(new, schedule),
    }
    if any(fixed.values()) and book.billed.count(contract=old.number):
        message = _(
            "This contract has invoices, so what it meters and when it is read are fixed. "
            "Cancel them first, or end it and register a new one."
        )
        yield from (Problem(message, field) for field, changes in fixed.items() if changes)
