"""The change log in a clerk's words.

The book logs tables and fields under their stored names. resources/change_log.toml gives the Japanese for
each; in English they read well enough as they are.
"""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from datetime import datetime
from functools import cache
from typing import Any

from msgspec import Struct

from kenshin.base.codec import from_plain
from kenshin.base.i18n import _, language
from kenshin.base.japanese import number
from kenshin.base.resources import RESOURCES
from kenshin.records.change_log import Change
from kenshin.store.book import Book
from kenshin.store.change_log import Criteria, Word, latest_changes, topics_and_users

__all__ = ["Criteria"]

PAGE = 200
_MOST_WORDS = 10
_BRIEF = 6
_PLAIN_NUMBERS = ("id", "invoice", "first_invoice", "last_invoice")


class Glossary(Struct, frozen=True):
    topics: dict[str, str]
    settings: dict[str, str]
    fields: dict[str, str]
    """By the field's name, or by `holder.name` where its meaning depends on what holds it."""
    values: dict[str, str]


class ChangedField(Struct, frozen=True):
    field: str
    old: str
    new: str


class LogLine(Struct, frozen=True):
    id: int
    at: datetime
    user: str
    topic: str
    subject: str
    act: str
    differences: tuple[ChangedField, ...]
    summary: str


class LogPage(Struct, frozen=True):
    lines: list[LogLine]
    has_more: bool


class LogChoices(Struct, frozen=True):
    topics: list[tuple[str, str]]
    """Each as stored, and as it reads."""
    users: list[str]


@cache
def glossary(code: str) -> Glossary:
    if code != "ja":
        return Glossary({}, {}, {}, {})
    return from_plain(tomllib.loads((RESOURCES / "change_log.toml").read_text(encoding="utf-8")), Glossary)


def _named(name: str, words: dict[str, str]) -> str:
    return words.get(name) or name.removeprefix("ledger_").replace("_", " ")


def _spelled(name: str, value: object) -> str:
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, int) and name not in _PLAIN_NUMBERS:
        return number(value)
    if isinstance(value, list):
        return "、".join(_spelled(name, each) for each in value)
    text = "" if value is None else str(value)
    if re.fullmatch(r"[0-9]{4}-[0-9]{2}(-[0-9]{2})?", text):
        return text.replace("-", "/")
    words = glossary(language()).values
    return words.get(f"{name}.{text}") or words.get(text, text)


def _parts(value: object) -> dict[str, object]:
    """What a nested value is made of. A list of plain values counts as one value."""
    if isinstance(value, list) and any(isinstance(each, dict) for each in value):
        return {f"#{position}": each for position, each in enumerate(value, 1)}
    return value if isinstance(value, dict) else {}


def _differences(name: str, label: str, old: object, new: object) -> Iterator[ChangedField]:
    before, after = _parts(old), _parts(new)
    if not before and not after:
        was, now = (_spelled(name, None if value == {} else value) for value in (old, new))
        if was != now:
            yield ChangedField(label, was, now)
        return
    fields, keys = glossary(language()).fields, before | after
    for key in keys:
        if key.startswith("#"):
            inner, word = name, key[1:] if len(keys) > 1 else ""
        elif name == "dials" and len(keys) == 1:
            inner, word = key, ""
        else:
            inner, word = key, fields.get(f"{name}.{key}") or _named(key, fields)
        yield from _differences(inner, f"{label} {word}".strip(), before.get(key), after.get(key))


def _subject(book: Book, change: Change) -> str:
    if change.topic == "settings":
        return _named(change.subject, glossary(language()).settings)
    key, _space, rest = change.subject.partition(" ")
    if change.topic in ("buildings", "rooms") and (building := book.buildings.get(key)):
        return f"{building.name} {rest}".strip()
    row = change.new or change.old or {}
    if change.topic in ("terms", "prices", "terms_versions"):
        terms = book.terms.get(row.get("terms", key))
        return f"{terms.name} {rest}".strip() if terms else change.subject
    if change.topic != "readings":
        whose = row.get("contract") or row.get("customer") or (None if "id" in row else key)
        if contract := book.contracts.get(whose):
            return f"{contract.label} {rest}".strip()
    return change.subject


def _line(book: Book, change: Change) -> LogLine:
    holder = change.topic
    old: Any = change.old
    new: Any = change.new
    if change.topic == "settings":
        holder, old, new = change.subject, old and old["value"], new and new["value"]
    differences = tuple(_differences(holder, "", old, new))
    if change.old and change.new:
        act, briefs = _("Row changed"), [f"{d.field}: {d.old or '—'} → {d.new or '—'}" for d in differences]
    else:
        act, briefs = (
            _("Row recorded") if change.new else _("Row removed"),
            [f"{d.field}: {d.new or d.old}".removeprefix(": ") for d in differences],
        )
    summary = " ／ ".join(briefs[:_BRIEF]).replace("\n", " ") + (" …" if len(briefs) > _BRIEF else "")
    topic = _named(change.topic, glossary(language()).topics)
    return LogLine(
        change.id, change.at, change.user, topic, _subject(book, change), act, differences, summary
    )


def _word(book: Book, typed: str) -> Word:
    """As typed and as the book would hold it. A name also finds what was logged under the number."""
    narrow = unicodedata.normalize("NFKC", typed)
    spellings = {typed, narrow, narrow.upper(), narrow.replace("/", "-"), narrow.replace(",", "") or narrow}
    people = book.contracts.values("number", "name", "kana")
    return Word(spellings, [number for number, name, kana in people if typed in name or narrow in kana])


def read_log(book: Book, criteria: Criteria, text: str = "", before: int | None = None) -> LogPage:
    """The newest changes that match, or those `before` the last line of an earlier page."""
    words = [_word(book, typed) for typed in text.split()[:_MOST_WORDS]]
    changes = latest_changes(book, criteria, words, PAGE + 1, before)
    return LogPage([_line(book, change) for change in changes[:PAGE]], len(changes) > PAGE)


def log_choices(book: Book) -> LogChoices:
    """What there is to filter by."""
    pairs, words = topics_and_users(book), glossary(language()).topics
    present = {topic for topic, _user in pairs}
    ordered = [*(topic for topic in words if topic in present), *sorted(present - words.keys())]
    return LogChoices([(topic, _named(topic, words)) for topic in ordered], sorted({u for _t, u in pairs}))
