"""Importing a file: choose it, check its columns, look at the preview, then take all of it or nothing."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import N_, _
from kenshin.base.problems import Refused
from kenshin.base.progress import Progress
from kenshin.formats.intervals import AmbiguousLabels, Labels, MeterDay, read_half_hours
from kenshin.formats.tables.reader import Sheet
from kenshin.office.door.imports import (
    Choice,
    ImportReport,
    Kind,
    Preview,
    names_no_meter,
    of_meter,
    open_sheets,
)
from kenshin_desktop.dialogs.importing.columns_page import ColumnsPage
from kenshin_desktop.dialogs.importing.preview_page import PreviewPage, half_hours_page, table_page
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Action, Button
from kenshin_desktop.widgets.dialogs import Dialog, show_problems
from kenshin_desktop.widgets.files import choose_file, choose_save_path
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.labels import note
from kenshin_desktop.widgets.layout import add, clear
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.work import run_task

_TEXTS = {
    Kind.BUILDINGS: (
        N_("Import a list of buildings"),
        N_("A row for each building, with its code, its name and its terms."),
    ),
    Kind.CONTRACTS: (
        N_("Import a list of residents"),
        N_("Your own list will do. What it lacks, such as the plan or customer numbers, can be added next."),
    ),
    Kind.READINGS: (
        N_("Import a table of readings"),
        N_("A row for each reading, or rooms down the side and months across. The template lists the rooms."),
    ),
    Kind.INTERVALS: (
        N_("Import half-hourly values"),
        N_("A row for each day or for each half hour, or the grid company's XML or zip file."),
    ),
    Kind.CHANGES: (
        N_("Import a table of changes"),
        N_("A row for each change of plan or name, stop, restart or meter swap."),
    ),
    Kind.PRICES: (
        N_("Import a table of monthly prices"),
        N_("A row for each set of terms and billing month, with its fuel adjustment."),
    ),
    Kind.PAYMENTS: (
        N_("Import a table of payments"),
        N_("A row for each payment, with the customer's number, the date and the amount."),
    ),
    Kind.USAGE: (
        N_("Import agreed or estimated usage"),
        N_("A row for each customer and billing month that has no sound reading, with its usage."),
    ),
    Kind.COMMON: (
        N_("Import a table of common areas"),
        N_("A row for each common meter, with its building, the first month and the way to share it."),
    ),
    Kind.EXTRAS: (
        N_("Import parking, dues and the like"),
        N_("A row for each room and item, with its amount, its tax class and its first month."),
    ),
    Kind.MASTER: (
        N_("Import the supplier's bills"),
        N_("A row for each building and billing month, with the master meter's usage and the amount."),
    ),
}
_TABLE_FILES = (".xlsx", ".xls", ".csv", ".tsv", ".txt")

Import = Callable[[Progress], ImportReport]


def import_table(parent: QWidget, session: Session, kind: Kind) -> None:
    ImportWizard(parent, session, kind).present()


class ImportWizard(Dialog):
    def __init__(self, parent: QWidget, session: Session, kind: Kind) -> None:
        title, advice = _TEXTS[kind]
        super().__init__(parent, _(title), width=1040, height=660)
        self._session, self._office, self._kind = session, session.office, kind
        self._file_name = ""
        self._step = note(_("Nothing changes in the book until you have seen the preview."))
        self._frame.insertWidget(1, self._step)
        self._on_back: Action = self.reject
        self._on_next: Action = self._choose_file
        self._other_file = Button(_("Choose a file again…"), self._choose_file)
        self.footer.insertWidget(0, self._other_file)
        self.add_button(_("Cancel"), self.reject)
        self._back = self.add_button(_("Change the columns"), lambda: self._on_back())
        self._next = self.add_button("", lambda: self._on_next(), "primary")
        for button in (self._other_file, self._back, self._next):
            button.hide()
        choose = Button(_("Choose the file…"), self._choose_file, "primary")
        template = Button(_("Save a template…"), self._save_template)
        add(self.body, EmptyState(_("Choose an Excel or CSV file"), _(advice), choose, template))
        choose.setFocus()

    def _show(
        self, page: QWidget, step: str, verb: str, on_next: Action, on_back: Action | None = None
    ) -> None:
        clear(self.body)
        add(self.body, page)
        self._step.setText(f"{self._file_name}　{step}")
        self._on_next, self._on_back = on_next, on_back or self.reject
        self._other_file.show()
        self._next.show()
        self._back.setVisible(on_back is not None)
        self._next.setText(verb)
        self._next.setEnabled(True)
        self._next.setFocus()

    def _save_template(self) -> None:
        from kenshin.office.door.imports import TITLES

        title, session = _("Save a template"), self._session
        if path := choose_save_path(self, title, f"{TITLES[self._kind]}のひな形", (".xlsx", ".csv")):
            save = partial(
                self._office.imports.save_template, self._kind, path, session.building, session.month
            )
            saved = _("Saved as {name}. Fill it in, then choose it here.", name=path.name)
            run_task(self, title, lambda _progress: save(), lambda _none: self._step.setText(saved))

    def _choose_file(self) -> None:
        half_hourly = self._kind is Kind.INTERVALS
        suffixes = (*_TABLE_FILES, ".xml", ".zip") if half_hourly else _TABLE_FILES
        path = choose_file(self, self.windowTitle(), suffixes)
        if path and half_hourly:
            self._read_half_hours(path)
        elif path:
            opened = partial(self._opened, path)
            run_task(self, _("Reading the file"), lambda _progress: open_sheets(self._kind, path), opened)

    def _opened(self, path: Path, sheets: Sequence[Sheet]) -> None:
        self._file_name = path.name
        choice = self._office.imports.guess(self._kind, sheets, self._session.building, self._session.month)
        self._ask_columns(choice)
        if not choice.fillers.keys and not self._office.imports.choice_problems(choice):
            self._preview(choice)

    def _ask_columns(self, choice: Choice) -> None:
        page = ColumnsPage(self._session, choice)

        def go_on() -> None:
            if page.check():
                self._preview(page.choice())

        self._show(page, _("Say which column of the file holds each item."), _("Show the preview"), go_on)

    def _preview(self, choice: Choice) -> None:
        def show(preview: Preview) -> None:
            run = partial(self._office.imports.carry_out, choice)
            self._offer(table_page(preview, choice), run, partial(self._ask_columns, choice))

        run_task(self, _("Checking the rows"), partial(self._office.imports.preview, choice), show)

    def _read_half_hours(self, path: Path, labels: Labels | None = None) -> None:
        def read(days: Sequence[MeterDay]) -> None:
            (self._ask_meter if names_no_meter(days) else self._preview_half_hours)(path, days)

        def refused(refusal: Refused) -> None:
            if isinstance(refusal, AmbiguousLabels):
                self._ask_labels(path)
            else:
                show_problems(self, refusal.problems)

        run_task(self, _("Reading the file"), partial(read_half_hours, path, labels), read, refused)

    def _ask_labels(self, path: Path) -> None:
        intro = _(
            "The file does not show whether a time marks the start or the end of its half hour. Say which."
        )
        dialog = FormDialog(self, self.windowTitle(), _("Show the preview"), intro)
        options = [
            (Labels.START, _("Its start (0:30 is 0:30–1:00)")),
            (Labels.END, _("Its end (0:30 is 0:00–0:30)")),
        ]
        labels = dialog.form.add(fields.choice("labels", _("A time marks"), options))
        dialog.on_save(labels.value, partial(self._read_half_hours, path))
        dialog.present()

    def _ask_meter(self, path: Path, days: Sequence[MeterDay]) -> None:
        intro = _("The file does not say which meter it is from. Enter the meter's number.")
        dialog = FormDialog(self, self.windowTitle(), _("Show the preview"), intro)
        meter = dialog.form.add(fields.identifier("meter", _("Meter number")))
        dialog.on_save(meter.value, lambda number: self._preview_half_hours(path, of_meter(days, number)))
        dialog.present()

    def _preview_half_hours(self, path: Path, days: Sequence[MeterDay]) -> None:
        def show(report: ImportReport) -> None:
            self._file_name = path.name
            self._offer(
                half_hours_page(days, report), partial(self._office.imports.import_half_hours, days, False)
            )

        run_task(
            self, _("Checking the rows"), partial(self._office.imports.import_half_hours, days, True), show
        )

    def _offer(self, page: PreviewPage, run: Import, on_back: Action | None = None) -> None:
        start = partial(run_task, self, self.windowTitle(), run, self._finished)
        self._show(
            page, _("This is a preview. The book has not changed yet."), _("Import all rows"), start, on_back
        )
        self._next.setEnabled(not page.report.problems)
        if page.report.problems:
            self._other_file.setFocus()

    def _finished(self, report: ImportReport) -> None:
        if report.problems:
            show_problems(self, report.problems)
            return
        self.accept()
        self._session.notify(
            _(
                "Read {rows} rows, of which {changed} were new or changed.",
                rows=report.rows,
                changed=report.changed,
            )
        )
