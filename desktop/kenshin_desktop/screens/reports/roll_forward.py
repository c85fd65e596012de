"""The tab that rolls receivables forward, by month or by customer."""

from functools import partial

from kenshin.base.i18n import _
from kenshin.office.door.reports import Movement, whole_period
from kenshin_desktop.dialogs.reports.period import PeriodPicker
from kenshin_desktop.screens.reports.frame import output_buttons, scope_of
from kenshin_desktop.session import Session
from kenshin_desktop.views import BuildingPicker, View
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.inputs import Picker
from kenshin_desktop.widgets.labels import Label, note
from kenshin_desktop.widgets.layout import STRETCH, row
from kenshin_desktop.widgets.table import DataTable


class RollForwardView(View):
    watches = frozenset({"entries", "contracts"})

    def __init__(self, session: Session, period: PeriodPicker) -> None:
        super().__init__(session)
        self._scope, title = partial(scope_of, session, period), _("Receivables")
        choices = [(False, _("By month")), (True, _("By customer"))]
        self._by_customer = Picker(choices, lambda _choice: self.refresh_soon(), _("Totals by"))
        self._equation = Label(role="strong", wrap=True)
        self._table = DataTable[Movement](
            title,
            [
                Column(_("Group"), lambda m: m.name),
                Column(_("Brought forward"), lambda m: m.opening, "yen"),
                Column(_("Billed in all"), lambda m: m.billed, "yen"),
                Column(_("Amount received"), lambda m: m.received, "yen"),
                Column(_("Adjustments"), lambda m: m.adjusted, "yen"),
                Column(_("Closing balance"), lambda m: m.closing, "yen"),
            ],
        )
        report = self.office.reports.roll_forward_report
        buttons = output_buttons(
            self, title, lambda: partial(report, self._scope(), self._by_customer.value())
        )
        self.add(
            row(BuildingPicker(session), self._by_customer, self._table.search_box(), STRETCH, *buttons),
            self._equation,
            self._table,
            note(
                _(
                    "By the day of each invoice and payment. Adjustments are refunds, write-offs, "
                    "discounts, set-offs and opening balances."
                )
            ),
        )

    def refresh(self) -> None:
        office, scope, by_customer = self.office, self._scope(), self._by_customer.value()

        def fetch() -> tuple[list[Movement], Movement]:
            months = office.reports.by_month(scope)
            rows = office.reports.by_customer(scope) if by_customer else months
            return rows, whole_period(months)

        self.load(fetch, lambda found: self._show(*found))

    def _show(self, rows: list[Movement], whole: Movement) -> None:
        self._table.set_rows(rows)
        equation = _(
            "Brought forward {opening:,} + billed {billed:,} − received {received:,} {sign} adjustments "
            "{adjusted:,} = {closing:,} yen",
            opening=whole.opening,
            billed=whole.billed,
            received=whole.received,
            sign="−" if whole.adjusted < 0 else "+",
            adjusted=abs(whole.adjusted),
            closing=whole.closing,
        )
        self._equation.setText(equation)
