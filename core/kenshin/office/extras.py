"""The clerk's own lines and exceptions."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.formats.journals import account_name_problems
from kenshin.office.checks import reason_problems, text_problems
from kenshin.rating.bill import LineKind
from kenshin.receivables.differences import NOTHING, Charge, Waiver
from kenshin.records.billing import Extra, Override
from kenshin.records.corrections import Forgiven, Waived
from kenshin.store.book import Book

NEW = 0
"""The id of an `Extra` that is not saved yet."""


def extra_problems(extra: Extra) -> Iterator[Problem]:
    if not extra.label.strip():
        yield Problem(_("Enter what the line is for. It is printed on the invoice."), "label")
    if not extra.amount:
        yield Problem(_("Enter an amount other than 0. A minus sign makes it a credit."), "amount")
    if extra.first and extra.last and extra.last < extra.first:
        yield Problem(_("The last month is before the first. Correct one of them."), "last")
    yield from text_problems(label=extra.label, working=extra.working)
    if extra.account:
        yield from account_name_problems(account=extra.account)
    # A charge says on the invoice what it is for. Money given away needs more.
    if extra.reason or extra.amount < 0 or extra.kind is not LineKind.EXTRA:
        yield from reason_problems(extra.reason)


def _refuse_if_issued(book: Book, extra: Extra) -> None:
    if (stored := book.extras.get(extra.id)) and stored.invoice:
        raise Refused(
            _("This line is on an issued invoice. To undo it, add a line with the opposite amount.")
        )
    if stored and stored.is_difference:
        raise Refused(_("A correction made this line. Correct the reading or the price that it comes from."))


def save_extras(book: Book, *extras: Extra) -> None:
    for extra in extras:
        refuse_any(extra_problems(extra))
    with book.transaction():
        for extra in extras:
            _refuse_if_issued(book, extra)
        add_extras(book, [extra for extra in extras if extra.id == NEW])
        book.extras.save(*(extra for extra in extras if extra.id != NEW))


def add_extras(book: Book, extras: Sequence[Extra]) -> None:
    """For a task that has worked the lines out itself."""
    book.extras.save(*(replace(extra, id=i) for i, extra in enumerate(extras, book.extras.next_id())))


def remove_extra(book: Book, extra: Extra) -> None:
    with book.transaction():
        _refuse_if_issued(book, extra)
        book.extras.remove(extra)
        if extra.is_rebilling_fee:
            # Otherwise it would come back when its invoice is cancelled and billed again.
            waiver, id_ = Waiver(NOTHING, Charge(extra.amount)), book.forgiven.next_id()
            book.forgiven.add(
                [
                    Forgiven(
                        id=id_, contract=extra.contract, month=extra.about, subject=Waived.FEE, waiver=waiver
                    )
                ]
            )


def save_override(book: Book, override: Override) -> None:
    refuse_any(reason_problems(override.reason))
    if override.obligation and override.due and override.due < override.obligation:
        raise Refused(Problem(_("The due date is before the obligation date. Correct one of them."), "due"))
    with book.transaction():
        book.overrides.save(override)


def remove_override(book: Book, override: Override) -> None:
    with book.transaction():
        book.overrides.remove(override)
