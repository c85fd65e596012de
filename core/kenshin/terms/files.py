"""Terms as a TOML file: the presets, and what one office sends another."""

import tomllib
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any

import msgspec

from kenshin.base.codec import from_plain, to_plain
from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.base.resources import RESOURCES
from kenshin.terms.checks import terms_problems
from kenshin.terms.misfits import misfit
from kenshin.terms.model import Terms

FORMAT = 1
PRESETS = RESOURCES / "presets"


def parse_terms(data: bytes) -> Terms:
    return terms_from(parse_document(data))


def parse_document(data: bytes) -> dict[str, Any]:
    """A terms file as plain values, with all that its versions take from a base or inherit filled in."""
    try:
        document = tomllib.loads(data.decode("utf-8-sig"), parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError) as error:
        message = _("This is not a terms file, or it is damaged ({cause}). Export it again.", cause=error)
        raise Refused(message) from error
    if document.pop("format", FORMAT) != FORMAT:
        raise Refused(_("This terms file comes from a newer Kenshin. Update the program to read it."))
    base = _base(document.pop("base")) if "base" in document else {}
    versions = _tables(document.get("versions"))
    for position, version in enumerate(versions):
        inherited = versions[position - 1] if version.pop("inherits", False) and position else base
        versions[position] = inherited | version
    return document


def _base(name: object) -> dict[str, Any]:
    """The sections that several presets share."""
    for path in (PRESETS / "bases").glob("*.toml"):
        if path.stem == name:
            return tomllib.loads(path.read_text(encoding="utf-8"), parse_float=Decimal)
    raise Refused(Problem(_("There are no shared rules “{name}”. Correct it.", name=name), place="base"))


def _tables(value: object) -> list[dict[str, Any]]:
    """Anything else is refused, with its place, when the document becomes terms."""
    return value if isinstance(value, list) and all(isinstance(each, dict) for each in value) else []


def terms_from(document: dict[str, Any]) -> Terms:
    """`area` and a version's `sources` describe a preset as it is shipped, so they never get into a book."""
    document = {key: value for key, value in document.items() if key != "area"}
    if versions := _tables(document.get("versions")):
        document = document | {"versions": [{k: v[k] for k in v if k != "sources"} for v in versions]}
    try:
        terms = from_plain(document, Terms)
    except msgspec.ValidationError as error:
        raise Refused(misfit(error, Terms)) from error
    refuse_any(terms_problems(terms))
    return terms


def spell_terms(terms: Terms) -> bytes:
    import tomli_w

    document = _without_empty(to_plain(terms, keep=(Decimal, date)))
    return tomli_w.dumps({"format": FORMAT} | document).encode("utf-8")


def _without_empty(value: Any) -> Any:
    """TOML has no null. Every optional setting defaults to empty, so leaving it out says the same."""
    if isinstance(value, dict):
        return {key: _without_empty(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [_without_empty(item) for item in value]
    return value


@cache
def preset_documents() -> list[dict[str, Any]]:
    return [parse_document(path.read_bytes()) for path in sorted(PRESETS.glob("*.toml"))]


@cache
def presets() -> dict[str, Terms]:
    return {terms.id: terms for terms in map(terms_from, preset_documents())}
