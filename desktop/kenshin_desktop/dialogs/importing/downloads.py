"""Importing what a bank or a meter wrote. An unknown layout leads to the column chooser."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.base.quantities import total_kwh
from kenshin.formats.bank.csv_statements import UnknownColumns
from kenshin.formats.bank.transfers import Statement, Transfer
from kenshin.formats.intervals import HalfHourFile, MeterDay, Unclear
from kenshin.office.door.bank import Taken
from kenshin.office.door.imports import (
    HALF_HOURS,
    STATEMENTS,
    Answered,
    ImportReport,
    Shape,
    names_no_meter,
    of_meter,
)
from kenshin_desktop.dialogs.importing.chooser import ColumnChooser
from kenshin_desktop.session import Session
from kenshin_desktop.theme import GAP, Tone
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Action, Button
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import Dialog, show_problems
from kenshin_desktop.widgets.files import choose_file
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.labels import paragraph
from kenshin_desktop.widgets.layout import add
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import run_task

_LISTED_AT_ONCE = 4

_Said = tuple[Problem, str, Tone]


class _Download:
    """One file on its way in."""

    shape: Shape

    def __init__(self, parent: QWidget, session: Session, title: str, path: Path) -> None:
        self._parent, self._session, self._imports = parent, session, session.office.imports
        self._title, self._path = title, path
        self._given: Answered | None = None

    def read(self) -> None:
        raise NotImplementedError

    def _refused(self, refusal: Refused) -> None:
        if self._given or isinstance(refusal, Unclear | UnknownColumns):
            self._choose(refusal.problems)
        else:
            dialog = show_problems(self._parent, refusal.problems)
            self._offer_chooser(dialog, refusal.problems)

    def _offer_chooser(self, dialog: Dialog, problems: Sequence[Problem] = ()) -> None:
        def choose() -> None:
            dialog.reject()
            self._choose(problems)

        if self._path.suffix.lower() not in (".xml", ".zip"):
            dialog.footer.insertWidget(0, Button(_("Change the columns"), choose))

    def _choose(self, problems: Sequence[Problem]) -> None:
        def chosen(given: Answered) -> None:
            self._given = given
            self.read()

        def ask(sheets: list[Answered]) -> None:
            if sheets:
                ColumnChooser(self._parent, self.shape, sheets, problems, chosen).present()
            else:
                show_problems(self._parent, problems or [Problem(_("This file has no columns to choose."))])

        propose = partial(self._imports.proposals, self.shape, self._path, self._given)
        run_task(self._parent, _("Reading the file"), lambda _progress: propose(), ask)

    def _preview(
        self,
        summary: str,
        columns: Sequence[Column[Any]],
        rows: Sequence[Any],
        report: ImportReport,
        take: Action,
    ) -> None:
        dialog = Dialog(self._parent, self._title, width=960, height=640)
        said: list[_Said] = [(p, _("Faulty"), Tone.DANGER) for p in report.problems]
        said += ((p, _("Take note"), Tone.WARNING) for p in report.warnings)
        tone = said[0][2] if said else Tone.SUCCESS
        said += ((p, _("Not imported"), Tone.MUTED) for p in report.left_out)
        table = DataTable[Any](self._title, columns)
        table.set_rows(rows)
        dialog.body.setSpacing(GAP)
        add(dialog.body, Banner(f"{self._path.name}　{summary}", tone), table)
        if said:
            add(dialog.body, *_listing(said))
        self._offer_chooser(dialog)
        dialog.add_button(_("Cancel"), dialog.reject)
        dialog.add_button(_("Import all rows"), dialog.accept, "primary").setEnabled(not report.problems)
        dialog.accepted.connect(take)
        dialog.present()


def _listing(said: Sequence[_Said]) -> tuple[QWidget, QWidget]:
    whole = paragraph()
    listing = DataTable[_Said](
        _("Faults and notes"),
        [
            Column(_("Verdict"), lambda each: each[1], "badge", lambda each: each[2]),
            Column(_("Cause and cure"), lambda each: str(each[0])),
        ],
        on_select=lambda each: whole.set(str(each[0]) if each and each[2] is not Tone.MUTED else ""),
    )
    listing.set_rows(said)
    listing.fit_height(_LISTED_AT_ONCE)
    listing.select_first()
    return listing, whole


class _HalfHours(_Download):
    shape = HALF_HOURS

    def read(self) -> None:
        def opened(file: HalfHourFile) -> None:
            (self._ask_meter if names_no_meter(file) else self._check)(file)

        task = partial(self._imports.open_half_hours, self._path, self._given)
        run_task(self._parent, _("Reading the file"), task, opened, self._refused)

    def _ask_meter(self, file: HalfHourFile) -> None:
        intro = _("The file does not say which meter it is from. Enter the meter's number.")
        dialog = FormDialog(self._parent, self._title, _("Show the preview"), intro)
        meter = dialog.form.add(fields.identifier("meter", _("Meter number")))
        dialog.on_save(meter.value, lambda number: self._check(of_meter(file, number)))
        dialog.present()

    def _check(self, file: HalfHourFile) -> None:
        run = partial(self._imports.import_half_hours, file, self._given)

        def show(report: ImportReport) -> None:
            columns: list[Column[MeterDay]] = [
                Column(
                    _("Meter or supply point"), lambda d: d.meter or d.supply_point or d.customer or d.room
                ),
                Column(_("Date"), lambda d: d.day, "date"),
                Column(_("Total for the day (kWh)"), lambda d: total_kwh(filter(None, d.kwh)), "number"),
                Column(
                    _("Missing half hours"),
                    lambda d: d.kwh.count(None) or None,
                    "number",
                    lambda _d: Tone.WARNING,
                ),
            ]
            summary = _("{days:,} days are ready. The book has not changed yet.", days=report.rows)
            if report.problems:
                summary = _("Nothing can be imported until the faults below are put right.")
            take = partial(run_task, self._parent, self._title, partial(run, False), self._finished)
            self._preview(summary, columns, file.days, report, take)

        run_task(self._parent, _("Checking the rows"), partial(run, True), show)

    def _finished(self, report: ImportReport) -> None:
        if report.problems:
            show_problems(self._parent, report.problems)
        else:
            message = _(
                "Read {rows} rows, of which {changed} were new or changed.",
                rows=report.rows,
                changed=report.changed,
            )
            self._session.notify(message)


class _Statement(_Download):
    shape = STATEMENTS

    def read(self) -> None:
        task = partial(self._imports.open_statement, self._path, self._session.today(), self._given)
        run_task(self._parent, self._title, lambda _progress: task(), self._opened, self._refused)

    def _opened(self, statement: Statement) -> None:
        """One that is wholly understood needs no preview, since nothing is posted yet."""
        take = partial(self._imports.take_statement, statement, self._given)
        start = partial(
            run_task, self._parent, self._title, lambda _progress: take(), partial(self._finished, statement)
        )
        if not (self._given or statement.doubts or statement.left_out):
            start()
            return
        columns: list[Column[Transfer]] = [
            Column(_("Day received"), lambda t: t.day, "date"),
            Column(_("Amount"), lambda t: -t.amount if t.cancellation else t.amount, "yen"),
            Column(_("Payer's name"), lambda t: t.payer),
        ]
        report = ImportReport()
        report.warnings, report.left_out = (
            list(statement.doubts),
            list(map(Problem, statement.left_out + statement.routine)),
        )
        summary = _(
            "{count:,} payments are read as below. The book has not changed yet.",
            count=len(statement.transfers),
        )
        self._preview(summary, columns, statement.transfers, report, start)

    def _finished(self, statement: Statement, taken: Taken) -> None:
        text = _(
            "{kind}: {new:,} new, {known:,} read before.", kind=taken.kind, new=taken.new, known=taken.known
        )
        self._session.notify(" ".join((text, *statement.routine[:1])))


def import_half_hours(parent: QWidget, session: Session, path: Path) -> None:
    _HalfHours(parent, session, _("Import half-hourly values"), path).read()


def import_statement(parent: QWidget, session: Session) -> None:
    title = _("Read a bank statement")
    if path := choose_file(parent, title):
        _Statement(parent, session, title, path).read()
