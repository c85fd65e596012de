"""One customer's ledger, with all that can be booked on it."""

from functools import partial

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.office.door.ledger import Ledger, LedgerRow
from kenshin.receivables.account import Accrued, Debt
from kenshin.receivables.arrears import root_of
from kenshin.receivables.entries import EntryKind
from kenshin.receivables.invoice import invoice_label
from kenshin_desktop.dialogs.payments import adjustments
from kenshin_desktop.dialogs.payments.by_hand import record_payment, show_receipts
from kenshin_desktop.dialogs.payments.settling import balance_text
from kenshin_desktop.dialogs.payments.words import debt_name, kind_name, particulars
from kenshin_desktop.session import Session
from kenshin_desktop.theme import GAP, Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets.buttons import Button, MenuButton, MenuItem
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import Dialog
from kenshin_desktop.widgets.labels import Label, paragraph, shown
from kenshin_desktop.widgets.layout import STRETCH, Tabs, add, column, row
from kenshin_desktop.widgets.panels import Banner, EmptyState
from kenshin_desktop.widgets.table import DataTable


def show_ledger(parent: QWidget, session: Session, customer: str) -> None:
    dialog = Dialog(parent, session.office.contracts.get(customer).label, width=900, height=620)
    view = LedgerView(session)
    view.show_customer(customer)
    add(dialog.body, view)
    dialog.add_button(_("Close"), dialog.accept)
    dialog.present()


class LedgerView(View):
    watches = frozenset({"entries", "accounts", "contracts", "debit_requests"})

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._number: str | None = None
        self._ledger: Ledger | None = None
        self._banner, self._summary = Banner(), Label(role="strong", wrap=True)
        self._receipt = Button(_("Receipt…"), self._show_receipt)
        self._reverse = Button(_("Reverse…"), self._ask_reversal)
        self._more = MenuButton(_("Adjust"))
        self._entries, self._debts, self._interest = (
            self._entry_table(),
            self._debt_table(),
            self._interest_table(),
        )
        self._working = paragraph(tone=Tone.MUTED)
        self._tabs = Tabs()
        self._tabs.add("entries", _("Entries"), self._entries)
        self._tabs.add("debts", _("Unpaid invoices"), self._debts)
        self._tabs.add("interest", _("Interest to be billed"), column(self._interest, self._working, gap=GAP))
        self._tabs.currentChanged.connect(self._enable)
        pay = Button(_("Record a payment…"), lambda: record_payment(self, session, self._number))
        self.body.setSpacing(GAP)
        self.add(
            self._banner,
            self._summary,
            row(pay, self._receipt, self._reverse, self._more, STRETCH),
            self._tabs,
        )
        self.body.setStretchFactor(self._tabs, 1)
        self._enable()

    def _entry_table(self) -> DataTable[LedgerRow]:
        return DataTable[LedgerRow](
            _("Entries"),
            [
                Column(_("Date"), lambda r: r.entry.day, "date"),
                Column(_("Kind of entry"), _kind),
                Column(_("Particulars"), lambda r: particulars(r.entry)),
                Column(_("Amount"), lambda r: r.entry.amount or None, "yen"),
                Column(_("Balance"), lambda r: r.balance, "yen"),
            ],
            key=lambda r: r.entry.id,
            empty=EmptyState(_("Nothing is booked yet"), _("Invoices and payments will be listed here.")),
            tone=lambda r: Tone.MUTED if r.undone or r.entry.undoes else None,
            on_select=lambda _row: self._enable(),
            menu=self._entry_items,
        )

    def _debt_table(self) -> DataTable[Debt]:
        def remark(debt: Debt) -> str | None:
            return self._ledger.debit_remarks.get(root_of(debt)) if self._ledger else None

        def lateness(debt: Debt) -> Tone | None:
            return Tone.DANGER if debt.due < self.session.today() else None

        def interest(debt: Debt) -> int | None:
            ledger = self._ledger
            return (ledger.account.interest_to_come(debt, self.session.today()) or None) if ledger else None

        return DataTable[Debt](
            _("Unpaid invoices"),
            [
                Column(_("Invoice"), debt_name),
                Column(_("Due date"), lambda d: d.due, "date", tone=lateness),
                Column(_("Amount billed"), lambda d: d.billed, "yen"),
                Column(_("Still unpaid"), lambda d: d.unpaid, "yen"),
                Column(_("Interest if paid today"), interest, "yen"),
                Column(_("Direct debit"), remark),
            ],
            empty=EmptyState(_("Nothing owed")),
        )

    def _interest_table(self) -> DataTable[Accrued]:
        return DataTable[Accrued](
            _("Interest to be billed"),
            [
                Column(_("Invoice"), lambda i: f"{shown(i.month)} No.{invoice_label(i.root)}".strip()),
                Column(_("Day received"), lambda i: i.paid_on, "date"),
                Column(_("Late interest"), lambda i: i.earned, "yen"),
                Column(_("Billed or waived"), lambda i: i.billed + i.waived or None, "yen"),
                Column(_("On the next invoice"), lambda i: i.pending, "yen"),
            ],
            key=lambda i: i.root,
            empty=EmptyState(_("No late interest is waiting to be billed.")),
            on_select=lambda item: self._working.setText(item.working if item else ""),
        )

    def show_customer(self, number: str) -> None:
        self._number = number
        self.refresh_soon()

    def refresh(self) -> None:
        if self._number in self.office.contracts.all():
            self.load(partial(self.office.ledger.ledger_of, self._number or ""), self._show)

    def _show(self, ledger: Ledger) -> None:
        self._ledger, account = ledger, ledger.account
        payer = _("This is the account of the payer, {name}.", name=ledger.customer.label)
        self._banner.set("" if ledger.customer.number == self._number else payer)
        overdue = sum(debt.unpaid for debt in account.overdue(self.session.today()))
        figures = {
            _("Overdue"): overdue,
            _("Deposit held"): account.deposit,
            _("Interest to be billed"): ledger.pending_interest,
        }
        parts = [balance_text(account.balance)]
        parts += [f"{name} {yen(amount)}" for name, amount in figures.items() if amount]
        self._summary.setText("　／　".join(parts))
        self._entries.set_rows(ledger.rows)
        self._debts.set_rows(account.debts)
        self._interest.set_rows(item for item in account.accrued if item.pending)
        self._interest.select_first()
        self._more.set_items(self._account_items(ledger))
        self._enable()

    def _account_items(self, ledger: Ledger) -> list[MenuItem]:
        from kenshin_desktop.dialogs.payments.deposits import deposit_items

        account, about = ledger.account, (self, self.session, ledger)
        offered = [
            (account.debts, _("Give a discount…"), partial(adjustments.forgive, *about, EntryKind.DISCOUNT)),
            (account.debts, _("Write off…"), partial(adjustments.forgive, *about, EntryKind.WRITE_OFF)),
            (account.credit, _("Refund a prepayment…"), partial(adjustments.refund, *about)),
            (
                any(item.pending > 0 for item in account.accrued),
                _("Waive late interest…"),
                partial(adjustments.waive_interest, *about),
            ),
            (True, _("Bring in an earlier balance…"), partial(adjustments.open_balance, *about)),
        ]
        return [
            *((text, action) for possible, text, action in offered if possible),
            None,
            *deposit_items(self, self.session, ledger.customer.number),
            None,
            (_("Statement of account…"), partial(self._show_statement, ledger.customer.number)),
        ]

    def _entry_items(self, _row: LedgerRow) -> list[MenuItem]:
        return [
            (button.text(), button.click) for button in (self._receipt, self._reverse) if button.isEnabled()
        ]

    def _enable(self) -> None:
        current = self._entries.current if self._tabs.current == "entries" else None
        self._reverse.setEnabled(bool(current and current.reversible))
        self._receipt.setEnabled(
            bool(current and current.reversible and current.entry.kind is EntryKind.PAYMENT)
        )

    def _show_receipt(self) -> None:
        if current := self._entries.current:
            show_receipts(self, self.session, [current.entry])

    def _ask_reversal(self) -> None:
        if current := self._entries.current:
            adjustments.reverse(self, self.session, current.entry)

    def _show_statement(self, customer: str) -> None:
        from kenshin_desktop.dialogs.reports.statement import show_statement

        show_statement(self, self.session, customer)


def _kind(ledger_row: LedgerRow) -> str:
    name = kind_name(ledger_row.entry.kind)
    return _("{entry} (undone)", entry=name) if ledger_row.undone else name
