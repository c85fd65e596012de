"""A dialog that asks its questions a page at a time."""

from collections.abc import Callable

from msgspec import Struct
from PySide6.QtWidgets import QStackedWidget, QWidget

from kenshin.base.i18n import _
from kenshin_desktop.widgets.dialogs import EditingDialog
from kenshin_desktop.widgets.forms import Form
from kenshin_desktop.widgets.layout import add, scrolled


class WizardPage(Struct, frozen=True):
    title: str
    form: Form
    check: Callable[[], object]
    """Raises `Refused` to keep the clerk on the page."""
    content: QWidget | None = None
    """What is shown, if it is more than the form."""
    prepare: Callable[[], object] | None = None
    """Called on coming from the page before."""
    applies: Callable[[], bool] = lambda: True


class Wizard(EditingDialog):
    """A subclass calls `start`, and says in `finish` what the last page's button does."""

    def start(self, verb: str, *pages: WizardPage) -> None:
        self._verb, self._all, self._page = verb, pages, pages[0]
        self._stack = QStackedWidget()
        for page in pages:
            self._stack.addWidget(page.content or scrolled(page.form))
            page.form.changed.connect(self.note_edit)
            page.form.changed.connect(self._label)
        add(self.body, self._stack)
        self.cancel_button = self.add_button(_("Cancel"), self.reject)
        self._back = self.add_button(_("Back"), lambda: self._turn(-1))
        self._next = self.add_button(_("Next"), self._advance, "primary")
        self._turn(0)

    def finish(self) -> None:
        raise NotImplementedError

    def _place(self) -> tuple[int, list[WizardPage]]:
        pages = [page for page in self._all if page is self._page or page.applies()]
        return pages.index(self._page), pages

    def _turn(self, by: int) -> None:
        position, pages = self._place()
        self._page = page = pages[position + by]
        if by > 0 and page.prepare:
            page.prepare()
        self._stack.setCurrentIndex(self._all.index(page))
        self._label()
        next((field for field in page.form.fields if field.isVisibleTo(self)), self._next).setFocus()

    def _label(self) -> None:
        position, pages = self._place()
        self.title.setText(f"{position + 1}/{len(pages)}  {self._page.title}")
        self._back.setEnabled(position > 0)
        self._next.setText(self._verb if self._page is pages[-1] else _("Next"))

    def _advance(self) -> None:
        is_last = self._page is self._place()[1][-1]
        self._page.form.submit(self._page.check, lambda _fine: self.finish() if is_last else self._turn(1))
