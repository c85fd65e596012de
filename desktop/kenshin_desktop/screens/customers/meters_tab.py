"""Meters whose verification runs out soon."""

from functools import partial

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.office.door.contracts import Tenure
from kenshin_desktop.dialogs.customers.changes import swap_meter
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.theme import Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.labels import note
from kenshin_desktop.widgets.layout import row
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table import DataTable


class MetersTab(View):
    watches = frozenset({"contracts", "buildings"})

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        swap = Button(
            _("Swap the meter…"), lambda: swap_meter(self, session, self._table.selected[0].contract.number)
        )
        swap.setEnabled(False)
        self._table: DataTable[Tenure] = DataTable(
            _("Meters due for replacement"),
            [
                Column(_("Verification expires"), lambda t: t.meter.expires),
                Column(_("State"), self._lapse, "badge", tone=lambda _t: Tone.DANGER),
                Column(_("Meter number"), lambda t: t.meter.number),
                Column(_("Building"), lambda t: self.office.buildings.get(t.contract.building).name),
                Column(_("Room"), lambda t: t.contract.room),
                Column(_("Customer name"), lambda t: t.contract.name),
                Column(_("Phone"), lambda t: t.contract.phone),
            ],
            key=lambda t: t.contract.number,
            empty=EmptyState(
                _("No meter expires within six months"),
                _("A meter is listed only if its expiry is entered on the contract."),
            ),
            on_select=lambda chosen: swap.setEnabled(chosen is not None),
            on_open=lambda t: session.go(Page.CUSTOMERS, Target(customer=t.contract.number)),
        )
        header = row(
            note(_("Meters in use whose verification has expired or expires within six months.")), swap
        )
        header.setStretch(0, 1)
        self.add(header, self._table)

    def refresh(self) -> None:
        self.load(
            partial(self.office.contracts.expiring_meters, self.session.today(), self.session.building),
            self._table.set_rows,
        )

    def _lapse(self, tenure: Tenure) -> str | None:
        expires = tenure.meter.expires
        return _("Verification expired") if expires and expires < Month.of(self.session.today()) else None
