"""Importing a file: choose it, answer what the preview asks, then take it."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QCheckBox, QWidget

from kenshin.base.i18n import N_, _
from kenshin.base.problems import Problem
from kenshin.base.progress import Progress, unwatched
from kenshin.office.door.imports import (
    TITLES,
    ChargeColumn,
    ImportReport,
    Kind,
    Preview,
    TableFile,
    open_table,
)
from kenshin_desktop.dialogs.importing.downloads import import_half_hours
from kenshin_desktop.dialogs.importing.sheet_page import SheetPage, is_quick
from kenshin_desktop.session import Session
from kenshin_desktop.theme import GAP
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.dialogs import EditingDialog, show_problems
from kenshin_desktop.widgets.files import choose_file, choose_save_path
from kenshin_desktop.widgets.labels import caption, note
from kenshin_desktop.widgets.layout import add, clear
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.work import attempt, post, run_task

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
        N_("A row for each payment, with the customer's number or the room, the date and the amount."),
    ),
    Kind.OPENING: (
        N_("Import opening balances"),
        N_(
            "A row for each amount that was owed before this book began, "
            "with the customer's number or the room."
        ),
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
Imported = Callable[[ImportReport], object]


def import_table(parent: QWidget, session: Session, kind: Kind) -> None:
    ImportWizard(parent, session, kind).present()


def import_at_once(parent: QWidget, session: Session, kind: Kind, then: Imported) -> None:
    """For a file that comes every month: straight to the file chooser."""
    wizard = ImportWizard(parent, session, kind, then)
    wizard.present()
    wizard.choose_file()


def _import_charges(parent: QWidget, session: Session, charges: Sequence[ChargeColumn]) -> None:
    """One after another. Each can be cancelled by itself."""
    if charges:
        wizard = ImportWizard(parent, session, Kind.EXTRAS)
        wizard.finished.connect(lambda: post(parent, partial(_import_charges, parent, session, charges[1:])))
        wizard.present()
        wizard.open_file(charges[0].file.name, lambda: charges[0].file)


class ImportWizard(EditingDialog):
    def __init__(self, parent: QWidget, session: Session, kind: Kind, then: Imported | None = None) -> None:
        title, advice = _TEXTS[kind]
        super().__init__(parent, _(title), width=1180, height=700)
        self._session, self._office, self._kind = session, session.office, kind
        self._owner, self._then = parent, then
        self._building, self._month = session.building, session.month
        self._page: SheetPage | None = None
        self._step = note(_("Nothing changes in the book until you have seen the preview."))
        self._frame.insertWidget(1, self._step)
        self._frame.setStretch(1, 0)
        self._frame.setStretch(2, 1)
        self._frame.setSpacing(GAP)
        self._run: Import | None = None
        self._charges: Sequence[ChargeColumn] = ()
        self._other_file = Button(_("Choose a file again…"), self.choose_file)
        self.footer.insertWidget(0, self._other_file)
        self._with_charges = QCheckBox()
        self._with_charges.setChecked(True)
        self._with_charges.hide()
        self.footer.insertWidget(self.footer.count(), self._with_charges)
        self.add_button(_("Cancel"), self.discard)
        self._import = self.add_button(_("Import"), self._carry_out, "primary")
        self._other_file.hide()
        self._import.hide()
        choose = Button(_("Choose the file…"), self.choose_file, "primary")
        template = Button(_("Save a template…"), self._save_template)
        add(self.body, EmptyState(_("Choose an Excel or CSV file"), _(advice), choose, template))
        choose.setFocus()

    def _show(self, page: QWidget, step: str) -> None:
        clear(self.body)
        add(self.body, page)
        self._step.setText(step)
        self._other_file.show()
        self._import.show()

    def _save_template(self) -> None:
        title, session = _("Save a template"), self._session
        if path := choose_save_path(self, title, f"{TITLES[self._kind]}のひな形", (".xlsx", ".csv")):
            save = partial(
                self._office.imports.save_template, self._kind, path, session.building, session.month
            )
            saved = _("Saved as {name}. Fill it in, then choose it here.", name=path.name)
            run_task(self, title, lambda _progress: save(), lambda _none: self._step.setText(saved))

    def choose_file(self) -> None:
        half_hourly = self._kind is Kind.INTERVALS
        suffixes = (*_TABLE_FILES, ".xml", ".zip") if half_hourly else _TABLE_FILES
        path = choose_file(self, self.windowTitle(), suffixes)
        if path and half_hourly:
            self.accept()
            import_half_hours(self._owner, self._session, path)
        elif path:
            earlier = self._page.preview.file if self._page else None
            self.open_file(
                path.name, lambda: self._office.imports.begin(self._kind, open_table(path), earlier)
            )

    def open_file(self, name: str, read: Callable[[], TableFile]) -> None:
        show = partial(self._opened, name)
        run_task(self, _("Reading the file"), lambda progress: self._preview(read(), progress), show)

    def _preview(self, file: TableFile, progress: Progress = unwatched) -> Preview:
        return self._office.imports.preview(self._kind, file, self._building, self._month, progress)

    def _opened(self, name: str, preview: Preview) -> None:
        self._page = SheetPage(self._answer)
        step = _(
            "{name}: the book has not changed yet. "
            "To mend a cell, select it and type; the file stays as it is.",
            name=name,
        )
        self._show(self._page, step)
        self._show_preview(preview, is_new=True)
        if preview.report.problems:
            self._page.focus_on_first_fault()
        else:
            self._import.setFocus()

    def _answer(self, file: TableFile) -> None:
        self.note_edit()
        if is_quick(file):
            attempt(self, partial(self._preview, file), self._show_preview)
        else:
            run_task(self, _("Checking the rows"), partial(self._preview, file), self._show_preview)

    def _show_preview(self, preview: Preview, is_new: bool = False) -> None:
        if self._page:
            self._page.show_preview(preview, is_new)
        self._run = partial(self._office.imports.carry_out, preview)
        self._import.setEnabled(not preview.report.problems)
        self._charges = preview.charges
        offer = _("Go on to bill “{items}” every month", items="、".join(c.label for c in preview.charges))
        self._with_charges.setText(caption(offer))
        self._with_charges.setAccessibleName(offer)
        self._with_charges.setVisible(bool(preview.charges))

    def _carry_out(self) -> None:
        if self._run:
            run_task(self, self.windowTitle(), self._run, self._finished)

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
        if self._then:
            self._then(report)
        if self._with_charges.isChecked():
            _import_charges(self._owner, self._session, self._charges)
        # The rows that she left out are still to be dealt with.
        chosen = self._page.preview.file.directions.rows if self._page else {}
        if left := [r for r in report.remarks if r.spot and chosen.get(r.spot) is False]:
            problems = [Problem(r.message, row=(r.spot.row or 0) + 1) for r in left if r.spot]
            show_problems(self, problems, _("These rows were not imported"))
