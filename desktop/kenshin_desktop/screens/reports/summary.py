"""The tab that totals what was billed, received and is still owed."""

from functools import partial

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.base.money import half_up
from kenshin.office.door.reports import Grouping, Summary, SummaryGroup
from kenshin.terms.commodities import Commodity
from kenshin_desktop.dialogs.reports.period import PeriodPicker
from kenshin_desktop.screens.reports.frame import axis_label, output_buttons, scope_of
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.views import BuildingPicker, View
from kenshin_desktop.widgets.chart import Chart, Series
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.inputs import Picker
from kenshin_desktop.widgets.labels import shown
from kenshin_desktop.widgets.layout import STRETCH, Card, row, split
from kenshin_desktop.widgets.panels import EmptyState, StatTile
from kenshin_desktop.widgets.table import DataTable


class SummaryView(View):
    watches = frozenset({"entries", "buildings"})

    def __init__(self, session: Session, period: PeriodPicker) -> None:
        super().__init__(session)
        self._scope, title = partial(scope_of, session, period), _("Billed and received")
        groupings = zip(Grouping, (_("By month"), _("By building"), _("By plan")), strict=True)
        self._grouping = Picker(groupings, lambda _grouping: self.refresh_soon(), _("Totals by"))
        self._tiles = StatTile(_("Billed in all")), StatTile(_("Received of it")), StatTile(_("Owed of it"))
        self._chart = Chart("円", height=160)
        self._commodities = [Commodity.ELECTRICITY]
        self._table = DataTable[SummaryGroup](
            title,
            _columns(self._commodities),
            empty=EmptyState(_("No invoice is issued for these months")),
        )
        buttons = output_buttons(
            self, title, lambda: partial(self.office.reports.summary_report, self._scope())
        )
        self.add(
            row(BuildingPicker(session), self._grouping, STRETCH, *buttons),
            row(*self._tiles),
            split(self._table, Card(self._chart), (3, 2)),
        )

    def refresh(self) -> None:
        self.load(partial(self.office.reports.summarise, self._scope()), self._show)

    def _show(self, summary: Summary) -> None:
        groups, total = summary.groups[self._grouping.value()], summary.total
        billed, received, owed = self._tiles
        billed.set(yen(total.billed), _("{count:,} invoices, with tax", count=total.count))
        received.set(yen(total.received), _("With write-offs, discounts and set-offs"))
        owed.set(yen(total.owed), _("With what is not due yet"))
        if summary.commodities != self._commodities:
            self._commodities = summary.commodities
            self._table.set_columns(_columns(self._commodities))
        self._table.set_rows(groups)
        self._chart.set_data(
            [axis_label(group.name) for group in groups],
            Series(_("Billed in all"), [group.billed for group in groups]),
            Series(_("Owed of it"), [group.owed for group in groups], tone=Tone.WARNING),
        )


def _columns(commodities: list[Commodity]) -> list[Column[SummaryGroup]]:
    return [
        Column(_("Group"), lambda g: g.name),
        Column(_("Count of invoices"), lambda g: g.count, "number"),
        *map(_usage_column, commodities),
        Column(_("Billed in all"), lambda g: g.billed, "yen"),
        Column(_("Received of it"), lambda g: g.received, "yen"),
        Column(_("Owed of it"), lambda g: g.owed, "yen", need="vital"),
    ]


def _usage_column(commodity: Commodity) -> Column[SummaryGroup]:
    def text(group: SummaryGroup) -> str:
        return shown(half_up(group.usage[commodity])) if commodity in group.usage else ""

    return Column(commodity.heading, lambda g: g.usage.get(commodity), "number", text=text, need="spare")
