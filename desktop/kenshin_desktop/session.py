"""What all screens share: the book, the day, the month and building in hand, and the way to each other."""

from enum import StrEnum

from msgspec import Struct
from PySide6.QtCore import QObject, Signal

from kenshin.base.periods import Month
from kenshin.office.door import Office
from kenshin_desktop.work import post


class Page(StrEnum):
    """In the sidebar's order. Each value names a package in `screens` and an icon."""

    HOME = "home"
    CUSTOMERS = "customers"
    READINGS = "readings"
    BILLING = "billing"
    PAYMENTS = "payments"
    ARREARS = "arrears"
    REPORTS = "reports"
    TERMS = "terms"
    SETTINGS = "settings"


class Target(Struct, frozen=True, kw_only=True):
    """Where to go within a screen. The building and the month become the session's."""

    building: str | None = None
    month: Month | None = None
    customer: str | None = None
    contract: str | None = None
    tab: str | None = None
    action: str | None = None
    """Something for the screen to start, such as an import."""


_ANYWHERE = Target()


class Session(QObject):
    book_changed = Signal(object)
    """With the names of the tables that a commit touched."""
    backups_kept = Signal()
    """The daily backup has been seen to."""
    month_changed = Signal()
    building_changed = Signal()
    page_wanted = Signal(object, object)
    notified = Signal(str)
    switch_wanted = Signal(object, str)

    def __init__(self, office: Office) -> None:
        super().__init__()
        self.office, self.today = office, office.today
        self.month = Month.of(self.today())
        self.building: str | None = None
        """A building's code, or `None` for all of them."""
        office.listen(lambda tables: post(self, lambda: self.book_changed.emit(tables)))

    def set_month(self, month: Month) -> None:
        if month != self.month:
            self.month = month
            self.month_changed.emit()

    def set_building(self, code: str | None) -> None:
        if code != self.building:
            self.building = code
            self.building_changed.emit()

    def go(self, page: Page, target: Target = _ANYWHERE) -> None:
        self.set_month(target.month or self.month)
        self.set_building(target.building or self.building)
        self.page_wanted.emit(page, target)

    def notify(self, message: str) -> None:
        """Say briefly that something was done."""
        self.notified.emit(message)

    def switch_office(self, office: Office, message: str = "") -> None:
        """Open a fresh window on `office`, to say `message`. The present book is closed, if it is another."""
        self.switch_wanted.emit(office, message)
