"""The forms for what a building's month is priced with. They are loaded when first opened."""

from PySide6.QtWidgets import QWidget

from kenshin.base.periods import Month
from kenshin_desktop.session import Session


def enter_month_prices(parent: QWidget, session: Session, building: str, month: Month) -> None:
    from kenshin_desktop.dialogs.terms.month_prices import enter_prices

    enter_prices(parent, session, session.book.buildings.by_key()[building].terms, month)


def enter_master(parent: QWidget, session: Session, building: str, month: Month) -> None:
    from kenshin_desktop.dialogs.terms.master_bill import enter_master_bill

    enter_master_bill(parent, session, building, month)
