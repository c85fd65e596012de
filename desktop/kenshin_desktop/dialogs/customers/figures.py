"""A field of named figures: the indexes of a meter's registers, or a contract's own prices."""

from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal

from PySide6.QtWidgets import QGridLayout

from kenshin.base.problems import Refused
from kenshin_desktop.theme import GAP, TIGHT, Tone
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.field import Field
from kenshin_desktop.widgets.labels import Label
from kenshin_desktop.widgets.layout import boxed, clear


class FiguresField(Field[dict[str, Decimal]]):
    def __init__(self, key: str, label: str, unit: str = "") -> None:
        self._grid = QGridLayout()
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(GAP)
        self._grid.setVerticalSpacing(TIGHT)
        self._grid.setColumnStretch(1, 1)
        super().__init__(key, label, boxed(self._grid))
        self._unit = unit
        self._cells: dict[str, Field[Decimal]] = {}
        self._may_be_blank: Collection[str] = ()

    def ask_for(self, names: Sequence[str], may_be_blank: Collection[str] = ()) -> None:
        """What was typed under a name that stays is kept."""
        self._may_be_blank = may_be_blank
        if list(names) == list(self._cells):
            return
        typed = {name: cell.peek() for name, cell in self._cells.items()}
        self.setFocusProxy(self.editor)
        clear(self._grid)
        self._cells = {}
        for line, name in enumerate(names):
            cell = fields.decimal(name, f"{self.label} {name}".strip(), typed.get(name), self._unit)
            cell.changed.connect(self.changed)
            if name:
                self._grid.addWidget(Label(name, Tone.MUTED), line, 0)
            self._grid.addWidget(cell, line, 1 if name else 0, 1, 1 if name else 2)
            self._cells[name] = cell
        if names:
            self.setFocusProxy(self._cells[names[0]])

    def set(self, value: Mapping[str, Decimal] | None) -> None:
        for name, cell in self._cells.items():
            cell.set((value or {}).get(name))

    def _is_blank(self) -> bool:
        return all(cell._is_blank() for cell in self._cells.values())

    def _read(self) -> dict[str, Decimal]:
        figures = {}
        for name, cell in self._cells.items():
            if not (name in self._may_be_blank and cell._is_blank()):
                try:
                    figures[name] = cell.value()
                except Refused as refusal:
                    message = refusal.problems[0].message
                    raise self.refusal(f"{name}: {message}" if name else message) from refusal
        return figures
