"""Checks that many tasks share: printable text, reasons, amounts and days."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from kenshin.base.i18n import _
from kenshin.base.japanese import number
from kenshin.base.problems import Problem, Refused
from kenshin.documents.glyphs import unprintable
from kenshin.store.book import Book

_FURTHEST_DAYS = 550
_NEARLY_TENFOLD = 8


def text_problems(**fields: str) -> Iterator[Problem]:
    for field, text in fields.items():
        if missing := unprintable(text):
            message = _(
                "{characters} cannot be printed. Use another character in its place.", characters=missing
            )
            yield Problem(message, field)


def lost_characters(**fields: str) -> Iterator[Problem]:
    """Saving as CSV turns a rare character into ?."""
    for field, text in fields.items():
        if "?" in text or "〓" in text:
            message = _(
                "“{text}” seems to have lost a character, as happens when Excel saves a CSV file. "
                "Correct it, or import the workbook itself.",
                text=text,
            )
            yield Problem(message, field)


def reason_problems(reason: str) -> Iterator[Problem]:
    if not reason.strip():
        yield Problem(_("Enter the reason. It stays on record."), "reason")
    yield from text_problems(reason=reason)


def refuse_unless_positive(amount: int) -> None:
    if amount <= 0:
        raise Refused(Problem(_("Enter an amount of 1 yen or more."), "amount"))


def digit_slips(figure: Decimal | int, usual: Decimal | int, field: str) -> Iterator[Problem]:
    """For a figure that moves with the seasons, though never by a digit."""
    if 0 < min(figure, usual) * _NEARLY_TENFOLD <= max(figure, usual):
        yield slipped_digit(figure, usual, field)


def slipped_digit(figure: Decimal | int, usual: Decimal | int, field: str) -> Problem:
    message = _(
        "{figure} is off by a digit from the usual {usual}. Check its decimal point.",
        figure=number(Decimal(figure)),
        usual=number(Decimal(usual)),
    )
    return Problem(message, field)


def far_ahead(today: date, day: date, field: str) -> Iterator[Problem]:
    """For what may be entered ahead of time, though hardly by years."""
    if (day - today).days > _FURTHEST_DAYS:
        yield Problem(_("{day} is far ahead. Check the year.", day=day), field)


def refuse_future(book: Book, day: date) -> None:
    if day > book.today():
        raise Refused(Problem(_("{day} has not come yet. Enter today or an earlier day.", day=day), "day"))
