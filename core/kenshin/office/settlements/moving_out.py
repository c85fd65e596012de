"""Ending a contract, taking that back, and the invoices that close it."""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from enum import Enum, auto

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.periods import DAY, Month
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.metering.evidence import Reading
from kenshin.metering.usage import Dials
from kenshin.office.billing.cancelling import cancel_invoice
from kenshin.office.billing.corrections import forget_harmless_changes
from kenshin.office.billing.drafts import Draft, draft_month
from kenshin.office.billing.invoices import invoices_in_force
from kenshin.office.billing.issuing import issue_month
from kenshin.office.contracts.rooms import companions
from kenshin.office.contracts.saving import save_contract
from kenshin.office.pricing.sources import Sources
from kenshin.office.readings.saving import save_readings
from kenshin.office.terms.library import governing_version
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.terms.notice import EndDates, end_dates


class Others(Enum):
    """What becomes of the contracts that were on the leaver's invoice."""

    SEPARATE = auto()
    """Each gets an invoice of its own."""
    TOGETHER = auto()
    """The first of them takes over the invoice."""
    UNCHANGED = auto()


class Departure(Struct, frozen=True, kw_only=True):
    wanted_end: date
    notified_on: date | None = None
    settled_end: date | None = None
    """Where the terms leave the end open after a late notice."""
    index: Dials | None = None
    """Empty for a half-hourly meter, or until the meter has been read."""
    postal_code: str = ""
    address: str = ""
    phone: str = ""
    others: Others = Others.SEPARATE
    along: Mapping[str, Dials | None] = {}
    """The household's other contracts that end with it, each with its final index."""


class Outstanding(Struct, frozen=True):
    """The next invoice that an ended contract needs."""

    draft: Draft
    is_final: bool


def final_reading(book: Book, contract: Contract) -> Reading | None:
    return book.readings.get(contract.meters[-1].number, contract.end) if contract.end else None


def staying_on_invoice(book: Book, number: str) -> list[Contract]:
    """The open contracts that this customer pays for."""
    return book.contracts.where(payer=number, end=None)


def possible_ends(book: Book, contract: Contract, wanted: date, notified_on: date | None) -> EndDates:
    return end_dates(governing_version(book, contract, wanted).contract, wanted, notified_on)


def _end_of(book: Book, contract: Contract, departure: Departure) -> date:
    ends = possible_ends(book, contract, departure.wanted_end, departure.notified_on)
    end = (ends.is_open and departure.settled_end) or ends.proposed
    if end in ends:
        return end
    if ends.latest:
        message = _("Enter a day from {first} to {last}.", first=ends.earliest, last=ends.latest)
    else:
        message = _("Enter {day} or a later day.", day=ends.earliest)
    raise Refused(Problem(message, "settled_end"))


def move_out(book: Book, number: str, departure: Departure) -> list[Problem]:
    """Also corrects a move-out that is on record. Returns warnings."""
    with book.transaction():
        old, noted = book.contracts.by_key()[number], book.rechecks.by_key()
        end, warnings = _end_of(book, old, departure), []
        for other, index in departure.along.items():
            try:
                warnings += _end(book, other, end, index, departure)
            except Refused as refusal:
                own = (
                    replace(p, field=f"along.{other}") if p.field == "index" else p for p in refusal.problems
                )
                raise Refused(*own) from refusal
        warnings += _end(book, number, end, departure.index, departure)
        _hand_over(book, old, departure.others)
        # An end soon after a billed reading day may touch that invoice, but seldom does.
        forget_harmless_changes(book, customers=book.rechecks.by_key().keys() - noted.keys())
    return warnings


def _end(book: Book, number: str, end: date, index: Dials | None, departure: Departure) -> list[Problem]:
    old = book.contracts.by_key()[number]
    ended = replace(
        old, end=end, postal_code=departure.postal_code, address=departure.address, phone=departure.phone
    )
    if old.end != end:
        _drop_final_reading(book, old)
    warnings = save_contract(book, ended)
    if index:
        reading = final_reading(book, ended) or Reading(old.meters[-1].number, end)
        if reading.dials != index:
            warnings += save_readings(book, [replace(reading, dials=index, confirmed=False)])
    return warnings


def leaving_together(book: Book, contract: Contract) -> list[Contract]:
    """The household's other meters that would end with it, or have."""
    return [other for other in companions(book, contract) if other.end in (None, contract.end)]


def _drop_final_reading(book: Book, contract: Contract) -> None:
    """Left in place, it would pass for the month's round. One on the scheduled day is that round."""
    schedule = book.buildings.by_key()[contract.building].schedule
    reading = final_reading(book, contract)
    if reading and reading.day != schedule.closing(schedule.nearest_month(reading.day)):
        save_readings(book, [], [reading])


def _hand_over(book: Book, leaver: Contract, others: Others) -> None:
    staying = [] if others is Others.UNCHANGED else staying_on_invoice(book, leaver.number)
    for contract in staying:
        joins = others is Others.TOGETHER and contract is not staying[0]
        save_contract(book, replace(contract, payer=staying[0].number if joins else None))


def undo_move_out(book: Book, number: str, clear_address: bool) -> list[Problem]:
    """Also takes back a cooling off, whose months then become drafts again."""
    with book.transaction():
        contract = book.contracts.by_key()[number]
        together = [other.number for other in leaving_together(book, contract) if other.end]
        return [warning for each in (number, *together) for warning in _go_on(book, each, clear_address)]


def _go_on(book: Book, number: str, clear_address: bool) -> list[Problem]:
    contract = book.contracts.by_key()[number]
    if any(row.mark.day >= contract.life.end for row in book.billed.latest(1, contract=number)):
        raise Refused(_("The final invoice is issued. Cancel it on the billing screen first."))
    _drop_final_reading(book, contract)
    staying = replace(contract, end=None, cooled_off=None)
    return save_contract(book, replace(staying, postal_code="", address="") if clear_address else staying)


def _unbilled_drafts(book: Book, contract: Contract, issued_on: date) -> Iterator[Draft]:
    schedule = book.buildings.by_key()[contract.building].schedule
    billed = {month for (month,) in book.billed.values("month", contract=contract.number)}
    # Off-day readings can shift the first and the last month by one.
    first = schedule.month_covering(contract.first_day).plus(-1)
    for month in first.through(schedule.month_covering(contract.life.end).plus(1)):
        if month not in billed and _has_period(book, contract, month):
            drafts = draft_month(book, month, issued_on, numbers=[contract.number])
            # A final bill is drafted apart from others on its invoice that are blocked.
            own = [draft for draft in drafts if _carries(draft, contract)]
            yield from own or [draft for draft in drafts if not draft.composed]


def _carries(draft: Draft, contract: Contract) -> bool:
    bills = draft.composed.invoice.bills if draft.composed else ()
    return any(bill.contract == contract.number for bill in bills)


def _has_period(book: Book, contract: Contract, month: Month) -> bool:
    sources = Sources(book, [contract], month)
    try:
        return sources.metering(contract).mark_before(month, sources.marks.get(contract.number)) is not None
    except Refused:
        return True  # the draft will say what is missing


def outstanding(book: Book, number: str, issued_on: date) -> Outstanding | None:
    """For a contract with an end date: its earliest unbilled month. None once all is billed."""
    contract = book.contracts.by_key()[number]
    draft = next(_unbilled_drafts(book, contract, issued_on), None)
    if draft is None:
        return None
    if draft.composed:
        bills = draft.composed.invoice.bills
        return Outstanding(draft, any(bill.final and bill.contract == number for bill in bills))
    schedule = book.buildings.by_key()[contract.building].schedule
    return Outstanding(draft, draft.month >= schedule.month_covering(contract.life.end - DAY))


def issue_outstanding(book: Book, number: str, issued_on: date) -> list[int]:
    """Issue what `outstanding` gives, and return the invoices' numbers."""
    waiting = outstanding(book, number, issued_on)
    if waiting is None:
        return []
    refuse_any(waiting.draft.problems)
    issued = issue_month(book, waiting.draft.month, issued_on, numbers=[number])
    return [invoice.number for invoice in issued.invoices]


def cool_off(book: Book, number: str, received_on: date, notified_on: date, today: date) -> None:
    """End the contract and cancel every charge. What was paid stays as a credit to refund.

    The period for the notice starts on the day that the contract paper was `received_on`.
    """
    contract = book.contracts.by_key()[number]
    days = governing_version(book, contract, contract.start).contract.cooling_off_days
    if days is None:
        raise Refused(_("These terms have no cooling off. Record a move-out instead."))
    last_day = received_on + timedelta(days=days - 1)
    if notified_on > last_day:
        message = _("Cooling off was possible until {day}. Record a move-out instead.", day=last_day)
        raise Refused(Problem(message, "notified_on"))
    with book.transaction():
        invoices = {row.invoice for row in book.billed.where(contract=number)}
        invoices.update(invoice.number for invoice in invoices_in_force(book, customer=number))
        for invoice in book.invoices.where(number=invoices)[::-1]:
            cancel_invoice(book, invoice.number, "クーリング・オフ", max(today, invoice.issued_on))
        book.extras.remove(*book.extras.where(contract=number, invoice=None))
        book.rechecks.discard(book.rechecks.where(contract=number))
        end = contract.end or max(notified_on, contract.first_day + DAY)
        save_contract(book, replace(contract, end=end, cooled_off=notified_on))
        _hand_over(book, contract, Others.SEPARATE)
