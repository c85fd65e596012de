"""The tab that sets a building's master meter beside its sub-meters."""

from functools import partial

from kenshin.base.i18n import N_, _
from kenshin.office.door.shared_meters import Finding, MasterBalance
from kenshin.terms.commodities import Commodity
from kenshin_desktop.dialogs.reports.letters import ask_advances
from kenshin_desktop.dialogs.reports.period import PeriodPicker
from kenshin_desktop.dialogs.terms.master_bill import ask_removal, enter_master_bill
from kenshin_desktop.screens.reports.frame import axis_label, output_buttons
from kenshin_desktop.session import Session
from kenshin_desktop.theme import MARGIN, Tone
from kenshin_desktop.views import BuildingView
from kenshin_desktop.widgets.buttons import Button, MenuItem
from kenshin_desktop.widgets.chart import Chart, Series
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.inputs import Picker
from kenshin_desktop.widgets.layout import add, row
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.widgets.table import DataTable

_FINDINGS = {
    Finding.NO_BILL: (N_("Bill not entered"), Tone.MUTED),
    Finding.UNREAD: (N_("Awaits readings"), Tone.MUTED),
    Finding.NEGATIVE: (N_("Negative gap"), Tone.DANGER),
    Finding.UNUSUAL: (N_("Unusual gap"), Tone.WARNING),
    Finding.USUAL: (N_("Usual gap"), Tone.SUCCESS),
}


def _percent(balance: MasterBalance) -> str:
    return "" if balance.gap_percent is None else f"{balance.gap_percent:,}"


def _advice(balance: MasterBalance | None) -> str:
    if balance is None:
        return ""
    if balance.finding is Finding.NEGATIVE:
        return _(
            "In {month} the sub-meters exceed the master meter. Check the readings, the multipliers and the "
            "supplier's bill.",
            month=balance.month,
        )
    return _(
        "In {month} the gap is {percent}%, which is unusual. Check the readings, and whether the supplier "
        "read on another day.",
        month=balance.month,
        percent=balance.gap_percent,
    )


class MasterView(BuildingView):
    watches = frozenset({"master_bills", "billed", "readings", "contracts", "buildings", "extras", "prices"})

    def __init__(self, session: Session, period: PeriodPicker) -> None:
        super().__init__(session)
        self._period, title = period, _("Master meter")
        self._banner = Banner()
        self._commodity = Picker[Commodity](on_pick=lambda _kind: self.refresh_soon(), name=_("Meter for"))
        self._usage, self._money = Chart("kWh", height=130), Chart("円", height=130)
        self._table = DataTable[MasterBalance](
            title,
            [
                Column(_("Billing month"), lambda b: b.month),
                Column(_("Master meter"), lambda b: b.bill.kwh if b.bill else None, "number"),
                Column(_("Sub-meters"), lambda b: b.metered, "number"),
                Column(_("In vacancies"), lambda b: b.vacant or None, "number"),
                Column(_("Gap"), lambda b: b.gap, "number"),
                Column(_("Gap (%)"), lambda b: b.gap_percent, "number", text=_percent),
                Column(_("Supplier's bill"), lambda b: b.bill.amount if b.bill else None, "yen"),
                Column(_("Revenue"), lambda b: b.revenue, "yen"),
                Column(_("Margin"), lambda b: b.margin, "yen"),
                Column(
                    _("State"),
                    lambda b: _(_FINDINGS[b.finding][0]),
                    "badge",
                    tone=lambda b: _FINDINGS[b.finding][1],
                ),
            ],
            key=lambda b: b.month,
            on_open=self._enter,
            menu=self._menu,
        )
        outputs = output_buttons(
            self,
            title,
            lambda: partial(
                self.office.reports.master_report, self.building, period.period, self._commodity.value()
            ),
        )
        enter = Button(_("Enter the supplier's bill…"), lambda: self._enter(self._table.current), "primary")
        advances = Button(_("Statement of advances…"), lambda: self._advances(self._table.current))
        tools = self.tool_bar(
            [self._commodity], [advances, *outputs, Button(_("Import from a table…"), self._import), enter]
        )
        add(self.content, tools, self._banner, row(self._usage, self._money, gap=2 * MARGIN), self._table)

    def load_building(self) -> None:
        period, in_use = self._period.period, self.office.contracts.commodities_in_use(self.building)
        self._commodity.set_options((each, each.words.name) for each in in_use)
        self._commodity.setVisible(len(in_use) > 1)
        commodity, balances = self._commodity.value(), self.office.shared_meters.balances
        self._usage.unit = commodity.unit
        self.load(partial(balances, self.building, period.first, period.last, commodity), self._show)

    def _show(self, rows: list[MasterBalance]) -> None:
        self._table.set_rows(rows)
        latest = next((each for each in rows if each.gap is not None), None)
        flagged = latest if latest and latest.finding is not Finding.USUAL else None
        self._banner.set(_advice(flagged), Tone.WARNING)
        months = rows[::-1]
        labels = [axis_label(each.month) for each in months]
        self._usage.set_data(
            labels,
            Series(_("Master meter"), [m.bill.kwh if m.bill else None for m in months], tone=Tone.MUTED),
            Series(_("Sub-meters"), [m.metered for m in months]),
        )
        self._money.set_data(
            labels,
            Series(
                _("Supplier's bill"), [m.bill.amount if m.bill else None for m in months], tone=Tone.MUTED
            ),
            Series(_("Revenue"), [m.revenue for m in months]),
        )

    def _enter(self, balance: MasterBalance | None) -> None:
        month = balance.month if balance else self.session.month
        enter_master_bill(self, self.session, self.building, month, self._commodity.value())

    def _advances(self, balance: MasterBalance | None) -> None:
        month = balance.month if balance else None
        ask_advances(self, self.session, self.building, self._commodity.value(), month)

    def _import(self) -> None:
        from kenshin.office.door.imports import Kind
        from kenshin_desktop.dialogs.importing.wizard import import_table

        import_table(self, self.session, Kind.MASTER)

    def _menu(self, balance: MasterBalance) -> list[MenuItem]:
        items: list[MenuItem] = [(_("Enter the supplier's bill…"), partial(self._enter, balance))]
        if balance.bill:
            items.append((_("Statement of advances…"), partial(self._advances, balance)))
            items.append((_("Remove the bill"), partial(ask_removal, self, self.session, balance.bill)))
        return items
