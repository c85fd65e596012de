"""Thirteen months in the life of the sample office, played through the clerk's own tasks."""

from datetime import date, timedelta
from decimal import Decimal
from random import Random

from msgspec.structs import replace

from kenshin.base.periods import DAY, Month
from kenshin.base.progress import Progress, unwatched, watched
from kenshin.metering.evidence import Reading
from kenshin.metering.supply import Meter
from kenshin.metering.usage import WHOLE
from kenshin.office.arrears.notices import issue_notices, list_arrears
from kenshin.office.billing.invoices import mark_printed
from kenshin.office.billing.issuing import issue_month
from kenshin.office.collection.debit_requests import save_collector
from kenshin.office.contracts.buildings import save_building
from kenshin.office.contracts.changes import with_swap
from kenshin.office.contracts.saving import save_contract, store_contracts
from kenshin.office.ledger.payments import payment_entry
from kenshin.office.ledger.posting import post
from kenshin.office.readings.saving import save_half_hours, save_readings
from kenshin.office.sample import rented
from kenshin.office.sample.bank import receive_statement, run_debit
from kenshin.office.sample.cast import BUILDINGS, COLLECTOR, Cast
from kenshin.office.sample.master import common_areas, enter_master_bills
from kenshin.office.sample.usage import Meters
from kenshin.office.shared_meters.common_areas import save_common_areas
from kenshin.office.terms.library import store_terms
from kenshin.office.terms.prices import national_table, save_prices
from kenshin.rating.prices import EnteredPrices
from kenshin.receivables.entries import Channel, Entry
from kenshin.receivables.parties import PaymentMethod
from kenshin.records.billing import InvoiceSummary
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.terms.files import presets

MONTHS = 13
_BILLING_DAY = 12
_MONTHS_OF_DEBIT_REQUESTS = 3
_CHANNELS = {
    PaymentMethod.DEBIT: Channel.DEBIT,
    PaymentMethod.CARD: Channel.CARD,
    PaymentMethod.SLIP: Channel.TRANSFER,
    PaymentMethod.CASH: Channel.CASH,
}

# Events are placed by how many months before the open one they happen.
_MOVES = {10: ("A", "203"), 7: ("B", "102"), 5: ("D", "201"), 2: ("A", "405")}
_SWAPS = {6: ("A", "104")}
_STOPS_PAYING = {("A", "302"): 4, ("B", "203"): 3, ("D", "103"): 2}
_PAYS_LATE = (("A", "106"), ("C", "103"))
_UNREAD = (("A", "404"), ("A", "405"), ("A", "406"))
_ISSUED_FIRST = "C"


def open_month(today: date) -> Month:
    """The month whose readings are due and nearly all in."""
    return Month.of(today).plus(0 if today.day >= _BILLING_DAY else -1)


class SampleHistory:
    def __init__(self, book: Book, today: date) -> None:
        self._book, self._today, self._open = book, today, open_month(today)
        self._random = Random(1)
        self._cast, self._meters = Cast(self._random, self._open.plus(-MONTHS - 1)), Meters(self._random)
        self._rented = rented.RentedBlock(book, self._open)
        self._coming: list[Entry] = []

    def play(self, progress: Progress = unwatched) -> None:
        book = self._book
        with book.transaction():
            self._set_up()
            for back in watched(range(MONTHS, -1, -1), progress):
                month = self._open.plus(-back)
                day = month.day(_BILLING_DAY)
                self._enter_prices(month)
                self._happen(month, back)
                self._read_meters(month, is_open=not back)
                if back == rented.MONTHS - 1:
                    self._rented.set_up()
                self._rented.read_meters(month)
                enter_master_bills(book, month, back)
                self._receive(day)
                issued = issue_month(book, month, day, None if back else _ISSUED_FIRST).invoices
                self._coming += (entry for invoice in issued for entry in self._payment(invoice, back))
                if back:
                    mark_printed(book, [invoice.number for invoice in issued])
                    self._chase(month.day(20))
            self._receive(self._today)
            transfers = [entry for entry in self._coming if entry.channel is Channel.TRANSFER]
            receive_statement(book, transfers, self._today)

    def _set_up(self) -> None:
        book, beginning = self._book, self._open.plus(-MONTHS - 2).day(1)
        for building in BUILDINGS:
            terms = presets()[building.terms]
            first, *later = terms.versions
            store_terms(
                book,
                replace(terms, versions=(replace(first, effective=min(first.effective, beginning)), *later)),
            )
            save_building(book, building)
        contracts = self._cast.contracts()
        store_contracts(book, contracts)
        save_collector(book, COLLECTOR)
        book.rooms.save(*self._cast.rooms(contracts))
        save_common_areas(book, common_areas(self._open.plus(-MONTHS)))

    def _enter_prices(self, month: Month) -> None:
        crude, lng, coal = (
            Decimal(usual * self._random.randint(95, 105) // 100) for usual in (70_000, 86_000, 19_000)
        )
        levies = {of: row.levy for of, row in national_table(self._book).items() if row.levy is not None}
        levy = None if month in levies else levies[max(levies)]
        for building in BUILDINGS:
            save_prices(
                self._book, EnteredPrices(building.terms, month, crude=crude, lng=lng, coal=coal, levy=levy)
            )

    def _living_in(self, place: tuple[str, str]) -> Contract:
        return self._book.contracts.where(building=place[0], room=place[1], end=None)[0]

    def _happen(self, month: Month, back: int) -> None:
        book, day = self._book, month.plus(-1).day(19)
        if back in _MOVES:
            leaver = self._living_in(_MOVES[back])
            index = self._meters.index_on(leaver, day)
            save_contract(book, replace(leaver, end=day))
            save_readings(book, [Reading(leaver.meters[-1].number, day, {WHOLE: index})])
            save_contract(book, self._cast.successor(leaver, day + timedelta(days=8), index + 3), new=True)
        if back in _SWAPS:
            contract = self._living_in(_SWAPS[back])
            closing, old = {WHOLE: self._meters.index_on(contract, day)}, contract.meters[-1]
            new = Meter(f"{old.number}N", day, {WHOLE: Decimal(0)}, digits=5, expires=month.plus(120))
            save_contract(book, with_swap(contract, closing, new))

    def _read_meters(self, month: Month, is_open: bool) -> None:
        book, readings = self._book, []
        half_hours: dict[tuple[str, date], list[Decimal | None]] = {}
        for contract in book.contracts.where(building=[each.code for each in BUILDINGS], end=None):
            period = book.buildings.by_key()[contract.building].schedule.period(month)
            meter = contract.meters[-1]
            if meter.half_hourly:
                half_hours |= {
                    (meter.number, day): self._meters.half_hours(contract, day) for day in period.dates()
                }
                if contract.services[0].prices:
                    readings.append(
                        Reading(meter.number, period.end, power_factor=self._random.randint(94, 100))
                    )
            elif not (is_open and (contract.building, contract.room) in _UNREAD):
                readings.append(
                    Reading(meter.number, period.end, {WHOLE: self._meters.index_on(contract, period.end)})
                )
        save_readings(book, readings)
        save_half_hours(book, half_hours)

    def _payment(self, invoice: InvoiceSummary, back: int) -> list[Entry]:
        contract = self._book.contracts.by_key()[invoice.customer]
        place, channel, day = (contract.building, contract.room), _CHANNELS[invoice.method], invoice.due
        if back <= _STOPS_PAYING.get(place, -1) or invoice.total <= 0:
            return []
        if place in _PAYS_LATE and back % 4 == 0:
            channel, day = Channel.TRANSFER, day + timedelta(days=self._random.randint(12, 20))
        elif channel is Channel.TRANSFER:
            day = max(invoice.issued_on + DAY, day - timedelta(days=self._random.randint(0, 12)))
        return [payment_entry(self._book, invoice.customer, day, invoice.total, channel)]

    def _receive(self, day: date) -> None:
        since = self._open.plus(-_MONTHS_OF_DEBIT_REQUESTS).day(1)
        debits = [e for e in self._coming if e.channel is Channel.DEBIT and since <= e.day <= day]
        self._coming = [entry for entry in self._coming if entry not in debits]
        for due in sorted({entry.day for entry in debits}):
            self._post_payments(due)
            run_debit(self._book, due, {entry.customer for entry in debits if entry.day == due})
        self._post_payments(day)

    def _post_payments(self, day: date) -> None:
        post(
            self._book,
            sorted((entry for entry in self._coming if entry.day <= day), key=lambda entry: entry.day),
        )
        self._coming = [entry for entry in self._coming if entry.day > day]

    def _chase(self, day: date) -> None:
        self._receive(day)
        issue_notices(
            self._book,
            day,
            [arrears.customer.number for arrears in list_arrears(self._book, day) if arrears.ready_for],
        )
