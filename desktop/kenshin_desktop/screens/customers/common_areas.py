"""The tab that shows who bears a month's common areas, and the form that sets it."""

from functools import partial

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import N_, _
from kenshin.base.japanese import yen
from kenshin.office.door.shared_meters import Shares
from kenshin.receivables.invoice import invoice_label
from kenshin.records.billing import Extra
from kenshin.records.shared_meters import CommonAreas, Split
from kenshin_desktop.dialogs.customers.aftermath import open_corrections
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.views import BuildingView, month_stepper
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.labels import Label
from kenshin_desktop.widgets.layout import add
from kenshin_desktop.widgets.panels import Banner, EmptyState
from kenshin_desktop.widgets.rows import InputRow, RowsField
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import attempt

_SPLITS = {
    Split.NONE: N_("The association bears it all"),
    Split.EQUAL: N_("Shared among rooms equally"),
    Split.FLOOR_AREA: N_("Shared among rooms by floor area"),
    Split.USAGE: N_("Shared among rooms by usage"),
}


def edit_common_areas(parent: QWidget, session: Session, building: str) -> None:
    office = session.office
    closed = office.shared_meters.last_closed_month(building)
    month = max(session.month, closed.plus(1)) if closed else session.month
    old = office.shared_meters.common_areas_in(building, month) or CommonAreas(building=building, first=month)
    contracts = [
        (c.number, f"{c.label}（{office.ledger.place_of(c)}）")
        for c in office.shared_meters.current_contracts(building)
    ]

    def contract_row(number: str | None) -> InputRow[str]:
        field = fields.choice("contract", _("Customer"), contracts)
        field.set(number)
        return InputRow([field], field.value)

    title = _("Common areas of {building}", building=office.buildings.get(building).name)
    intro = _("Register each meter of a common area as a contract first, in the association's name.")
    dialog = FormDialog(parent, title, intro=intro, width=660)
    form = dialog.form
    metered = form.add(RowsField("contracts", _("Meters of common areas"), contract_row, old.contracts))
    rest = form.add(fields.check("remainder", _("Count the rest of the master meter too"), old.remainder))
    splits = [(split, _(name)) for split, name in _SPLITS.items()]
    split = form.add(fields.choice("split", _("Who bears it"), splits, old.split))
    nobody: tuple[str | None, str] = (None, _("Nobody chosen"))
    association = form.add(
        fields.choice("association", _("Association or owner"), [nobody, *contracts], old.association)
    ).hint(_("It bears the shares of vacant rooms. With nobody here, the other rooms bear them."))
    first = form.add(fields.month("first", _("From the billing month"), month))

    def save() -> None:
        areas = CommonAreas(
            building=building,
            first=first.value(),
            contracts=metered.value(),
            remainder=rest.value(),
            split=split.value(),
            association=association.value(),
        )
        office.shared_meters.save_common_areas(areas)
        session.set_month(areas.first)

    dialog.on_save(save, lambda _none: session.notify(_("Saved.")))
    dialog.present()


class CommonAreasView(BuildingView):
    watches = frozenset(
        {"common_areas", "master_bills", "extras", "readings", "contracts", "buildings", "rooms", "prices"}
    )

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._settle = Button(_("Review the corrections"), self._to_corrections)
        self._banner, self._basis = Banner("", Tone.WARNING, self._settle), Label(role="strong", wrap=True)
        contracts = self.office.contracts.all
        self._table = DataTable[Extra](
            _("Common areas"),
            [
                Column(_("Room"), lambda line: contracts()[line.contract].room),
                Column(_("Customer"), lambda line: contracts()[line.contract].label),
                Column(_("Amount"), lambda line: line.amount, "yen"),
                Column(_("Invoice number"), lambda line: line.invoice and invoice_label(line.invoice)),
                Column(_("Basis printed"), lambda line: line.working),
            ],
            empty=EmptyState(""),
        )
        edit = Button(_("Set the common areas…"), lambda: edit_common_areas(self, session, self.building))
        tools = self.tool_bar(
            [month_stepper(session)], [Button(_("Import from a table…"), self._import), edit]
        )
        add(self.content, tools, self._banner, self._basis, self._table)

    def load_building(self) -> None:
        self.load(partial(self.office.shared_meters.shares_of, self.building, self.session.month), self._show)

    def _show(self, shares: Shares | None) -> None:
        self._table.set_rows(shares.lines if shares else ())
        self._settle.setVisible(bool(shares and shares.outdated))
        self._banner.set(_warning(shares) if shares else "", Tone.WARNING)
        self._basis.setVisible(shares is not None)
        if shares is None:
            advice = _("Set them to bill the association, or to share their cost among the rooms.")
            self._table.empty.set(_("No common areas are set for this month"), advice)
            return
        amount = yen(shares.allotment.amount) if shares.allotment and shares.allotment.amount else ""
        self._basis.setText(f"{_(_SPLITS[shares.areas.split])}　{amount}")
        self._table.empty.set(_("There are no shares to show"))

    def _import(self) -> None:
        from kenshin.office.door.imports import Kind
        from kenshin_desktop.dialogs.importing.wizard import import_table

        import_table(self, self.session, Kind.COMMON)

    def _to_corrections(self) -> None:
        if attempt(self, partial(self.office.shared_meters.recheck_month, self.building, self.session.month)):
            open_corrections(self.session)


def _warning(shares: Shares) -> str:
    if shares.outdated:
        return _("Figures have changed since the common areas were shared.")
    if shares.allotment:
        return shares.allotment.warning
    return shares.obstacle.message if shares.obstacle else ""
