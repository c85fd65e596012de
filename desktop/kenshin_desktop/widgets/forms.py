"""Forms that show each problem beside its field, and the dialog that saves one."""

import re
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtWidgets import QFormLayout, QScrollArea, QWidget

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.base.progress import Progress
from kenshin_desktop.theme import GAP, MARGIN, TIGHT, WIDE, Tone
from kenshin_desktop.widgets.buttons import Action
from kenshin_desktop.widgets.dialogs import EditingDialog
from kenshin_desktop.widgets.field import Field
from kenshin_desktop.widgets.fields import CheckField, ChoiceField
from kenshin_desktop.widgets.labels import Label, note
from kenshin_desktop.widgets.layout import STRETCH, Rule, add, boxed, column, row, scrolled
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.work import attempt, post, run_task

T = TypeVar("T")
F = TypeVar("F", bound=Field[Any])
W = TypeVar("W", bound=QWidget)

_FIELD_HEIGHT = 32


def _path(key: str | None) -> list[str]:
    return re.findall(r"[^.\[\]]+", key or "")


def _reveal(widget: QWidget) -> None:
    holder = widget.parentWidget()
    while holder and not isinstance(holder, QScrollArea):
        holder = holder.parentWidget()
    if isinstance(holder, QScrollArea):
        holder.ensureWidgetVisible(widget)


class Form(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.fields: list[Field[Any]] = []
        self._banner = Banner()
        self._rows = QFormLayout()
        self._rows.setHorizontalSpacing(WIDE)
        self._rows.setVerticalSpacing(GAP)
        self._rows.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        self._rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        column(self._banner, self._rows, on=self).addStretch()

    def section(self, title: str, remark: str = "") -> QWidget:
        header = row(Label(title, role="strong"), Rule())
        header.setStretch(1, 1)
        box = column(header, *([note(remark)] if remark else []), gap=TIGHT)
        box.setContentsMargins(0, GAP if self._rows.rowCount() else 0, 0, 0)
        return self.add_widget(boxed(box))

    def add(self, field: F) -> F:
        self.fields.append(field)
        field.changed.connect(self.changed)
        if isinstance(field, CheckField):
            self._rows.addRow(Label(), field)
        else:
            marked = field.required and not isinstance(field, ChoiceField)
            self._rows.addRow(self._name(field.label, marked), field)
        return field

    def add_widget(self, widget: W, label: str = "") -> W:
        """Anything that is not a field. Without a label it takes the whole width."""
        if label:
            self._rows.addRow(self._name(label, required=False), widget)
        else:
            self._rows.addRow(widget)
        return widget

    @staticmethod
    def _name(text: str, required: bool) -> QWidget:
        marks = [Label(_("required"), Tone.DANGER, role="note")] if required else []
        name = boxed(row(Label(text), *marks, STRETCH))
        name.setFixedHeight(_FIELD_HEIGHT)
        return name

    def set_shown(self, widget: QWidget, shown: bool) -> None:
        """A field that is hidden or disabled is not checked."""
        self._rows.setRowVisible(widget, shown)

    def line_up_with(self, inner: "Form") -> None:
        """Start the inputs of this form, and of one that stands inside it, at the same place."""
        names = [*self._names(), *inner._names()]
        width = max(name.sizeHint().width() for name in names)
        for name in names:
            name.setMinimumWidth(width)

    def _names(self) -> list[QWidget]:
        shown = filter(self._rows.isRowVisible, range(self._rows.rowCount()))
        items = (self._rows.itemAt(place, QFormLayout.ItemRole.LabelRole) for place in shown)
        return [name for item in items if item and (name := item.widget())]

    def _active(self) -> list[Field[Any]]:
        return [field for field in self.fields if field.isVisibleTo(self) and field.isEnabled()]

    def problems(self) -> list[Problem]:
        """What is wrong with the fields as they are typed, without showing it."""
        found: list[Problem] = []
        for field in self._active():
            try:
                field.value()
            except Refused as refusal:
                found += refusal.problems
        return found

    def show_problems(self, problems: Iterable[Problem], *, focus: bool = True) -> None:
        """Each beside the field that its key names, and the rest above the form."""
        for field in self.fields:
            field.clear_problem()
        faulty, unplaced = [], []
        for problem in problems:
            path = _path(problem.field)
            owners = [field for field in self._active() if _path(field.key) == path[: len(_path(field.key))]]
            if owners and path:
                owner = max(owners, key=lambda field: len(field.key))
                owner.show_problem(problem.message, path[len(_path(owner.key)) :])
                faulty.append(owner)
            else:
                unplaced.append(str(problem))
        self._banner.set("\n".join(unplaced), Tone.DANGER)
        if focus and (faulty or unplaced):
            first = self._banner if unplaced else min(faulty, key=self.fields.index)
            first.setFocus()
            post(first, lambda: _reveal(first))

    def check(self) -> bool:
        problems = self.problems()
        self.show_problems(problems)
        return not problems

    def submit(self, save: Callable[[], T], on_done: Callable[[T], object] | None = None) -> bool:
        """Check the fields, then `save`. If it is refused, all that was typed stays."""
        return self.check() and attempt(self, save, on_done, self.show_refusal)

    def show_refusal(self, refusal: Refused) -> None:
        self.show_problems(refusal.problems)


class FormDialog(EditingDialog):
    """Fill `form`, say what saving does with `on_save` or `on_save_task`, then `present`."""

    def __init__(
        self, parent: QWidget | None, title: str, verb: str = "", intro: str = "", width: int = 560
    ) -> None:
        super().__init__(parent, title, width)
        self.form = Form()
        self._form_area = scrolled(self.form)
        self._form_area.setMinimumHeight(_FIELD_HEIGHT)
        add(self.body, *([note(intro)] if intro else []), self._form_area)
        self.body.setStretchFactor(self._form_area, 1)
        self.add_button(_("Cancel"), self.discard)
        self.save_button = self.add_button(verb or _("Save"), lambda: self._on_submit(), "primary")
        self._on_submit: Action = self.accept

    def on_save(self, save: Callable[[], T], then: Callable[[T], object] | None = None) -> None:
        """`then` gets the result, once the dialog has closed."""
        self._on_submit = lambda: self.form.submit(save, lambda result: self._close_with(result, then))

    def on_save_task(
        self, prepare: Callable[[], Callable[[Progress], T]], then: Callable[[T], object] | None = None
    ) -> None:
        """For a long save: `prepare` reads the fields, and returns the task for a worker."""

        def start(task: Callable[[Progress], T]) -> None:
            title = self.windowTitle()
            run_task(self, title, task, lambda result: self._close_with(result, then), self.form.show_refusal)

        self._on_submit = lambda: self.form.submit(prepare, start)

    def _close_with(self, result: T, then: Callable[[T], object] | None) -> None:
        self.accept()
        if then:
            then(result)

    def present(self) -> None:
        self.form.changed.connect(self.note_edit)
        super().present()
        self.form.installEventFilter(self)
        first = next((field for field in self.form.fields if field.isVisible() and field.isEnabled()), None)
        (first or self.save_button).setFocus(Qt.FocusReason.TabFocusReason)

    def _height_for(self, width: int) -> int:
        self.resize(width, self.screen().size().height())
        self._frame.activate()
        return self.height() + self._lacking_height()

    def eventFilter(self, watched: QObject, event: QEvent, /) -> bool:
        if watched is self.form and event.type() == QEvent.Type.LayoutRequest:
            post(self, self._make_room)
        return False

    def _make_room(self) -> None:
        """For a message or a field that has appeared. The form scrolls only once the screen is full."""
        if self.isVisible() and (lacking := self._lacking_height()) > 0:
            self.grow(lacking)

    def _lacking_height(self) -> int:
        wrapped = self.form.heightForWidth(self.width() - 2 * MARGIN)
        return (wrapped if wrapped > 0 else self.form.sizeHint().height()) + GAP - self._form_area.height()
