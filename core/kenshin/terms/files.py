"""Terms as a TOML file: the presets, and what one office sends another."""

import re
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
from kenshin.terms.model import Terms

FORMAT = 1


def parse_terms(data: bytes) -> Terms:
    try:
        document = tomllib.loads(data.decode("utf-8-sig"), parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError) as error:
        message = _("This is not a terms file, or it is damaged ({cause}). Export it again.", cause=error)
        raise Refused(message) from error
    if document.pop("format", FORMAT) != FORMAT:
        raise Refused(_("This terms file comes from a newer Kenshin. Update the program to read it."))
    try:
        terms = from_plain(_with_inheritance(document), Terms)
    except msgspec.ValidationError as error:
        cause, _at, path = str(error).partition(" - at ")
        message = _("A setting is unknown, missing or of the wrong kind ({cause}). Correct it.", cause=cause)
        raise Refused(Problem(message, place=re.sub(r"`|\$\.", "", path))) from error
    refuse_any(terms_problems(terms))
    return terms


def _with_inheritance(document: dict[str, Any]) -> dict[str, Any]:
    """A version marked `inherits` takes each section that it leaves out from the version before it."""
    versions = document.get("versions")
    if isinstance(versions, list) and all(isinstance(version, dict) for version in versions):
        for position, version in enumerate(versions):
            if version.pop("inherits", False) and position:
                versions[position] = versions[position - 1] | version
    return document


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
def presets() -> dict[str, Terms]:
    found = (parse_terms(path.read_bytes()) for path in sorted((RESOURCES / "presets").glob("*.toml")))
    return {terms.id: terms for terms in found}
