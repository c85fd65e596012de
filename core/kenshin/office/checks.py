"""Checks that many tasks share: printable text, reasons, amounts and days."""

from collections.abc import Iterator

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.documents.glyphs import unprintable


def text_problems(**fields: str) -> Iterator[Problem]:
    for field, text in fields.items():
        if missing := unprintable(text):
            message = _(
                "{characters} cannot be printed. Use another character in its place.", characters=missing
            )
            yield Problem(message, field)


def reason_problems(reason: str) -> Iterator[Problem]:
    if not reason.strip():
        yield Problem(_("Enter the reason. It stays on record."), "reason")
    yield from text_problems(reason=reason)
