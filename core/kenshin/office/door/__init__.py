"""The front door. The window, the commands and scripts hold an `Office`, and never a table.

Each part is a module here, which names its tasks and the records that they return.
"""

from __future__ import annotations

from datetime import date
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from kenshin.office.books import create_book, open_book
from kenshin.receivables.parties import Issuer
from kenshin.store.book import Book
from kenshin.store.connection import Listener

if TYPE_CHECKING:
    from kenshin.office.door.agenda import AgendaTasks
    from kenshin.office.door.arrears import ArrearsTasks
    from kenshin.office.door.backups import BackupsTasks
    from kenshin.office.door.bank import BankTasks
    from kenshin.office.door.billing import BillingTasks
    from kenshin.office.door.buildings import BuildingsTasks
    from kenshin.office.door.change_log import ChangeLogTasks
    from kenshin.office.door.contracts import ContractsTasks
    from kenshin.office.door.corrections import CorrectionsTasks
    from kenshin.office.door.exports import ExportsTasks
    from kenshin.office.door.imports import ImportsTasks
    from kenshin.office.door.ledger import LedgerTasks
    from kenshin.office.door.letters import LettersTasks
    from kenshin.office.door.other_lines import OtherLinesTasks
    from kenshin.office.door.printing import PrintingTasks
    from kenshin.office.door.readings import ReadingsTasks
    from kenshin.office.door.reminders import RemindersTasks
    from kenshin.office.door.reports import ReportsTasks
    from kenshin.office.door.room_meters import RoomMetersTasks
    from kenshin.office.door.set_up import SetUpTasks
    from kenshin.office.door.settings import SettingsTasks
    from kenshin.office.door.settlements import SettlementsTasks
    from kenshin.office.door.shared_meters import SharedMetersTasks
    from kenshin.office.door.terms import TermsTasks


class Office:
    """An open book, and all that a clerk can do with it. Any thread may use it."""

    agenda: AgendaTasks
    reminders: RemindersTasks
    set_up: SetUpTasks
    buildings: BuildingsTasks
    contracts: ContractsTasks
    room_meters: RoomMetersTasks
    settlements: SettlementsTasks
    readings: ReadingsTasks
    billing: BillingTasks
    other_lines: OtherLinesTasks
    printing: PrintingTasks
    corrections: CorrectionsTasks
    ledger: LedgerTasks
    bank: BankTasks
    arrears: ArrearsTasks
    terms: TermsTasks
    shared_meters: SharedMetersTasks
    imports: ImportsTasks
    exports: ExportsTasks
    letters: LettersTasks
    reports: ReportsTasks
    settings: SettingsTasks
    backups: BackupsTasks
    change_log: ChangeLogTasks

    def __init__(self, book: Book) -> None:
        self._book = book
        self.path = book.path

    if not TYPE_CHECKING:  # or any misspelled part would pass as one

        def __getattr__(self, name: str) -> Any:
            """A part is imported when it is first used, which keeps the start quick."""
            if name not in Office.__annotations__:
                raise AttributeError(name)
            module = import_module(f"{__name__}.{name}")
            setattr(self, name, getattr(module, Office.__annotations__[name])(self._book))
            return getattr(self, name)

    def today(self) -> date:
        return self._book.today()

    def listen(self, listener: Listener) -> None:
        """`listener` hears, after each commit and on its thread, which tables changed."""
        self._book.listen(listener)

    def close(self) -> None:
        self._book.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()


def open_office(path: str | PathLike[str], write: bool = True) -> Office:
    """Only one program at a time may open a book to `write`; any number may read it."""
    return Office(open_book(Path(path), write))


def create_office(path: Path, issuer: Issuer, takes_relief: bool = True) -> Office:
    return Office(create_book(path, issuer, takes_relief))
