"""A dialog whose form is too long for one page."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.problems import Refused
from kenshin_desktop.widgets.dialogs import EditingDialog
from kenshin_desktop.widgets.forms import Form
from kenshin_desktop.widgets.layout import Tabs, add, scrolled
from kenshin_desktop.work import attempt

T = TypeVar("T")


class StepsDialog(EditingDialog, Generic[T]):
    """When `guided`, Enter leads from page to page and saves on the last. Otherwise it saves at once."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        verb: str,
        save: Callable[[], T],
        then: Callable[[T], object],
        guided: bool,
    ) -> None:
        super().__init__(parent, title, width=720, height=640)
        self._verb, self._save, self._then, self._guided = verb, save, then, guided
        self._forms: list[Form] = []
        self.pages = Tabs()
        add(self.body, self.pages)
        self.add_button(_("Cancel"), self.discard)
        self._back = self.add_button(_("Back"), lambda: self._turn_to(self.pages.currentIndex() - 1))
        self._onward = self.add_button(verb, self._go_on, "primary")

    def add_page(self, key: str, title: str) -> Form:
        self._forms.append(Form())
        self.pages.add(
            key, f"{len(self._forms)}. {title}" if self._guided else title, scrolled(self._forms[-1])
        )
        return self._forms[-1]

    def present(self) -> None:
        for form in self._forms:
            form.changed.connect(self.note_edit)
        self.pages.currentChanged.connect(self._name_buttons)
        self._name_buttons()
        super().present()
        self._turn_to(self.pages.currentIndex())

    def _saves_here(self) -> bool:
        return not self._guided or self.pages.currentIndex() == len(self._forms) - 1

    def _name_buttons(self) -> None:
        self._back.setVisible(self._guided and self.pages.currentIndex() > 0)
        self._onward.setText(self._verb if self._saves_here() else _("Next"))

    def _turn_to(self, index: int) -> None:
        self.pages.setCurrentIndex(index)
        usable = (field for field in self._forms[index].fields if field.isVisible() and field.isEnabled())
        (next(usable, None) or self._onward).setFocus()

    def _go_on(self) -> None:
        index = self.pages.currentIndex()
        if not self._saves_here():
            if self._forms[index].check():
                self._turn_to(index + 1)
        elif faulty := next((form for form in self._forms if form.problems()), None):
            self.pages.setCurrentIndex(self._forms.index(faulty))
            faulty.check()
        else:
            attempt(self, self._save, self._close_with, self._show_refusal)

    def _show_refusal(self, refusal: Refused) -> None:
        """Each problem on the page that has its field, and the rest on the page in view."""
        owners = {field.key: index for index, form in enumerate(self._forms) for field in form.fields}
        placed = [(owners.get(p.field or "", self.pages.currentIndex()), p) for p in refusal.problems]
        first = min(index for index, _problem in placed)
        self.pages.setCurrentIndex(first)
        for index, form in enumerate(self._forms):
            form.show_problems([problem for page, problem in placed if page == index], focus=index == first)

    def _close_with(self, result: T) -> None:
        self.accept()
        self._then(result)
