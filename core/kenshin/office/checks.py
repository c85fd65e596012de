"""Checks that many tasks share: printable text, reasons, amounts and days."""

from collections.abc import Iterator
from datetime import date

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.documents.glyphs import unprintable
from kenshin.store.book import Book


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


def refuse_unless_positive(amount: int) -> None:
    if amount <= 0:
        raise Refused(Problem(_("Enter an amount of 1 yen or more."), "amount"))


def refuse_future(book: Book, day: date) -> None:
    if day > book.today():
        raise Refused(Problem(_("{day} has not come yet. Enter today or an earlier day.", day=day), "day"))
