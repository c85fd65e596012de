"""A customer's statement, opened from wherever the customer is shown."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.progress import Progress
from kenshin.office.door.reports import Scope, year_until
from kenshin_desktop.dialogs.reports.output import save_sheets
from kenshin_desktop.dialogs.reports.period import ask_period
from kenshin_desktop.session import Session
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.pdf_preview import preview_pdf


def show_statement(parent: QWidget, session: Session, customer: str, period: Scope | None = None) -> None:
    """Of the last twelve months, unless told otherwise."""
    office, today = session.office, session.today()
    scope = period or year_until(Month.of(today))
    report = office.reports.statement_report(customer, scope)
    title = f"{report.title} {office.contracts.get(customer).label}"

    def write(path: Path, progress: Progress) -> None:
        office.reports.write_pdf(report, today, path, progress)

    def show_instead(chosen: Scope) -> None:
        months.window().close()
        show_statement(parent, session, customer, chosen)

    months = Button(_("Other months…"), lambda: ask_period(months, scope, show_instead))
    sheets = Button(_("Save for Excel…"), lambda: save_sheets(sheets, session, title, lambda: report))
    preview_pdf(parent, title, write, buttons=[months, sheets])
