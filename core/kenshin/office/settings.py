"""The office itself, and its choices for all invoices."""

import re
import unicodedata
from collections.abc import Iterator

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, refuse_any
from kenshin.documents.envelope import Envelope
from kenshin.office.checks import text_problems
from kenshin.receivables.parties import BankAccount, Issuer, has_valid_check_digit, is_registration
from kenshin.records.pictures import Picture
from kenshin.store.book import Book
from kenshin.store.settings import Setting


class ReliefSwitch(Struct, frozen=True):
    first: Month
    on: bool


class Invoicing(Struct, frozen=True):
    takes_relief: bool = True
    """The office takes part in the government's relief, so the national table applies. Until a switch."""
    relief_switches: tuple[ReliefSwitch, ...] = ()
    """Oldest first."""
    relief_later_on_first: bool = False
    """A meter read on the 1st measures the month before, so it takes the table a month later."""
    era: bool = False
    """Papers print dates in 和暦."""
    remarks: str = ""
    """Printed on every invoice."""

    def takes_relief_in(self, month: Month) -> bool:
        return next((s.on for s in reversed(self.relief_switches) if s.first <= month), self.takes_relief)


ISSUER = Setting("issuer", Issuer(""))
INVOICING = Setting("invoicing", Invoicing())
ENVELOPE = Setting("envelope", Envelope())


def tidy_registration(typed: str) -> str:
    """`T1234567890123`, from any width or case, with hyphens or spaces."""
    return re.sub(r"[\s\-‐−ー]", "", unicodedata.normalize("NFKC", typed)).upper()


def issuer_problems(issuer: Issuer) -> Iterator[Problem]:
    if not issuer.name.strip():
        yield Problem(_("Enter the name that invoices are issued in."), "name")
    if issuer.registration and not is_registration(issuer.registration):
        message = _(
            "A registration number is T and 13 digits. Correct it, or leave it empty if you have none."
        )
        yield Problem(message, "registration")
    yield from text_problems(name=issuer.name, address=issuer.address, phone=issuer.phone)
    if issuer.account:
        yield from _account_problems(issuer.account)


def _account_problems(account: BankAccount) -> Iterator[Problem]:
    """Customers could not pay into half an account."""
    for field in ("bank_name", "branch_name", "holder"):
        if not getattr(account, field):
            yield Problem(_("Fill this in, or leave the whole account empty."), f"account.{field}")
    if not re.fullmatch("[0-9]{1,8}", account.number):
        yield Problem(_("Enter the account number as up to 8 digits."), "account.number")


def issuer_warnings(issuer: Issuer) -> list[Problem]:
    if is_registration(issuer.registration) and not has_valid_check_digit(issuer.registration):
        message = _(
            "The registration number's check digit does not fit. Compare it with the tax office's notice."
        )
        return [Problem(message, "registration")]
    return []


def save_issuer(book: Book, issuer: Issuer) -> list[Problem]:
    """Returns warnings."""
    refuse_any(issuer_problems(issuer))
    with book.transaction():
        book.settings.save(ISSUER, issuer)
    return issuer_warnings(issuer)


def pictures(book: Book) -> dict[int, bytes]:
    return {id_: picture.png for id_, picture in book.pictures.by_key().items()}


def save_issuer_with_marks(
    book: Book, issuer: Issuer, seal: bytes | None, logo: bytes | None
) -> list[Problem]:
    """With the PNGs of its seal and logo. Returns warnings."""
    with book.transaction():
        return save_issuer(book, replace(issuer, seal=_kept(book, seal), logo=_kept(book, logo)))


def _kept(book: Book, png: bytes | None) -> int | None:
    if png is None:
        return None
    kept = next((each for each in book.pictures.by_key().values() if each.png == png), None)
    if kept is None:
        kept = Picture(book.pictures.next_id(), png)
        book.pictures.add([kept])
    return kept.id


def save_invoicing(book: Book, invoicing: Invoicing, envelope: Envelope) -> None:
    refuse_any(text_problems(remarks=invoicing.remarks))
    with book.transaction():
        book.settings.save(INVOICING, invoicing)
        book.settings.save(ENVELOPE, envelope)
