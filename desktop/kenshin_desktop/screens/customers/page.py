"""One customer's page."""

from functools import partial

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.office.door.contracts import Profile
from kenshin.records.customers import Contract
from kenshin.terms.commodities import Commodity
from kenshin_desktop.dialogs.customers.wording import state_text, state_tone
from kenshin_desktop.dialogs.payments.deposits import overstay_banner
from kenshin_desktop.screens.customers import menus
from kenshin_desktop.screens.customers.contract_form import edit_contract
from kenshin_desktop.screens.customers.history import ContractHistoryView
from kenshin_desktop.screens.customers.invoices import InvoicesView
from kenshin_desktop.screens.customers.moving_out import settle
from kenshin_desktop.screens.customers.notices import deposit_banner, recheck_banner
from kenshin_desktop.screens.customers.overview import Overview
from kenshin_desktop.session import Session
from kenshin_desktop.theme import GAP, TIGHT, Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets.buttons import Action, Button, MenuButton, icon_button
from kenshin_desktop.widgets.labels import Label, badge
from kenshin_desktop.widgets.layout import Tabs, add, clear, column, row
from kenshin_desktop.widgets.panels import Banner


class CustomerPage(View):
    watches = frozenset({"contracts", "buildings", "accounts", "billed", "rechecks"})

    def __init__(self, session: Session, contract: Contract, go_back: Action) -> None:
        super().__init__(session)
        self._number, self._go_back = contract.number, go_back
        self._name, self._place = Label(role="title", wrap=True), Label(tone=Tone.MUTED, wrap=True)
        self._state, self._balance = badge(), Label(role="strong")
        self._changes, self._money = (
            MenuButton(_("Changes and move-out")),
            MenuButton(_("Charges and payments")),
        )
        self._papers = MenuButton(_("Papers"))
        self._notices, self._overview, self._tabs = column(gap=GAP), Overview(), Tabs()
        self._tabs.add("overview", _("Overview"), self._overview)
        self._tabs.add("history", _("History"), lambda: ContractHistoryView(session, contract))
        self._tabs.add("invoices", _("Invoices"), lambda: InvoicesView(session, contract.number))
        self._tabs.add("variance", _("Why it changed"), self._make_variance)
        self._tabs.add("ledger", _("Ledger"), self._make_ledger)
        self._tabs.add("extras", _("Extra lines"), self._make_extras)
        self._tabs.add("load", _("Load curve"), self._make_load_curve)
        self._tabs.setTabVisible(self._tabs.count() - 1, False)
        back = icon_button("left", _("Back to the list"), go_back)
        edit = Button(_("Edit…"), lambda: edit_contract(self, session, contract.number))
        heading = row(back, self._name, self._state, self._balance)
        heading.setStretch(1, 1)
        actions = row(self._place, edit, self._changes, self._money, self._papers)
        actions.setStretch(0, 1)
        self.add(column(heading, actions, gap=TIGHT), self._notices, self._tabs)
        self.setFocusProxy(self._tabs)

    def refresh(self) -> None:
        self.load(partial(self.office.contracts.profile, self._number, self.session.today()), self._show)

    def _show(self, customer: Profile | None) -> None:
        if customer is None:
            self._go_back()
            return
        contract, session, balance = customer.contract, self.session, customer.account.balance
        self._name.setText(contract.name)
        self._place.setText(f"{contract.number}　{contract.place(customer.building)}")
        self._state.set(state_text(customer.state), state_tone(customer.state))
        self._balance.setText(
            _("Paid in advance: {amount}", amount=yen(-balance))
            if balance < 0
            else _("Owed: {amount}", amount=yen(balance))
        )
        self._changes.set_items(menus.change_items(self, session, customer))
        self._money.set_items(menus.money_items(self, session, customer))
        self._papers.set_items(menus.paper_items(self, session, customer))
        has_curve = contract.commodity is Commodity.ELECTRICITY and any(
            m.half_hourly for m in contract.meters
        )
        self._overview.show_customer(customer, session.today())
        self._tabs.setTabVisible(self._tabs.count() - 1, has_curve)
        self._show_notices(customer)

    def _show_notices(self, customer: Profile) -> None:
        clear(self._notices)
        if customer.needs_final_invoice:
            button = Button(_("Go to the final invoice…"), lambda: settle(self, self.session, self._number))
            add(self._notices, Banner(_("The final invoice is not issued yet."), Tone.WARNING, button))
        elif customer.contract.end and customer.account.deposit:
            add(self._notices, deposit_banner(self, self.session, customer))
        elif customer.account.deposit:
            add(self._notices, overstay_banner(self, self.session, self._number))
        if customer.needs_recheck:
            add(self._notices, recheck_banner(self.session))
        if customer.warnings:
            add(
                self._notices,
                Banner("\n".join(warning.message for warning in customer.warnings), Tone.WARNING),
            )

    def _make_variance(self) -> QWidget:
        from kenshin_desktop.screens.customers.variance import VarianceView

        return VarianceView(self.session, self._number)

    def _make_ledger(self) -> QWidget:
        from kenshin_desktop.dialogs.payments.ledger import LedgerView

        view = LedgerView(self.session)
        view.show_customer(self.office.contracts.get(self._number).billed_to)
        return view

    def _make_extras(self) -> QWidget:
        from kenshin_desktop.dialogs.billing.extras import ExtrasView

        return ExtrasView(self.session, self._number)

    def _make_load_curve(self) -> QWidget:
        from kenshin_desktop.dialogs.readings.load_curve import LoadCurveView

        view = LoadCurveView(self.session)
        view.show_contract(self._number)
        return view
