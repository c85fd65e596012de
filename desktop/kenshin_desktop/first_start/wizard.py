"""Setting up an office in three short steps."""

from collections.abc import Callable

from msgspec.structs import replace
from PySide6.QtWidgets import QStackedWidget, QWidget

from kenshin.base.i18n import _
from kenshin.base.problems import refuse_any
from kenshin.office.door import Office, create_office
from kenshin.office.door.books import default_folder, new_book_path
from kenshin.office.door.settings import issuer_problems
from kenshin.receivables.parties import Issuer
from kenshin_desktop.dialogs.settings.issuer_fields import AccountFields, IssuerFields
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.dialogs import Dialog, confirm
from kenshin_desktop.widgets.forms import Form
from kenshin_desktop.widgets.labels import note, paragraph
from kenshin_desktop.widgets.layout import add, scrolled
from kenshin_desktop.work import run_task


class SetUpWizard(Dialog):
    def __init__(self, parent: QWidget, then: Callable[[Office], object]) -> None:
        super().__init__(parent, _("Set up your office"), width=640, height=540)
        self._then = then
        self._titles = (_("Who issues the invoices"), _("Where customers pay"), _("The government's relief"))
        self._forms = (Form(), Form(), Form())
        self._ask(*self._forms)
        self._pages = QStackedWidget()
        for form in self._forms:
            self._pages.addWidget(scrolled(form))
        add(self.body, self._pages)
        self.footer.insertWidget(0, note(_("All of this can be changed later in Settings.")), 100)
        self.add_button(_("Cancel"), self.reject)
        self._back = self.add_button(_("Back"), lambda: self._show_step(self._pages.currentIndex() - 1))
        self._next = self.add_button(_("Next"), self._advance, "primary")
        self._show_step(0)

    def _ask(self, who: Form, where: Form, relief: Form) -> None:
        self._issuer = IssuerFields(who, Issuer(""))
        where.add_widget(paragraph(_("The account that invoices name for transfers. It may be left empty.")))
        self._account = AccountFields(where, None)
        about = _(
            "In some months the government takes a few yen off each kWh. An office that takes part "
            "passes that on in its invoices, and claims it back. If unsure, ask your electricity supplier."
        )
        relief.add_widget(paragraph(about))
        self._relief = relief.add(
            fields.check("takes_relief", _("We take part in the government's relief"), True)
        )
        relief.section(_("Where the book is kept"))
        relief.add_widget(paragraph(_("The book is saved in this folder, and backed up automatically.")))
        relief.add_widget(note(str(default_folder())))

    def _show_step(self, step: int) -> None:
        self._pages.setCurrentIndex(step)
        self.title.setText(f"{step + 1}/{len(self._forms)}  {self._titles[step]}")
        self._back.setEnabled(step > 0)
        self._next.setText(_("Make the book") if self._forms[step] is self._forms[-1] else _("Next"))
        self._forms[step].fields[0].setFocus()

    def _entered(self) -> Issuer:
        """As far as the steps have come."""
        issuer = self._issuer.value()
        if self._pages.currentIndex():
            issuer = replace(issuer, account=self._account.value())
        refuse_any(issuer_problems(issuer))
        return issuer

    def _advance(self) -> None:
        step = self._pages.currentIndex()
        form = self._forms[step]
        form.submit(
            self._entered,
            self._create if form is self._forms[-1] else lambda _issuer: self._show_step(step + 1),
        )

    def _create(self, issuer: Issuer) -> None:
        takes_relief = self._relief.value()
        run_task(
            self,
            _("Making the book"),
            lambda _progress: create_office(new_book_path(issuer.name), issuer, takes_relief),
            self._finish,
            self._forms[-1].show_refusal,
        )

    def _finish(self, office: Office) -> None:
        self.accept()
        self._then(office)

    def reject(self) -> None:
        if any(field.peek() for field in self._forms[0].fields):
            title, message = _("Discard what you typed?"), _("It has not been saved.")
            confirm(self, title, message, _("Discard"), super().reject, danger=True)
        else:
            super().reject()
