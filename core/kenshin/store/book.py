"""A book: one SQLite file, seen as tables of records."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from datetime import date
from pathlib import Path
from typing import Self

from kenshin.base.i18n import N_
from kenshin.base.problems import Problem
from kenshin.metering.evidence import Reading, Ruling
from kenshin.rating.prices import EnteredPrices, NationalPrices, TaxRate
from kenshin.receivables.account import Account
from kenshin.receivables.entries import Entry
from kenshin.records.arrears import Hold, SentNotice
from kenshin.records.billing import (
    Billed,
    Extra,
    InvoiceSummary,
    Override,
    Printing,
    Recheck,
    StoredVersion,
    TermsName,
)
from kenshin.records.change_log import Change
from kenshin.records.collection import BankTransfer, DebitLine, DebitRequest, IssuedReceipt, PayerName
from kenshin.records.corrections import Decision, Forgiven, Inherited, KeptIndex
from kenshin.records.customers import Building, Contract, Room
from kenshin.records.pictures import Picture
from kenshin.records.sales import Sale
from kenshin.records.shared_meters import CommonAreas, MasterBill
from kenshin.store import schema
from kenshin.store.blobs import HalfHours, InvoicePapers
from kenshin.store.connection import Connection, Listener
from kenshin.store.lines import InvoiceLines
from kenshin.store.lock import WriterLock
from kenshin.store.settings import Settings, StoredSetting
from kenshin.store.table import Table

NO_CUSTOMER = N_("There is no customer “{number}”. Check the number.")
_NO_BUILDING = N_("There is no building “{number}”. Check its code.")


class Book:
    """Any thread may use it. Every write happens inside `transaction()`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.today: Callable[[], date] = date.today
        self.connection = link = Connection(path)
        self.remarks: list[Problem] = []
        """What was done unasked, until the clerk has been told."""
        self._lock: WriterLock | None = None

        self.settings = Settings(Table(link, "settings", StoredSetting, "name"))
        self.change_log = Table(link, "changes", Change, "id")

        self.pictures = Table(link, "pictures", Picture, "id")

        self.terms = Table(link, "terms", TermsName, "id")
        self.terms_versions = Table(link, "terms_versions", StoredVersion, "id")
        self.prices = Table(link, "prices", EnteredPrices, "terms", "month")
        self.national_prices = Table(link, "national_prices", NationalPrices, "month")
        self.tax_rates = Table(link, "tax_rates", TaxRate, "start")

        self.buildings = Table(link, "buildings", Building, "code", unknown=_NO_BUILDING)
        self.rooms = Table(link, "rooms", Room, "building", "name")
        self.contracts = Table(link, "contracts", Contract, "number", unknown=NO_CUSTOMER)

        self.readings = Table(link, "readings", Reading, "meter", "day")
        self.half_hours = HalfHours(link)
        self.rulings = Table(link, "rulings", Ruling, "contract", "month")

        self.extras = Table(link, "extras", Extra, "id")
        self.overrides = Table(link, "overrides", Override, "customer", "month")
        self.invoices = Table(link, "invoices", InvoiceSummary, "number")
        self.invoice_papers = InvoicePapers(link)
        self.lines = InvoiceLines(link)
        self.printings = Table(link, "printings", Printing, "invoice")
        self.billed = Table(link, "billed", Billed, "contract", "month")
        self.rechecks = Table(link, "rechecks", Recheck, "contract")
        self.sales = Table(link, "sales", Sale, "day", "invoice", "position")

        self.forgiven = Table(link, "forgiven", Forgiven, "id")
        self.kept_indexes = Table(link, "kept_indexes", KeptIndex, "meter", "day")
        self.decisions = Table(link, "decisions", Decision, "id")
        self.inherited = Table(link, "inherited", Inherited, "customer")

        self.master_bills = Table(link, "master_bills", MasterBill, "building", "month", "commodity")
        self.common_areas = Table(link, "common_areas", CommonAreas, "building", "first")

        self.entries = Table(link, "entries", Entry, "id")
        self.accounts = Table(link, "accounts", Account, "customer")

        self.debit_requests = Table(link, "debit_requests", DebitRequest, "id")
        self.debit_lines = Table(link, "debit_lines", DebitLine, "request", "customer")
        self.transfers = Table(link, "transfers", BankTransfer, "id")
        self.payer_names = Table(link, "payer_names", PayerName, "customer", "name")
        self.receipts = Table(link, "receipts", IssuedReceipt, "entry")

        self.notices = Table(link, "notices", SentNotice, "id")
        self.holds = Table(link, "holds", Hold, "customer")

    def lock(self) -> None:
        """Become the book's one writer, until it is closed."""
        self._lock = WriterLock(self.path)

    def transaction(self) -> AbstractContextManager[None]:
        return self.connection.transaction()

    def listen(self, listener: Listener) -> None:
        """`listener` hears, after each commit and on its thread, which tables changed."""
        self.connection.listen(listener)

    def format_version(self) -> int:
        """Refuses a file that is no book, or a newer one."""
        with self.connection.exclusive() as sqlite:
            return schema.readable_format(sqlite, self.path)

    def migrate(self) -> None:
        from kenshin.store.migrations import migrate

        with self.connection.exclusive():
            migrate(self.connection.database)

    def close(self) -> None:
        self.connection.close()
        if self._lock:
            self._lock.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()
