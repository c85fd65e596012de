"""What the screen's menus open. Each loads its modules when it is first used."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import long_month
from kenshin.base.periods import Month
from kenshin.office.door.readings import RoundRow
from kenshin_desktop.screens.readings.grid_model import RoundModel
from kenshin_desktop.session import Session
from kenshin_desktop.widgets.dialogs import Dialog
from kenshin_desktop.widgets.files import choose_save_path
from kenshin_desktop.widgets.layout import add, scrolled
from kenshin_desktop.work import run_task


def import_file(parent: QWidget, session: Session, kind: str) -> None:
    from kenshin.office.door.imports import Kind
    from kenshin_desktop.dialogs.importing.wizard import import_table

    import_table(parent, session, Kind(kind))


def preview_sheet(parent: QWidget, session: Session) -> None:
    from kenshin_desktop.widgets.pdf_preview import preview_pdf

    write = partial(session.office.readings.write_round_sheets, session.building, session.month)
    preview_pdf(parent, f"検針表 {long_month(session.month)}分", write)


def preview_slips(parent: QWidget, session: Session) -> None:
    from kenshin_desktop.widgets.pdf_preview import preview_pdf

    write = partial(
        session.office.readings.write_round_slips, session.building, session.month, session.today()
    )
    preview_pdf(parent, f"ご使用量のお知らせ {long_month(session.month)}分", write)


def export(parent: QWidget, session: Session, model: RoundModel) -> None:
    from kenshin.formats.tables.writer import OutputTable, write_tables

    title = " ".join((_("Meter reading"), session.month))
    if path := choose_save_path(parent, _("Export the table"), title, (".xlsx", ".csv")):
        columns = model.columns
        cells = ([column.value(line) for column in columns] for line in model.visible)
        table = OutputTable(title, [column.header for column in columns], cells)
        run_task(parent, _("Export the table"), lambda _progress: write_tables(path, [table]))


def show_load_curve(parent: QWidget, session: Session, row: RoundRow) -> None:
    from kenshin_desktop.dialogs.readings.load_curve import LoadCurveView

    dialog, view = Dialog(parent, row.label, 860, 620), LoadCurveView(session)
    view.show_contract(row.contract.number, Month.of(row.cycle.period.start))
    add(dialog.body, scrolled(view))
    dialog.add_button(_("Close"), dialog.accept, "primary")
    dialog.present()


def swap_meter(parent: QWidget, session: Session, row: RoundRow) -> None:
    from kenshin_desktop.dialogs.customers import changes

    changes.swap_meter(parent, session, row.contract.number)


def agree(parent: QWidget, session: Session, row: RoundRow) -> None:
    from kenshin_desktop.dialogs.readings.rulings import rule_usage

    rule_usage(parent, session, row.contract.number, row.cycle.month)


def estimate(parent: QWidget, session: Session, rows: Sequence[RoundRow]) -> None:
    from kenshin_desktop.dialogs.readings.rulings import estimate_usage

    estimate_usage(parent, session, rows)


def withdraw(parent: QWidget, session: Session, rows: Sequence[RoundRow]) -> None:
    from kenshin_desktop.dialogs.readings.rulings import withdraw_rulings

    withdraw_rulings(parent, session, rows)
