"""Adding a building: what it is, how it is charged, what is added, and a trial invoice."""

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import refuse_any
from kenshin.office.door import Office
from kenshin.office.door.buildings import with_reduction
from kenshin.office.door.set_up import NewBuilding, with_additions
from kenshin.records.customers import Building
from kenshin_desktop.dialogs.customers.buildings import reading_days
from kenshin_desktop.dialogs.set_up.additions_form import AdditionsForm
from kenshin_desktop.dialogs.set_up.trial_page import TrialPage
from kenshin_desktop.dialogs.set_up.way_form import Way, WayForm
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.forms import Form
from kenshin_desktop.widgets.wizard import Wizard, WizardPage
from kenshin_desktop.work import attempt

_USUAL_READING_DAY = 10


def add_building(parent: QWidget, session: Session) -> None:
    wizard = BuildingWizard(parent, session.office, session.month)
    wizard.accepted.connect(lambda: session.notify(_("The building is added. Next, its residents.")))
    wizard.present()


class BuildingWizard(Wizard):
    def __init__(self, parent: QWidget, office: Office, month: Month) -> None:
        super().__init__(parent, _("Add a building"), width=900, height=680)
        self._office, self._month = office, month
        self._way, self._additions = WayForm(office, month), AdditionsForm(office, month)
        self._trial = TrialPage(office, month)
        check = office.set_up.check_new_building
        self.start(
            _("Add the building"),
            WizardPage(_("The building"), self._building_form(), self._check_building),
            WizardPage(_("How do you charge for electricity?"), self._way, lambda: check(self._priced())),
            WizardPage(
                _("Anything besides the prices?"),
                self._additions,
                lambda: check(self._complete()),
                prepare=self._offer_additions,
                applies=self._makes_terms,
            ),
            WizardPage(
                _("Check it on a trial invoice"),
                self._trial.form,
                lambda: None,
                self._trial,
                lambda: self._trial.try_out(self._complete()),
            ),
        )

    def _building_form(self) -> Form:
        form = Form()
        self._name = form.add(fields.text("name", _("Building name"), example="見本ハイツ"))
        code = fields.identifier("code", _("Building code"), self._office.set_up.free_building_code())
        self._code = form.add(code.hint(_("A short mark for it in lists and files. It cannot change later.")))
        self._postal_code = form.add(fields.postal_code("postal_code", _("Postal code")).or_else(""))
        self._address = form.add(fields.text("address", _("Address")).or_else(""))
        self._reading_day = form.add(
            fields.choice("reading_day", _("Reading day"), reading_days(), _USUAL_READING_DAY)
        )
        return form

    def _building(self) -> Building:
        return Building(
            code=self._code.value(),
            name=self._name.value(),
            postal_code=self._postal_code.value(),
            address=self._address.value(),
            terms="",
            reading_day=self._reading_day.value(),
        )

    def _check_building(self) -> None:
        refuse_any(self._office.buildings.building_problems(self._building(), new=True))

    def _makes_terms(self) -> bool:
        return self._way.way.value() is not Way.KNOWN

    def _priced(self) -> NewBuilding:
        return NewBuilding(with_reduction(self._building(), self._way.reduction(), None), self._way.terms())

    def _offer_additions(self) -> None:
        preset = self._way.preset
        self._additions.offer(self._way.terms().versions[-1], preset.versions[-1] if preset else None)

    def _complete(self) -> NewBuilding:
        new = self._priced()
        if not self._makes_terms():
            return new
        terms = with_additions(new.terms, self._additions.additions(new.terms.versions[-1]))
        return NewBuilding(new.building, terms, self._additions.relief())

    def finish(self) -> None:
        attempt(
            self,
            lambda: self._office.set_up.add_building(self._complete(), self._month),
            lambda _none: self.accept(),
        )
