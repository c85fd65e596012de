"""Terms to and from a file, so that an office can be sent new prices."""

from collections.abc import Iterator
from enum import StrEnum
from os import PathLike
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.files import read_bytes, write_bytes
from kenshin.base.problems import Problem, refuse_any
from kenshin.office.checks import text_problems
from kenshin.office.terms.editing import changing, name_problems, put_version
from kenshin.office.terms.library import all_terms, store_terms, terms_of, versions_in_force
from kenshin.store.book import Book
from kenshin.terms.checks import version_warnings
from kenshin.terms.files import parse_terms, spell_terms
from kenshin.terms.model import Terms, Version

SUFFIX = ".toml"
_LARGEST_MB = 1


class Arrival(StrEnum):
    ADDS = "adds"
    REPLACES = "replaces"
    SUPERSEDES = "supersedes"
    """It takes the place of a version that invoices have used."""
    SAME = "same"


class IncomingVersion(Struct, frozen=True):
    version: Version
    arrival: Arrival
    plans: tuple[str, ...] = ()
    """The plans that differ from those now in force on its date."""
    rules_differ: bool = False


class Incoming(Struct, frozen=True):
    terms: Terms
    known_as: str | None
    """The name under which the book already holds these terms."""
    versions: tuple[IncomingVersion, ...]

    @property
    def changed(self) -> int:
        return sum(each.arrival is not Arrival.SAME for each in self.versions)

    @property
    def changes_anything(self) -> bool:
        return self.changed > 0

    @property
    def warnings(self) -> list[Problem]:
        return [
            replace(warning, place=str(version.effective))
            for version in self.terms.versions
            for warning in version_warnings(version)
        ]


def export_terms(book: Book, id_: str, path: Path) -> None:
    write_bytes(path, spell_terms(terms_of(book, id_)))


def read_terms(book: Book, path: Path) -> Incoming:
    """What the file would do to the book. Nothing is saved."""
    terms = parse_terms(read_bytes(path, _LARGEST_MB))
    refuse_any(_unprintable(terms))
    own = all_terms(book).get(terms.id)
    if own is None:
        refuse_any(name_problems(book, terms.name, terms.id))
        added = (
            IncomingVersion(v, Arrival.ADDS, tuple(plan.name for plan in v.plans)) for v in terms.versions
        )
        return Incoming(terms, None, tuple(added))
    used = {row.version.effective for row in versions_in_force(book, own.id) if row.used}
    compared = (
        _compared(version, own.on(version.effective), version.effective in used) for version in terms.versions
    )
    return Incoming(terms, own.name, tuple(compared))


def _unprintable(terms: Terms) -> Iterator[Problem]:
    for version in terms.versions:
        texts = [*version.clauses.values()]
        texts += (text for surcharge in version.surcharges for text in (surcharge.name, surcharge.clause))
        for plan in version.plans:
            texts += (plan.name, plan.clause, *(band.name for band in plan.bands))
        for text in texts:
            yield from (
                replace(problem, place=f"{version.effective} {text}") for problem in text_problems(text=text)
            )


def _compared(new: Version, old: Version, used: bool) -> IncomingVersion:
    if new == old:
        return IncomingVersion(new, Arrival.SAME)
    arrival = (
        Arrival.ADDS if new.effective != old.effective else Arrival.SUPERSEDES if used else Arrival.REPLACES
    )
    names = dict.fromkeys(plan.name for plan in (*new.plans, *old.plans))
    plans = tuple(name for name in names if new.plan(name) != old.plan(name))
    return IncomingVersion(
        new, arrival, plans, replace(new, effective=old.effective, plans=old.plans, note=old.note) != old
    )


def import_terms(book: Book, terms: Terms) -> None:
    """Versions that the file does not mention stay."""
    if terms.id not in all_terms(book):
        store_terms(book, terms)
        return
    with changing(book, terms.id):
        for version in terms.versions:
            put_version(book, terms.id, version, checked=False)


def take_in_terms(book: Book, path: str | PathLike[str]) -> Incoming:
    """Read a file and save it, with no look in between."""
    incoming = read_terms(book, Path(path))
    import_terms(book, incoming.terms)
    return incoming
