"""The tab that lists who owes what."""

from functools import partial

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.office.door.ledger import Balance
from kenshin_desktop.dialogs.payments.by_hand import record_payment
from kenshin_desktop.dialogs.payments.ledger import show_ledger
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.theme import Tone
from kenshin_desktop.views import BuildingPicker, View
from kenshin_desktop.widgets.buttons import Button, MenuItem
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.inputs import Picker
from kenshin_desktop.widgets.labels import Label
from kenshin_desktop.widgets.layout import STRETCH, row
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table import DataTable


class BalancesView(View):
    watches = frozenset({"accounts", "contracts"})

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        scopes = [(False, _("With a balance")), (True, _("Everyone"))]
        self._scope = Picker(scopes, lambda _everyone: self.refresh_soon(), _("Whom to list"))
        self._open = Button(_("Open the entries"), self._show_ledger)
        self._open.setEnabled(False)
        self._totals = Label(role="strong", wrap=True)
        self._table = DataTable[Balance](
            _("Balances"),
            [
                Column(_("Customer number"), lambda b: b.customer.number),
                Column(_("Customer"), lambda b: b.customer.name),
                Column(_("Building and room"), lambda b: b.place),
                Column(_("Payment method"), lambda b: b.customer.method.word),
                Column(_("Due date"), lambda b: b.due, "date"),
                Column(_("Still unpaid"), lambda b: b.owed or None, "yen"),
                Column(_("Overdue"), lambda b: b.overdue or None, "yen", tone=lambda _b: Tone.DANGER),
                Column(_("Prepayment"), lambda b: b.credit or None, "yen"),
            ],
            key=lambda b: b.customer.number,
            keywords=lambda b: b.customer.kana,
            empty=EmptyState(
                _("Nobody owes anything"), _("Issued invoices are listed here until they are paid.")
            ),
            on_select=lambda balance: self._open.setEnabled(balance is not None),
            on_open=lambda _balance: self._show_ledger(),
            menu=self._items,
        )
        self.add(
            row(self._table.search_box(), BuildingPicker(session), self._scope, STRETCH),
            self._table,
            row(self._totals, self._open),
        )

    @property
    def customer(self) -> str | None:
        return current.customer.number if (current := self._table.current) else None

    def select(self, customer: str) -> None:
        self._table.select(customer)

    def refresh(self) -> None:
        session = self.session
        self.load(
            partial(self.office.ledger.list_balances, session.today(), session.building, self._scope.value()),
            self._show,
        )

    def _show(self, balances: list[Balance]) -> None:
        self._table.set_rows(balances)
        self._totals.setText(
            _(
                "Owed {owed} (overdue {overdue}), paid in advance {credit}",
                owed=yen(sum(balance.owed for balance in balances)),
                overdue=yen(sum(balance.overdue for balance in balances)),
                credit=yen(sum(balance.credit for balance in balances)),
            )
        )

    def _items(self, balance: Balance) -> list[MenuItem]:
        number = balance.customer.number
        return [
            (_("Record a payment…"), partial(record_payment, self, self.session, number)),
            (_("Open the entries"), self._show_ledger),
            (
                _("Open the customer's page"),
                partial(self.session.go, Page.CUSTOMERS, Target(customer=number)),
            ),
        ]

    def _show_ledger(self) -> None:
        if self.customer:
            show_ledger(self, self.session, self.customer)
