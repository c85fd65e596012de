"""Setting up an office: who issues the invoices, and then its first building."""

from collections.abc import Callable

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import refuse_any
from kenshin.office.door import Office, create_office
from kenshin.office.door.books import default_folder, new_book_path
from kenshin.office.door.settings import issuer_problems
from kenshin.receivables.parties import Issuer
from kenshin_desktop.dialogs.set_up.wizard import BuildingWizard
from kenshin_desktop.dialogs.settings.issuer_fields import AccountFields, IssuerFields
from kenshin_desktop.widgets.forms import Form
from kenshin_desktop.widgets.labels import note, paragraph
from kenshin_desktop.widgets.wizard import Wizard, WizardPage
from kenshin_desktop.work import post, run_task


class SetUpWizard(Wizard):
    def __init__(self, parent: QWidget, then: Callable[[Office], object]) -> None:
        super().__init__(parent, _("Set up your office"), width=640, height=540)
        self._parent, self._then = parent, then
        who, self._where = Form(), Form()
        self._issuer = IssuerFields(who, Issuer(""))
        self._ask_account(self._where)
        self.footer.insertWidget(0, note(_("All of this can be changed later in Settings.")), 100)
        self.start(
            _("Make the book"),
            WizardPage(
                _("Who issues the invoices"), who, lambda: refuse_any(issuer_problems(self._issuer.value()))
            ),
            WizardPage(
                _("Where customers pay"), self._where, lambda: refuse_any(issuer_problems(self._entered()))
            ),
        )

    def _ask_account(self, form: Form) -> None:
        form.add_widget(paragraph(_("The account that invoices name for transfers. It may be left empty.")))
        self._account = AccountFields(form, None)
        form.section(_("Where the book is kept"))
        form.add_widget(paragraph(_("The book is saved in this folder, and backed up automatically.")))
        form.add_widget(note(str(default_folder())))

    def _entered(self) -> Issuer:
        return replace(self._issuer.value(), account=self._account.value())

    def finish(self) -> None:
        issuer = self._entered()
        run_task(
            self,
            _("Making the book"),
            lambda _progress: create_office(new_book_path(issuer.name), issuer, takes_relief=False),
            self._go_on,
            self._where.show_refusal,
        )

    def _go_on(self, office: Office) -> None:
        """The book opens once its first building is added, or put off."""
        parent, then = self._parent, self._then
        self.accept()
        building = BuildingWizard(parent, office, Month.of(office.today()))
        building.cancel_button.setText(_("Add it later"))
        building.finished.connect(lambda _result: post(parent, lambda: then(office)))
        building.present()
