"""The step in which the clerk says where each item comes from."""

from enum import Enum, auto
from typing import Any

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import N_, _
from kenshin.formats.tables.columns import HEADER_DEPTH, Layout
from kenshin.formats.tables.reader import column_letters
from kenshin.formats.tables.values import excerpt
from kenshin.office.door.imports import Choice, Fillers, ImportField, Kind, can_be_numbered
from kenshin_desktop.session import Session
from kenshin_desktop.theme import GAP, restyle
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.field import Field
from kenshin_desktop.widgets.forms import Form
from kenshin_desktop.widgets.inputs import LineEdit, Picker
from kenshin_desktop.widgets.labels import Label, note
from kenshin_desktop.widgets.layout import STRETCH, Card, add, clear, column, row, scrolled

_PICKER_WIDTH, _VALUE_WIDTH = 320, 240
_MOST_LISTED = 20
_USUALLY_NEEDED = frozenset({"billed_from", "month"})
_HINTS = {
    "billed_from": N_("For those who live there already: the reading from which this book starts billing."),
    "opening": N_("The index on the day from which billing starts."),
}


class _Other(Enum):
    NOTHING = auto()
    SAME = auto()
    AUTOMATIC = auto()


Source = int | _Other
"""A column's position in the file, or what stands in for one."""


class _SourceField(Field[Source]):
    def __init__(self, item: ImportField[Any], choice: Choice, offered: dict[str, str]) -> None:
        options: list[tuple[Source, str]] = [(_Other.NOTHING, _("(not imported)"))]
        options += [(at, _column_name(choice, at)) for at in range(len(choice.headers))]
        options.append((_Other.SAME, _("One value for every row")))
        if can_be_numbered(choice.kind, item.key):
            options.append((_Other.AUTOMATIC, _("Number automatically")))
        self._picker = Picker(options)
        self._picker.setFixedWidth(_PICKER_WIDTH)
        super().__init__(item.key, item.header, self._picker)
        if not item.required:
            self.or_else(_Other.NOTHING)

        text = choice.fillers.values.get(item.key, "")
        self._same: Picker[str] | LineEdit
        if offered:
            self._same = Picker([("", _("(choose)")), *offered.items()], lambda _value: self.changed.emit())
            self._same.set_value(text)
        else:
            self._same = LineEdit(text, placeholderText=item.example)
            self._same.textChanged.connect(self.changed)
        self._same.setAccessibleName(_("Value of {item}", item=item.header))
        self._same.setFixedWidth(_VALUE_WIDTH)
        add(self.line, self._same, STRETCH)

        if item.key in choice.fillers.keys:
            self.set(_Other.SAME if item.key in choice.fillers.values else _Other.AUTOMATIC)
        else:
            self.set(choice.layout.positions.get(item.key, _Other.NOTHING))
        self._picker.currentIndexChanged.connect(self.changed)
        self.changed.connect(self._show_value)
        self._show_value()
        if choice.kind is Kind.CONTRACTS and item.key in _HINTS:
            self.hint(_(_HINTS[item.key]))

    def _show_value(self) -> None:
        is_same = self._read() is _Other.SAME
        self._same.setVisible(is_same)
        self.setFocusProxy(self._same if is_same else self._picker)

    def _show_remark(self) -> None:
        """A fault of the one value for every row is marked on that value."""
        super()._show_remark()
        if self._read() is _Other.SAME:
            restyle(self._picker, "invalid", False)
        restyle(self._same, "invalid", bool(self.fault))

    def set(self, value: Source | None) -> None:
        self._picker.set_value(value)

    def _read(self) -> Source:
        return self._picker.value()

    @property
    def text(self) -> str:
        return self._same.value() if isinstance(self._same, Picker) else self._same.text().strip()


def _column_name(choice: Choice, position: int) -> str:
    name = f"{column_letters(position)}: {excerpt(choice.headers[position])}"
    return f"{name}（{excerpt(example)}）" if (example := choice.example(position)) else name


def unused_columns(choice: Choice) -> str:
    names = "、".join(map(excerpt, choice.unused_headers[:_MOST_LISTED]))
    return names and _("Columns that are not imported: {names}", names=names)


class ColumnsPage(QWidget):
    def __init__(self, session: Session, choice: Choice) -> None:
        super().__init__()
        self._session, self._choice = session, choice
        self._items = session.office.imports.fields_of(choice.kind)
        self._sheet = Picker(enumerate(s.name for s in choice.sheets), self._guess, _("Sheet"))
        self._sheet.set_value(choice.layout.sheet)
        self._header_row = Picker[int]((), lambda at: self._guess(self._sheet.value(), at), _("Header row"))
        self._all = fields.check("all", _("Show every item"))
        self._all.changed.connect(self._show_items)
        self._unused, self._holder = note(), column()
        bar = row(
            Label(_("Sheet")), self._sheet, Label(_("Header row")), self._header_row, STRETCH, self._all
        )
        column(bar, self._holder, self._unused, gap=GAP, on=self)
        self._build()

    def _guess(self, sheet: int, header_row: int | None = None) -> None:
        session, old = self._session, self._choice
        self._choice = session.office.imports.guess(
            old.kind, old.sheets, session.building, session.month, sheet, header_row
        )
        self._build()

    def _build(self) -> None:
        choice, office = self._choice, self._session.office
        top = enumerate(choice.sheet.rows[:HEADER_DEPTH])
        self._header_row.set_options(
            (at, f"{at + 1}: {excerpt('、'.join(filter(None, cells)))}") for at, cells in top if any(cells)
        )
        self._header_row.set_value(choice.layout.header_row)
        self._form = Form()
        self._sources = [
            self._form.add(_SourceField(item, choice, office.imports.offered_values(item.key)))
            for item in self._items
        ]
        self._form.changed.connect(self._list_unused)
        clear(self._holder)
        add(self._holder, scrolled(Card(self._form)))
        self._show_items()
        self._list_unused()
        self._form.show_problems(choice.layout.doubts, focus=False)

    def _show_items(self) -> None:
        for item, source in zip(self._items, self._sources, strict=True):
            is_usual = item.required or bool(item.example) or item.key in _USUALLY_NEEDED
            self._form.set_shown(
                source, self._all.value() or is_usual or source.value() is not _Other.NOTHING
            )

    def _list_unused(self) -> None:
        self._unused.setText(unused_columns(self.choice()))

    def choice(self) -> Choice:
        positions = {s.key: at for s in self._sources if isinstance(at := s.value(), int)}
        values = {s.key: s.text for s in self._sources if s.value() is _Other.SAME}
        automatic = frozenset(s.key for s in self._sources if s.value() is _Other.AUTOMATIC)
        layout = Layout(self._choice.layout.sheet, self._choice.layout.header_row, positions)
        return replace(self._choice, layout=layout, fillers=Fillers(values, automatic))

    def check(self) -> bool:
        problems = self._session.office.imports.choice_problems(self.choice())
        self._form.show_problems(problems[:_MOST_LISTED])
        return not problems
