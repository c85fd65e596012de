"""Adding, changing and removing terms and their versions."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from itertools import pairwise

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.periods import DAY, Month, Period
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.metering.pieces import version_for
from kenshin.metering.schedule import Schedule
from kenshin.office.checks import text_problems
from kenshin.office.rechecks import contracts_on, recheck
from kenshin.office.terms.library import all_terms, store_terms, terms_of, versions_in_force
from kenshin.records.billing import StoredVersion, TermsName
from kenshin.records.customers import Building
from kenshin.store.book import Book
from kenshin.store.table import Span
from kenshin.terms.checks import succession_problems, version_problems
from kenshin.terms.eligibility import plan_problems
from kenshin.terms.files import presets
from kenshin.terms.model import Terms, Version
from kenshin.terms.shipped import without_outdated_note

_MOST_NAMED = 10


def buildings_on(book: Book, terms: str) -> list[Building]:
    """Those in which these terms govern some month, past or future."""
    codes = {contract.building for contract in contracts_on(book, terms)}
    return [b for b in book.buildings.by_key().values() if b.code in codes or b.is_ever_on(terms)]


def name_problems(book: Book, name: str, own_id: str | None = None) -> Iterator[Problem]:
    """A table names terms by either id or name, so a name must not be taken as either."""
    others = [terms for terms in all_terms(book).values() if terms.id != own_id]
    taken = {key for terms in others for key in (terms.id, terms.name)} | (presets().keys() - {own_id})
    if not name.strip():
        yield Problem(_("Enter a name for the terms."), "name")
    elif name in taken:
        yield Problem(_("Other terms are already called “{name}”. Choose another name.", name=name), "name")
    yield from text_problems(name=name)


def create_terms(book: Book, name: str, versions: tuple[Version, ...], checked: bool = False) -> Terms:
    """The first name stays as the id, so that files sent later still find these terms."""
    refuse_any([*name_problems(book, name), *(p for version in versions for p in version_problems(version))])
    terms = Terms(name, name, versions)
    with book.transaction():
        store_terms(book, terms)
        for row in versions_in_force(book, name) if checked else ():
            mark_checked(book, row.id)
    return terms


def rename_terms(book: Book, id_: str, name: str) -> None:
    refuse_any(name_problems(book, name, id_))
    with book.transaction():
        book.terms.save(TermsName(id_, name))


def remove_terms(book: Book, id_: str) -> None:
    with book.transaction():
        if buildings := buildings_on(book, id_):
            names = "、".join(building.name for building in buildings)
            raise Refused(_("These terms cannot be removed while buildings use them: {names}.", names=names))
        versions = book.terms_versions.where(terms=id_)
        if any(row.used for row in versions):
            raise Refused(_("Invoices were priced with these terms, so they stay on record."))
        book.prices.remove(*book.prices.where(terms=id_))
        book.terms_versions.remove(*versions)
        book.terms.remove(book.terms.by_key()[id_])


def add_version(book: Book, terms: str, version: Version) -> StoredVersion:
    """A revision, from a date that no version has yet."""
    with changing(book, terms):
        _check(book, terms, version, None)
        return put_version(book, terms, version, checked=True)


def change_version(book: Book, id_: int, version: Version) -> StoredVersion:
    """One that invoices have used stays on record, and `version` supersedes it on the same date."""
    stored: StoredVersion = book.terms_versions.by_key()[id_]
    with changing(book, stored.terms):
        _check(book, stored.terms, version, stored.version.effective)
        version = without_outdated_note(stored.version, version)
        if version.effective == stored.version.effective:
            return put_version(book, stored.terms, version, checked=stored.checked)
        if stored.used:
            message = _("Invoices were priced with this version, so its date cannot change.")
            raise Refused(Problem(message, "effective"))
        moved = replace(stored, version=version)
        book.terms_versions.save(moved)
        return moved


def put_version(book: Book, terms: str, version: Version, *, checked: bool) -> StoredVersion:
    """Within `changing`: make `version` the one in force from its date."""
    same_day = (row for row in versions_in_force(book, terms) if row.version.effective == version.effective)
    old = next(same_day, None)
    if old and old.version == version:
        return old
    version = without_outdated_note(old.version, version) if old else version
    id_ = old.id if old and not old.used else book.terms_versions.next_id()
    row = StoredVersion(id=id_, terms=terms, version=version, checked=checked)
    book.terms_versions.save(row)
    return row


def _check(book: Book, terms: str, version: Version, own_date: date | None) -> None:
    problems = version_problems(version)
    if version.effective != own_date and any(
        v.effective == version.effective for v in terms_of(book, terms).versions
    ):
        problems.append(
            Problem(
                _("Another version starts on this day. Choose another day, or edit that one."), "effective"
            )
        )
    refuse_any(problems)


def remove_version(book: Book, id_: int) -> None:
    """If it superseded another, that one is in force again."""
    stored = book.terms_versions.by_key()[id_]
    with changing(book, stored.terms):
        if stored.used:
            raise Refused(_("Invoices were priced with this version, so it stays on record."))
        if book.terms_versions.count(terms=stored.terms) == 1:
            raise Refused(_("This is the only version. Remove the terms instead."))
        book.terms_versions.remove(stored)


def mark_checked(book: Book, id_: int) -> None:
    with book.transaction():
        book.terms_versions.save(replace(book.terms_versions.by_key()[id_], checked=True))


@contextmanager
def changing(book: Book, id_: str) -> Iterator[None]:
    """A transaction that strands no contract, and has the invoices that it touches worked out again."""
    with book.transaction():
        before = terms_of(book, id_)
        yield
        after = terms_of(book, id_)
        old, new = ({version.effective: version for version in t.versions} for t in (before, after))
        if old == new:
            return
        refuse_any(succession_problems(after))
        if after.commodity is not before.commodity and buildings_on(book, id_):
            message = _(
                "Buildings use these terms, so what they price cannot change. Add other terms for this."
            )
            raise Refused(Problem(message, "commodity"))
        _refuse_stranding(book, before, after)
        if changed := [day for day in old | new if _reprices(old.get(day), new.get(day))]:
            _recheck_from(book, id_, min(changed))


def _reprices(old: Version | None, new: Version | None) -> bool:
    """No invoice can rest on a note, or on a plan that had no prices."""
    if old is None or new is None:
        return True
    awaited = {plan.name for plan in old.plans if plan.awaits_prices}
    before, after = (
        replace(each, note="", plans=tuple(plan for plan in each.plans if plan.name not in awaited))
        for each in (old, new)
    )
    return before != after


def _recheck_from(book: Book, terms: str, day: date) -> None:
    codes = [building.code for building in buildings_on(book, terms)]
    own = {contract.number for contract in contracts_on(book, terms)}
    rows = book.billed.values(
        "contract", "month", building=codes, month=Span(Month.of(day).plus(-1)), end=Span(day + DAY)
    )
    recheck(
        book, {number: Month.parse(month) for number, month in sorted(rows, reverse=True) if number in own}
    )


def _refuse_stranding(book: Book, before: Terms, after: Terms) -> None:
    known = _misfits(book, before)
    stranded = [problem for key, problem in _misfits(book, after).items() if key not in known]
    if stranded:
        message = _(
            "Contracts whose plan or size would be gone: {count}. "
            "Keep the plan and its sizes, or change those contracts first.",
            count=len(stranded),
        )
        raise Refused(message, *stranded[:_MOST_NAMED])


def _misfits(book: Book, terms: Terms) -> dict[tuple[str, date], Problem]:
    """By customer number and start, each service that some version of `terms` cannot price."""
    buildings, found = book.buildings.by_key(), {}
    for contract in contracts_on(book, terms.id):
        building = buildings[contract.building]
        edges = [
            *(max(service.start, contract.first_day) for service in contract.services),
            contract.life.end,
        ]
        for service, (start, end) in zip(contract.services, pairwise(edges), strict=True):
            if contract.terms_on(building, start) != terms.id:
                continue
            for version in _versions_over(terms, Period(start, end), building.schedule, contract.life.end):
                if problems := plan_problems(version, service.plan, service.size, service.prices):
                    place = f"{contract.label}（{service.plan} {service.size or ''}".strip() + "）"
                    found[contract.number, service.start] = Problem(problems[0].message, place=place)
    return found


def _versions_over(terms: Terms, days: Period, schedule: Schedule, contract_end: date) -> list[Version]:
    if days.days <= 0:
        return []
    versions = [terms.on(days.start), *(version for version in terms.versions if version.effective in days)]
    if days.end < contract_end:
        # A revision later in the same period can reach back over the days before a change of plan.
        month = schedule.month_covering(days.last_day)
        period = Period(schedule.closing(month.plus(-1)), min(schedule.closing(month), contract_end))
        with suppress(Refused):
            versions.append(version_for(terms, period, days.last_day))
    return versions
