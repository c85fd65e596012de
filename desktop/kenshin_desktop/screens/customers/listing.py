"""The list of customers."""

from collections.abc import Callable
from functools import partial

from kenshin.base.i18n import _
from kenshin.office.door.contracts import ContractState, CustomerRow
from kenshin_desktop.dialogs.customers.wording import service_text, state_text, state_tone
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets.buttons import Action, Button, MenuItem
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.inputs import Picker
from kenshin_desktop.widgets.labels import Label
from kenshin_desktop.widgets.layout import STRETCH, row
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table import DataTable


class CustomerList(View):
    watches = frozenset({"contracts", "buildings", "accounts"})

    def __init__(self, session: Session, open_customer: Callable[[str], object], import_list: Action) -> None:
        super().__init__(session)
        self._open = open_customer
        advice = _("Register them one by one, or import a list from Excel or CSV.")
        self.table = DataTable[CustomerRow](
            _("Customer list"),
            _columns(session),
            key=lambda r: r.contract.number,
            empty=EmptyState(_("No customers to show"), advice, Button(_("Import customers…"), import_list)),
            keywords=_keywords,
            on_open=lambda r: open_customer(r.contract.number),
            menu=self._row_items,
            multiple=True,
        )
        filters: list[tuple[bool | None, str]] = [
            (False, _("Current contracts")),
            (True, _("Ended contracts")),
            (None, _("All contracts")),
        ]
        self._ended = Picker(filters, lambda _ended: self.refresh_soon(), _("Contracts to show"))
        self._count = Label(tone=Tone.MUTED)
        self._labels = Button(_("Address labels…"), self._label_listed)
        search = self.table.search_box(_("Name, kana, room or number"))
        search.setMinimumWidth(260)
        self._search, self._widen = search, Button(_("Search all contracts"), self._list_all, "link")
        search.textChanged.connect(self._count_rows)
        search.entered.connect(self._open_only_match)
        self.add(row(search, self._ended, self._count, self._widen, STRETCH, self._labels), self.table)
        self._widen.hide()

    def refresh(self) -> None:
        session = self.session
        self.load(
            partial(
                self.office.contracts.customer_rows, session.today(), session.building, self._ended.value()
            ),
            self._show,
        )

    def _show(self, rows: list[CustomerRow]) -> None:
        self.table.set_rows(rows)
        self._count_rows()

    def _count_rows(self) -> None:
        self._count.setText(_("{count:,} contracts", count=len(self.table.rows)))
        self._labels.setEnabled(bool(self.table.rows))
        is_narrowed = self._ended.value() is not None or self.session.building is not None
        self._widen.setVisible(is_narrowed and bool(self._search.text()) and not self.table.rows)

    def _list_all(self) -> None:
        self._ended.set_value(None)
        self.session.set_building(None)
        self.refresh_soon()

    def _open_only_match(self) -> None:
        if len(self.table.rows) == 1:
            self._open(self.table.rows[0].contract.number)

    def _row_items(self, chosen: CustomerRow) -> list[MenuItem]:
        return [
            (_("Open the customer"), partial(self._open, chosen.contract.number)),
            (_("Bill the selected for parking or dues…"), self._charge_selected),
            (_("Labels for the selected…"), lambda: self._label(self.table.selected)),
        ]

    def _charge_selected(self) -> None:
        from kenshin_desktop.dialogs.billing.extra_form import charge_rooms

        charge_rooms(self, self.session, [each.contract.number for each in self.table.selected])

    def _label_listed(self) -> None:
        self._label(list(self.table.rows))

    def _label(self, rows: list[CustomerRow]) -> None:
        from kenshin_desktop.screens.customers.papers import show_labels

        show_labels(self, self.session, [each.contract.number for each in rows])


def _columns(session: Session) -> list[Column[CustomerRow]]:
    today = session.today()
    states: dict[ContractState, str] = {
        state: state_text(state) for state in ContractState if state is not ContractState.SUPPLIED
    }
    return [
        Column(_("Customer number"), lambda r: r.contract.number),
        Column(_("Customer name"), lambda r: r.contract.name),
        Column(_("Building"), lambda r: r.building),
        Column(_("Room"), lambda r: r.contract.room),
        Column(_("Plan"), lambda r: service_text(r.contract.service_on(today)) + r.contract.tag),
        Column(
            _("Payment method"),
            lambda r: (
                _("Billed with {payer}", payer=r.contract.payer)
                if r.contract.payer
                else r.contract.method.word
            ),
        ),
        Column(_("Balance"), lambda r: r.balance or None, "yen"),
        Column(_("State"), lambda r: states.get(r.state), "badge", tone=lambda r: state_tone(r.state)),
    ]


def _keywords(customer: CustomerRow) -> str:
    contract = customer.contract
    former = "".join(f" {holder.name} {holder.kana}" for holder in contract.former_holders)
    return f"{contract.kana} {contract.phone} {contract.meters[-1].number}{former}"
