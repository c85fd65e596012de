"""The tab that totals consumption tax by rate."""

from functools import partial

from kenshin.base.i18n import N_, _
from kenshin.office.door.reports import TaxHeading, TaxRow, tax_by_rate
from kenshin_desktop.dialogs.reports.period import PeriodPicker
from kenshin_desktop.screens.reports.frame import output_buttons, scope_of
from kenshin_desktop.session import Session
from kenshin_desktop.views import BuildingPicker, View
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.labels import note
from kenshin_desktop.widgets.layout import STRETCH, row
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table import DataTable

_HEADINGS = {
    TaxHeading.SALES: N_("Taxable sales"),
    TaxHeading.DISCOUNTS: N_("Discounts given"),
    TaxHeading.BAD_DEBTS: N_("Bad debts"),
    TaxHeading.INTEREST: N_("Late interest"),
    TaxHeading.UNTAXED: N_("Other lines without tax"),
}


class TaxView(View):
    watches = frozenset({"entries", "tax_rates"})

    def __init__(self, session: Session, period: PeriodPicker) -> None:
        super().__init__(session)
        self._scope, title = partial(scope_of, session, period), _("Tax by rate")
        self._table = DataTable[TaxRow](
            title,
            [
                Column(_("Calendar month"), lambda r: r.month or _("Whole period")),
                Column(_("Tax heading"), lambda r: _(_HEADINGS[r.heading])),
                Column(_("Tax rate (%)"), lambda r: r.percent, "number"),
                Column(_("Amount with tax"), lambda r: r.amount, "yen"),
                Column(_("Tax in it"), lambda r: r.tax, "yen"),
                Column(_("Amount without tax"), lambda r: r.net, "yen"),
            ],
            bold=lambda r: r.month is None,
            empty=EmptyState(_("No invoice is issued for these months")),
        )
        buttons = output_buttons(self, title, lambda: partial(self.office.reports.tax_report, self._scope()))
        self.add(
            row(BuildingPicker(session), STRETCH, *buttons),
            self._table,
            note(
                _(
                    "The tax that each invoice printed, in the month of its date. A cancellation comes off "
                    "in the month in which it was made."
                )
            ),
        )

    def refresh(self) -> None:
        self.load(
            partial(self.office.reports.tax_by_month, self._scope()),
            lambda months: self._table.set_rows([*tax_by_rate(months), *months]),
        )
