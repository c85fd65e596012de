"""The step that shows the rows as they will be read, with each fault on its cell."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QWidget

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.base.quantities import total_kwh
from kenshin.formats.intervals import MeterDay
from kenshin.office.door.imports import ImportReport
from kenshin_desktop.theme import GAP, Tone, tint
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.labels import paragraph
from kenshin_desktop.widgets.layout import add, column, scrolled
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.widgets.table_model import Index

_LISTED_AT_ONCE = 3
_WHOLE_ROW = ""

Remark = tuple[Problem, Tone]


class _TintedCells(QStyledItemDelegate):
    """Coloured text alone would not mark a cell that is empty."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index, /) -> None:
        if tone := index.data(Qt.ItemDataRole.UserRole):
            painter.fillRect(option.rect, tint(Tone(tone)))
        super().paint(painter, option, index)


class _Marks:
    def __init__(self, report: ImportReport) -> None:
        self.remarks = [(p, Tone.DANGER) for p in report.problems] + [
            (p, Tone.WARNING) for p in sorted(report.warnings, key=lambda p: p.row or 0)
        ]
        self._tones: dict[tuple[int | None, str | None], Tone] = {
            (problem.row, key): tone
            for problem, tone in reversed(self.remarks)
            for key in (problem.field, _WHOLE_ROW)
            if problem.row
        }

    def tone(self, row: int | None, key: str = _WHOLE_ROW) -> Tone | None:
        return self._tones.get((row, key))


def _verdict(tone: Tone | None) -> str | None:
    return tone and (_("Faulty") if tone is Tone.DANGER else _("Take note"))


def _summary(report: ImportReport) -> Banner:
    if report.problems:
        message = _(
            "There are {count} faults, so nothing can be imported. "
            "Correct the file and choose it again, or change the columns.",
            count=len(report.problems),
        )
        return Banner(message, Tone.DANGER)
    message = _(
        "{rows} rows: {changed} new or changed, {same} without a change. Notes to look at: {notes}.",
        rows=report.rows,
        changed=report.changed,
        same=report.rows - report.changed,
        notes=len(report.warnings),
    )
    return Banner(message, Tone.WARNING if report.warnings else Tone.SUCCESS)


class PreviewPage(QWidget):
    """`row_of` gives a record's row as the report counts it, and `at_source` a problem as the file does."""

    def __init__(
        self,
        report: ImportReport,
        marks: _Marks,
        records: Sequence[Any],
        columns: dict[str, Column[Any]],
        row_of: Callable[[Any], int | None],
        at_source: Callable[[Problem], Problem] = lambda problem: problem,
    ) -> None:
        super().__init__()
        self.report, self._row_of, self._at_source = report, row_of, at_source
        leading: list[Column[Any]] = [
            Column(_("Row no."), lambda r: at_source(Problem("", row=row_of(r))).row, "number"),
            Column(
                _("Verdict"),
                lambda r: _verdict(marks.tone(row_of(r))),
                "badge",
                tone=lambda r: marks.tone(row_of(r)),
            ),
        ]
        self._positions = {key: at for at, key in enumerate(columns, len(leading))}
        self._table = DataTable[Any](_("Rows of the file"), [*leading, *columns.values()], key=row_of)
        tinted = _TintedCells(self)
        for position in self._positions.values():
            self._table.view.setItemDelegateForColumn(position, tinted)
        self._table.set_rows(records)
        self._message = paragraph()
        self.body = column(_summary(report), self._table, gap=GAP)
        column(scrolled(self.body), on=self)
        if marks.remarks:
            self._list(marks.remarks)

    def _list(self, remarks: Sequence[Remark]) -> None:
        listing = DataTable[Remark](
            _("Faults and notes"),
            [
                Column(_("Row no."), lambda r: self._at_source(r[0]).row, "number"),
                Column(_("Verdict"), lambda r: _verdict(r[1]), "badge", tone=lambda r: r[1]),
                Column(_("Place in the file"), lambda r: self._at_source(r[0]).place),
                Column(_("Cause and cure"), lambda r: r[0].message),
            ],
            on_select=self._point_at,
        )
        listing.set_rows(remarks)
        listing.fit_height(_LISTED_AT_ONCE)
        add(self.body, listing, self._message)
        listing.select_first()

    def _point_at(self, remark: Remark | None) -> None:
        if remark is None:
            return
        problem, tone = remark
        self._message.set(str(self._at_source(problem)), tone)
        rows = map(self._row_of, self._table.rows)
        if (
            problem.row
            and (at := next((i for i, row in enumerate(rows) if row == problem.row), None)) is not None
        ):
            view = self._table.view
            view.scrollTo(view.model().index(at, self._positions.get(problem.field or "", 0)))


def half_hours_page(days: Sequence[MeterDay], report: ImportReport) -> PreviewPage:
    marks = _Marks(report)
    columns: dict[str, Column[MeterDay]] = {
        "meter": Column(
            _("Meter or supply point"),
            lambda day: day.meter or day.supply_point or day.customer,
            tone=lambda day: marks.tone(day.row),
        ),
        "day": Column(_("Date"), lambda day: day.day, "date"),
        "kwh": Column(_("Total for the day (kWh)"), lambda day: total_kwh(filter(None, day.kwh)), "number"),
        "gaps": Column(
            _("Missing half hours"),
            lambda day: day.kwh.count(None) or None,
            "number",
            tone=lambda day: Tone.WARNING if None in day.kwh else None,
        ),
    }
    return PreviewPage(report, marks, days, columns, lambda day: day.row)
