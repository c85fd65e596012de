"""One typed value in a form, with its hint and its fault."""

from collections.abc import Callable, Sequence
from typing import Generic, Self, TypeVar, cast

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin_desktop.theme import TIGHT, Tone, restyle
from kenshin_desktop.widgets.labels import note
from kenshin_desktop.widgets.layout import column, row

T = TypeVar("T")


class Field(QWidget, Generic[T]):
    """Required, unless made `optional` or given an `or_else`. A `Problem` finds it by its `key`."""

    changed = Signal()

    def __init__(self, key: str, label: str, editor: QWidget) -> None:
        super().__init__()
        self.key, self.label, self.editor = key, label, editor
        self.fault = ""
        self._hint = ""
        self._if_blank: Callable[[], T] | None = None
        self._remark = note()
        self.line = row(editor)
        """The editor's row, which can take a unit or a button."""
        column(self.line, self._remark, gap=TIGHT, on=self)
        self._remark.hide()
        editor.setAccessibleName(label)
        self.setFocusProxy(editor)
        self.changed.connect(self.clear_problem)

    def _is_blank(self) -> bool:
        return False

    def _read(self) -> T:
        raise NotImplementedError

    def set(self, value: T | None) -> None:
        raise NotImplementedError

    @property
    def required(self) -> bool:
        return self._if_blank is None

    def value(self) -> T:
        """Raises `Refused`, with a problem that names this field."""
        if not self._is_blank():
            return self._read()
        if self._if_blank is None:
            raise self.refusal(_("This is required. Fill it in."))
        return self._if_blank()

    def peek(self) -> T | None:
        """The value if there is a good one yet, for a preview while the user types."""
        try:
            return self.value()
        except Refused:
            return None

    def refusal(self, message: str) -> Refused:
        return Refused(Problem(message, field=self.key, place=self.label))

    def or_else(self, blank: T) -> Self:
        """It may be left blank, which reads as `blank`."""
        self._if_blank = lambda: blank
        return self

    def optional(self) -> "Field[T | None]":
        return cast("Field[T | None]", self).or_else(None)

    def hint(self, text: str) -> Self:
        self._hint = text
        self._show_remark()
        return self

    def show_problem(self, message: str, path: Sequence[str] = ()) -> None:
        """`path` is what the problem's key has beyond this field's own."""
        self.fault = f"{self.fault}\n{message}".strip()
        self._show_remark()

    def clear_problem(self) -> None:
        if self.fault:
            self.fault = ""
            self._show_remark()

    def _show_remark(self) -> None:
        self._remark.set(self.fault or self._hint, Tone.DANGER if self.fault else Tone.MUTED)
        self._remark.setVisible(bool(self._remark.text()))
        restyle(self.editor, "invalid", bool(self.fault))
