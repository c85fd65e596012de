"""A version's plans, one in view at a time."""

from collections.abc import Sequence

from msgspec.structs import replace
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.terms.commodities import Commodity
from kenshin.terms.plans import Plan
from kenshin.terms.rules import TaxInPrices
from kenshin_desktop.dialogs.terms.editor.plan_form import PlanForm
from kenshin_desktop.dialogs.terms.editor.record_form import problems_under, read_each
from kenshin_desktop.widgets.buttons import MenuButton
from kenshin_desktop.widgets.dialogs import confirm, inform
from kenshin_desktop.widgets.inputs import Picker
from kenshin_desktop.widgets.labels import Label
from kenshin_desktop.widgets.layout import STRETCH, add, boxed, column, row, scrolled


class _Sheet:
    """A plan, and its form once the clerk has looked at it."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.form: PlanForm | None = None

    @property
    def name(self) -> str:
        return (self.form.name.peek() if self.form else self.plan.name) or _("(no name yet)")

    def read(self) -> Plan:
        return self.form.read() if self.form else self.plan


class PlansPage(QWidget):
    changed = Signal()
    turned = Signal()
    """Another plan has come into view."""

    def __init__(self, plans: Sequence[Plan], commodity: Commodity) -> None:
        super().__init__()
        self._commodity, self._tax = commodity, Label(role="strong")
        self._sheets = [_Sheet(plan) for plan in plans or [Plan("")]]
        self._picker = Picker[_Sheet](on_pick=self._open, name=_("Plan"))
        self._picker.setMinimumWidth(200)
        self._menu = MenuButton(
            _("Add or remove plans"),
            [
                (_("Add a copy of this plan"), self._copy),
                (_("Add a blank plan"), lambda: self._add(Plan(""))),
                None,
                (_("Remove this plan"), self._ask_to_remove),
            ],
        )
        self._forms = column()
        self._holder = boxed(self._forms)
        column(row(self._picker, self._menu, STRETCH, self._tax), scrolled(self._holder), on=self)
        self.changed.connect(self._list)
        self._list()
        self._open(self._sheets[0])

    @property
    def position(self) -> int:
        return self._picker.currentIndex()

    def show_tax(self, prices: TaxInPrices) -> None:
        self._tax.setText(_("Prices with tax") if prices is TaxInPrices.INCLUDED else _("Prices without tax"))

    def set_editable(self, editable: bool) -> None:
        self._holder.setEnabled(editable)
        self._menu.setEnabled(editable)

    def read(self) -> tuple[Plan, ...]:
        return read_each("plans", (sheet.read for sheet in self._sheets))

    def show_problems(self, problems: Sequence[Problem], *, focus: bool) -> None:
        """With `focus`, turn to the first plan that has one."""
        for position, sheet in enumerate(self._sheets):
            own = problems_under(f"plans.{position}", problems)
            if own and focus:
                self._open(sheet)
            if sheet.form:
                sheet.form.show_problems(own, focus=focus)
            focus = focus and not own

    def _list(self) -> None:
        self._picker.set_options((sheet, sheet.name) for sheet in self._sheets)

    def _open(self, wanted: _Sheet) -> None:
        if wanted.form is None:
            wanted.form = PlanForm(wanted.plan, self._commodity)
            wanted.form.changed.connect(self.changed)
            add(self._forms, wanted.form)
        for sheet in self._sheets:
            if sheet.form:
                sheet.form.setVisible(sheet is wanted)
        self._picker.set_value(wanted)
        self.turned.emit()

    def _add(self, plan: Plan) -> None:
        sheet = _Sheet(plan)
        self._sheets.append(sheet)
        self._list()
        self._open(sheet)
        self.changed.emit()
        if sheet.form:
            sheet.form.name.setFocus()

    def _copy(self) -> None:
        try:
            plan = self._picker.value().read()
        except Refused:
            inform(self, _("Add a copy of this plan"), _("Correct this plan's mistakes first."))
        else:
            self._add(replace(plan, name=""))

    def _ask_to_remove(self) -> None:
        title = _("Remove this plan")
        if len(self._sheets) == 1:
            inform(self, title, _("The terms need at least one plan."))
        else:
            message = _("{plan} will be taken out of this version.", plan=self._picker.value().name)
            confirm(self, title, message, _("Remove"), self._remove, danger=True)

    def _remove(self) -> None:
        sheet = self._sheets.pop(self.position)
        if sheet.form:
            sheet.form.hide()
            sheet.form.deleteLater()
        self._list()
        self._open(self._sheets[0])
        self.changed.emit()
