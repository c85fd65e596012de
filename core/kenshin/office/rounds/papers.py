"""The papers of a round: the sheet that is carried, and the slips for the letter boxes."""

from collections.abc import Iterator
from datetime import date
from itertools import groupby
from pathlib import Path

from kenshin.base.i18n import _
from kenshin.base.japanese import short_date
from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.base.progress import Progress, unwatched, watched
from kenshin.documents.reading_sheet import MeterVisit, ReadingSheet, write_reading_sheets
from kenshin.documents.reading_slip import Slip, write_slips
from kenshin.metering.doubts import recent
from kenshin.office.billing.drafts import draft_month
from kenshin.office.contracts.usage import usage_history
from kenshin.office.rounds.rows import RoundRow, round_rows
from kenshin.office.rounds.walking import round_contracts
from kenshin.office.settings import INVOICING
from kenshin.store.book import Book


def write_round_sheets(
    book: Book, building: str | None, month: Month, path: Path, progress: Progress = unwatched
) -> None:
    """A sheet for each building and commodity."""
    rows = [row for row in round_rows(book, building, month, progress) if row.registers]
    if not rows:
        raise Refused(_("No meter is to be read in {month}. Choose another month or building.", month=month))
    era = book.settings.get(INVOICING).era
    sheets = [
        ReadingSheet(
            building=site.name,
            commodity=commodity,
            month=month,
            scheduled=site.schedule.closing(month),
            stops=tuple(stop for row in own for stop in _stops(row)),
            era=era,
        )
        for (site, commodity), own in groupby(rows, lambda row: (row.building, row.contract.commodity))
    ]
    write_reading_sheets(path, sheets)


def _stops(row: RoundRow) -> Iterator[MeterVisit]:
    notes = {
        f"{short_date(row.due)}退去": row.cycle.final,
        f"{short_date(row.cycle.period.start)}入居": row.cycle.moved_in,
        "最大需要電力": row.needs_demand,
        "力率": row.needs_power_factor,
    }
    for place, band in enumerate(row.registers):
        yield MeterVisit(
            room=row.contract.room,
            name=row.contract.name,
            meter=row.meter.number,
            band=band,
            previous=(row.previous or {}).get(band),
            last_usage=None if place else row.last_month,
            note="" if place else "、".join(note for note, applies in notes.items() if applies),
        )


def round_slips(
    book: Book, building: str | None, month: Month, today: date, progress: Progress = unwatched
) -> list[Slip]:
    """In walking order: from the issued invoice, or else the draft. One that cannot be priced has none."""
    contracts = round_contracts(book, building, month)
    numbers = [contract.number for contract in contracts]
    issued = {invoice for (invoice,) in book.billed.values("invoice", month=month, contract=numbers)}
    invoices = list(book.invoice_papers.each(watched(sorted(issued), progress)))
    drafts = draft_month(book, month, today, building, progress=progress)
    invoices += (draft.composed.invoice for draft in drafts if draft.composed)
    bills = {b.contract: (invoice, b) for invoice in invoices for b in invoice.bills if b.month == month}
    usage, buildings = usage_history(book, contracts, month.plus(-12), month, month), book.buildings.by_key()
    slips, doors = [], dict[tuple[str, str], int]()
    for contract in contracts:
        doors.setdefault((contract.building, contract.room or contract.number), len(doors))
    for contract in sorted(contracts, key=lambda c: doors[c.building, c.room or c.number]):
        if contract.number in bills:
            (invoice, bill), site = bills[contract.number], buildings[contract.building]
            own = invoice.recipient if invoice.recipient.number == contract.number else None
            slips.append(
                Slip(
                    issuer=invoice.issuer,
                    recipient=own or contract.recipient(site),
                    bill=bill,
                    last_month=next(iter(recent(usage[contract.number], month, contract.interval)), None),
                    last_year=usage[contract.number].get(month.plus(-12)),
                    next_reading=None if bill.final else contract.reading_after(site, month),
                    era=invoice.era,
                )
            )
    return slips


def write_round_slips(
    book: Book, building: str | None, month: Month, today: date, path: Path, progress: Progress = unwatched
) -> None:
    slips = round_slips(book, building, month, today, progress)
    if not slips:
        raise Refused(_("No charge can be worked out yet. Enter the readings and the month's prices first."))
    write_slips(path, slips, progress)
