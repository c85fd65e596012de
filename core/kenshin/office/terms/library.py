"""The terms that a book holds. They are copies, so an upgrade never reprices the past."""

from collections.abc import Iterable
from datetime import date

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused
from kenshin.rating.reductions import Reduction
from kenshin.records.billing import StoredVersion, TermsName
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.terms.model import Terms, Version


def versions_in_force(book: Book, terms: str) -> list[StoredVersion]:
    """Oldest first. Of two with one date, the one stored later."""
    rows = book.terms_versions.by_key().values()
    by_date = {row.version.effective: row for row in rows if row.terms == terms}
    return [by_date[day] for day in sorted(by_date)]


def all_terms(book: Book) -> dict[str, Terms]:
    def versions() -> dict[str, tuple[Version, ...]]:
        ids = {row.terms for row in book.terms_versions.by_key().values()}
        return {id_: tuple(row.version for row in versions_in_force(book, id_)) for id_ in ids}

    found = book.terms_versions.remembered("versions", versions)
    return {id_: Terms(id_, row.name, found[id_]) for id_, row in book.terms.by_key().items()}


def terms_of(book: Book, id_: str) -> Terms:
    return all_terms(book)[id_]


def governing_terms(book: Book, contract: Contract, month: Month) -> Terms:
    """Those of a billing month: the contract's own, or else its building's."""
    return terms_of(book, contract.terms_in(book.buildings.by_key()[contract.building], month))


def governing_version(book: Book, contract: Contract, day: date) -> Version:
    return terms_of(book, contract.terms_on(book.buildings.by_key()[contract.building], day)).on(day)


def reduction_of(book: Book, contract: Contract, month: Month) -> Reduction | None:
    """A building's reduction is off what its own terms price, and not off the water beside it."""
    building = book.buildings.by_key()[contract.building]
    reduction = building.reduction_in(month)
    if (
        reduction
        and contract.terms
        and terms_of(book, building.terms_in(month)).commodity is not contract.commodity
    ):
        return None
    return reduction


def terms_by_building(book: Book, month: Month) -> dict[str, list[str]]:
    """For each building, its own terms in `month`, and then those of its contracts that have others."""

    def with_own_terms() -> list[Contract]:
        return book.contracts.where(terms=list(book.terms.by_key()))

    buildings = book.buildings.by_key()
    found = {code: {building.terms_in(month): None} for code, building in buildings.items()}
    for contract in book.contracts.remembered("with_own_terms", with_own_terms):
        if contract.life.end > month.plus(-1).day(1):
            found[contract.building][contract.terms_in(buildings[contract.building], month)] = None
    return {code: list(ids) for code, ids in found.items()}


def terms_in_use(book: Book, month: Month) -> set[str]:
    return {id_ for ids in terms_by_building(book, month).values() for id_ in ids}


def _presets() -> dict[str, Terms]:
    from kenshin.terms.files import presets  # the first screen starts sooner without the TOML reader

    return presets()


def available_terms(book: Book) -> dict[str, Terms]:
    """The book's own, then the presets that it has not copied yet."""
    own = all_terms(book)
    return own | {id_: preset for id_, preset in _presets().items() if id_ not in own}


def outgrown_presets(book: Book) -> list[Terms]:
    """Those of which the book's copy differs, since it was edited or came from an earlier Kenshin."""
    own = all_terms(book)
    return [
        preset for id_, preset in _presets().items() if id_ in own and own[id_].versions != preset.versions
    ]


def find_terms(book: Book, wanted: str) -> Terms:
    """The book's terms or the preset of that id or name."""
    if own := all_terms(book).get(wanted):
        return own
    choices = available_terms(book)
    terms = choices.get(wanted) or next((t for t in choices.values() if t.name == wanted), None)
    if terms is None:
        message = _(
            "There are no terms “{terms}”. Choose one of: {ids}.", terms=wanted, ids="、".join(choices)
        )
        raise Refused(Problem(message, "terms"))
    return terms


def adopt(book: Book, wanted: str) -> Terms:
    """First use copies a preset into the book."""
    terms = find_terms(book, wanted)
    if terms.id not in book.terms.by_key():
        store_terms(book, terms)
    return terms


def store_terms(book: Book, terms: Terms) -> None:
    with book.transaction():
        book.terms.save(TermsName(terms.id, terms.name))
        rows = enumerate(terms.versions, book.terms_versions.next_id())
        book.terms_versions.save(*(StoredVersion(id=i, terms=terms.id, version=v) for i, v in rows))


def freeze(book: Book, used: Iterable[tuple[str, Version]]) -> None:
    """Mark the versions that invoices were priced with."""
    dates = {(terms, version.effective) for terms, version in used}
    rows = (row for terms in {terms for terms, _day in dates} for row in versions_in_force(book, terms))
    fresh = [row for row in rows if not row.used and (row.terms, row.version.effective) in dates]
    if fresh:
        book.terms_versions.put([replace(row, used=True) for row in fresh])
