"""Saying which column of a bank's or a meter's sheet holds each item, with the sheet in view."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QWidget

from kenshin.base.i18n import N_, _
from kenshin.base.problems import Problem
from kenshin.formats.intervals import Labels, Measure, SheetAnswers
from kenshin.formats.tables.columns import HEADER_DEPTH
from kenshin.formats.tables.reader import column_letters
from kenshin.formats.tables.values import excerpt
from kenshin.office.door.imports import HALF_HOURS, Answered, Shape
from kenshin_desktop.theme import GAP, Tone, restyle
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import Dialog
from kenshin_desktop.widgets.inputs import Picker
from kenshin_desktop.widgets.labels import Label, note
from kenshin_desktop.widgets.layout import add
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.widgets.table import DataTable

_ROWS_SHOWN, _COLUMNS_OFFERED = 30, 80
_PER_LINE, _PICKER_WIDTH = 3, 200
_LABELS = {
    None: N_("As the file shows"),
    Labels.START: N_("Its start (0:30 is 0:30–1:00)"),
    Labels.END: N_("Its end (0:30 is 0:00–0:30)"),
}
_MEASURES = {
    None: N_("As the file shows"),
    Measure.KWH: N_("The kWh of each half hour"),
    Measure.KW: N_("Demand in kW (halved)"),
    Measure.RUNNING: N_("Running totals (subtracted)"),
    Measure.WH: N_("Wh (divided by 1,000)"),
}

_Row = tuple[int, Sequence[str]]


def _faulty_rows(sheets: Sequence[Answered], problems: Sequence[Problem]) -> frozenset[tuple[str, ...]]:
    """Below the header. Where a file has several sheets, a problem's place begins with its sheet's name."""
    return frozenset(
        each.sheet.rows[problem.row - 1]
        for each in sheets
        for problem in problems
        if problem.row and each.answers.header_row + 1 < problem.row <= len(each.sheet.rows)
        if not sheets[1:] or f"{problem.place} ".startswith(f"{each.sheet.name} ")
    )


class ColumnChooser(Dialog):
    """`problems` say why the clerk is asked. `on_chosen` gets the answers, once this has closed."""

    def __init__(
        self,
        parent: QWidget,
        shape: Shape,
        sheets: Sequence[Answered],
        problems: Sequence[Problem],
        on_chosen: Callable[[Answered], object],
    ) -> None:
        super().__init__(parent, _("Choose the columns"), width=1100, height=680)
        self._shape, self._sheets = shape, sheets
        self._sheet = Picker(enumerate(s.sheet.name for s in sheets), self._open, _("Sheet"))
        self._header = Picker[int]((), self._guess, _("Header row"))
        self._items = {
            c.key: Picker[int | None]((), lambda _at: self._show_rows(), c.header) for c in shape.columns
        }
        self._labels = Picker([(key, _(text)) for key, text in _LABELS.items()], name=_("A time marks"))
        self._measure = Picker([(key, _(text)) for key, text in _MEASURES.items()], name=_("The figures are"))
        pickers: dict[str, QComboBox] = {"sheet": self._sheet} if sheets[1:] else {}
        pickers |= {"header": self._header, **self._items}
        if shape is HALF_HOURS:
            pickers |= {"labels": self._labels, "measure": self._measure}
        grid = QGridLayout()
        grid.setSpacing(GAP)
        for place, (key, picker) in enumerate(pickers.items()):
            line, at = divmod(place, _PER_LINE)
            picker.setFixedWidth(_PICKER_WIDTH)
            grid.addWidget(Label(picker.accessibleName()), line, 2 * at)
            grid.addWidget(picker, line, 2 * at + 1)
            restyle(picker, "invalid", any(problem.field == key for problem in problems))
            picker.activated.connect(lambda _index, picker=picker: restyle(picker, "invalid", False))
        self._table = DataTable[_Row](_("Rows of the file"), [])
        self.body.setSpacing(GAP)
        why = Banner("\n".join(map(str, problems[:3])), Tone.WARNING)
        earlier = sheets[0].without
        self._faulty = earlier | _faulty_rows(sheets, problems)
        self._without = QCheckBox(_("Leave out the {count} faulty rows", count=len(self._faulty)))
        self._without.setAccessibleName(self._without.text())
        self._without.setChecked(self._faulty == earlier)
        add(
            self.body,
            why,
            self._without,
            note(_("Your answers are remembered for the next file of this layout.")),
            grid,
            self._table,
        )
        self._without.setVisible(bool(self._faulty))
        self.add_button(_("Cancel"), self.reject)
        self.add_button(_("Show the preview"), self.accept, "primary")
        self.accepted.connect(lambda: on_chosen(self._answered()))
        self._open(0)

    def _open(self, index: int) -> None:
        sheet, answers = self._sheets[index].sheet, self._sheets[index].answers
        rows = [(at, cells) for at, cells in enumerate(sheet.rows[:HEADER_DEPTH]) if any(cells)]
        self._header.set_options(
            (at, f"{at + 1}: {excerpt('、'.join(filter(None, cells)))}") for at, cells in rows
        )
        self._header.set_value(answers.header_row)
        self._labels.set_value(answers.labels)
        self._measure.set_value(answers.measure)
        self._offer(answers.positions)

    def _guess(self, header_row: int) -> None:
        self._offer(self._shape.positions_at(self._sheets[self._sheet.value()].sheet, header_row))

    def _rows(self) -> list[_Row]:
        first = self._header.value()
        return list(
            enumerate(self._sheets[self._sheet.value()].sheet.rows[first : first + _ROWS_SHOWN], first + 1)
        )

    def _offer(self, positions: dict[str, int]) -> None:
        rows = [cells for _number, cells in self._rows()]
        names = [*rows[0], *[""] * (max(map(len, rows)) - len(rows[0]))][:_COLUMNS_OFFERED]
        options = [(at, f"{column_letters(at)}: {excerpt(name)}") for at, name in enumerate(names)]
        for key, picker in self._items.items():
            picker.set_options([(None, _("(none)")), *options])
            picker.set_value(positions.get(key))
        self._show_rows()

    def _show_rows(self) -> None:
        rows, chosen = (
            self._rows(),
            {picker.value(): picker.accessibleName() for picker in self._items.values()},
        )

        def cells(at: int) -> Column[_Row]:
            return Column(
                f"{column_letters(at)} → {chosen[at]}" if at in chosen else column_letters(at),
                lambda row: "".join(row[1][at : at + 1]),
                tone=lambda _row: None if at in chosen else Tone.MUTED,
            )

        width = min(max(len(row) for _number, row in rows), _COLUMNS_OFFERED)
        self._table.set_columns(
            [Column(_("Row no."), lambda row: row[0], "number"), *map(cells, range(width))]
        )
        self._table.set_rows(rows)

    def _answered(self) -> Answered:
        sheet, row = self._sheets[self._sheet.value()].sheet, self._header.value()
        guessed = self._shape.positions_at(sheet, row)
        chosen = {key: at for key, picker in self._items.items() if (at := picker.value()) is not None}
        unasked = {key: at for key, at in guessed.items() if key not in self._items}
        answers = SheetAnswers(row, unasked | chosen, self._labels.value(), self._measure.value())
        return Answered(sheet, answers, self._faulty if self._without.isChecked() else frozenset())
