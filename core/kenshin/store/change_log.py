"""Searching the change log, a page at a time."""

import re
from collections.abc import Collection
from datetime import date

from msgspec import Struct

from kenshin.base.codec import to_json
from kenshin.records.change_log import Change
from kenshin.store.book import Book

_LONGEST_WORD = 1000


class Criteria(Struct, frozen=True, kw_only=True):
    """What is left empty matches everything."""

    first: date | None = None
    last: date | None = None
    topic: str | None = None
    user: str | None = None


class Word(Struct, frozen=True):
    """Found in a change that holds any of its `spellings`, or is about one of its `subjects`."""

    spellings: Collection[str]
    subjects: Collection[str] = ()


def _anywhere(text: str) -> str:
    """A pattern, since GLOB finds a text in half the time that `instr` takes. SQLite limits its length."""
    return "*{}*".format(re.sub(r"[*?\[]", r"[\g<0>]", text[:_LONGEST_WORD]))


def latest_changes(
    book: Book, criteria: Criteria, words: Collection[Word], limit: int, before: int | None = None
) -> list[Change]:
    """Newest first. `before` is the id of the last change on the previous page."""
    bounds = {
        "at >= ?": criteria.first and criteria.first.isoformat(),
        "at <= ?": criteria.last and f"{criteria.last}T24",
        "topic = ?": criteria.topic,
        "user = ?": criteria.user,
        "id < ?": before,
    }
    tests = [test for test, value in bounds.items() if value is not None]
    values: list[object] = [value for value in bounds.values() if value is not None]
    for word in words:
        holds = ["subject GLOB ? OR old GLOB ? OR new GLOB ?"] * len(word.spellings)
        tests.append(f"({' OR '.join([*holds, 'subject IN (SELECT value FROM json_each(?))'])})")
        values += [_anywhere(spelling) for spelling in word.spellings for _column in range(3)]
        values.append(to_json(list(word.subjects)).decode())
    condition = " AND ".join(tests) or "1"
    return book.change_log.select(f"WHERE {condition} ORDER BY id DESC LIMIT ?", [*values, limit])


def topics_and_users(book: Book) -> list[tuple[str, str]]:
    rows = book.connection.fetch("SELECT DISTINCT topic, user FROM changes")
    return [(topic, user) for topic, user in rows]
