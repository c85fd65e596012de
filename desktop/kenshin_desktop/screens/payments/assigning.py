"""The dialogs in which the clerk says whose a transfer is."""

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import N_, _
from kenshin.base.japanese import yen
from kenshin.office.door.bank import Caution, TransferShare, Waiting
from kenshin.office.door.ledger import Balance
from kenshin.receivables.matching import Certainty
from kenshin_desktop.dialogs.payments.customer_field import CustomerField
from kenshin_desktop.dialogs.payments.settling import Settling
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.labels import shown
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.widgets.rows import InputRow, RowsField
from kenshin_desktop.widgets.table import DataTable

_FINDINGS: dict[Certainty | Caution, tuple[str, str]] = {
    Certainty.CERTAIN: (N_("Name and amount match"), ""),
    Certainty.SEVERAL_CUSTOMERS: (
        N_("Several candidates"),
        N_("More than one customer fits. Choose the one who paid."),
    ),
    Certainty.AMOUNT_DIFFERS: (N_("Amount differs"), N_("The name matches, but the amount fits no invoice.")),
    Certainty.NUMBER_ONLY: (
        N_("Number alone matches"),
        N_("The customer number matches, but the name does not."),
    ),
    Certainty.AMOUNT_ONLY: (
        N_("Amount alone matches"),
        N_("Nobody has this name. These customers owe that amount."),
    ),
    Certainty.NOBODY: (
        N_("No candidate"),
        N_("Nobody has this name or owes this amount. Search for the customer."),
    ),
    Caution.CANCELLATION: (N_("Cancellation by the bank"), ""),
    Caution.TAKEN_BACK: (
        N_("Taken back later"),
        N_("The bank cancelled this transfer. Apply that line instead."),
    ),
    Caution.MAYBE_REPEAT: (
        N_("May be a repeat"),
        N_("An equal transfer was read before. Post this one only if the passbook shows both."),
    ),
    Caution.RETURNED: (N_("Decision undone"), ""),
    Caution.BOOKED_BY_HAND: (
        N_("May be booked already"),
        N_(
            "The same amount is booked for that day. If it is the same money, set this one aside as a repeat."
        ),
    ),
}


def finding(waiting: Waiting) -> str:
    return _(_FINDINGS[waiting.caution or waiting.match.verdict][0])


def _heading(waiting: Waiting) -> str:
    transfer = waiting.transfer
    return f"{shown(transfer.day)}　{transfer.payer}　{yen(transfer.amount)}"


class AssignDialog(FormDialog):
    def __init__(self, parent: QWidget, session: Session, waiting: Waiting) -> None:
        super().__init__(parent, _heading(waiting), _("Book it"), width=720)
        self._session, self._transfer, form = session, waiting.transfer, self.form
        if advice := _FINDINGS[waiting.caution or waiting.match.verdict][1]:
            form.add_widget(Banner(_(advice), Tone.WARNING if waiting.caution else Tone.INFO))
        if waiting.candidates and not waiting.likely:
            form.add_widget(self._candidate_table(waiting))
        self._customer = form.add(CustomerField(session.office, waiting.likely))
        self._settling = Settling(form, session)
        self._remember = form.add(fields.check("remember", _("Remember this name for the customer"), True))
        self._customer.changed.connect(self._foresee)
        self._foresee()
        self.on_save(self._save, lambda _none: session.notify(_("It is booked.")))

    def _candidate_table(self, waiting: Waiting) -> DataTable[Balance]:
        table = DataTable[Balance](
            _("Candidates"),
            [
                Column(_("Customer"), lambda b: b.customer.label),
                Column(_("Kana"), lambda b: b.customer.kana),
                Column(_("Building and room"), lambda b: b.place),
                Column(_("Still unpaid"), lambda b: b.owed, "yen"),
            ],
            on_select=lambda balance: self._customer.set(balance.customer) if balance else None,
        )
        table.set_rows(
            self._session.office.ledger.balance_of(c.number, self._session.today())
            for c in waiting.candidates
        )
        table.fit_height(most_rows=4)
        return table

    def _foresee(self) -> None:
        customer, payer = self._customer.peek(), self._transfer.payer
        self._settling.show(customer, self._transfer.amount)
        self.form.set_shown(
            self._remember, not customer or self._session.office.bank.is_new_name(customer.number, payer)
        )

    def _save(self) -> None:
        self._session.office.bank.assign_transfer(
            self._transfer.id,
            [TransferShare(self._customer.value().number, self._transfer.amount)],
            discount_rest=self._settling.discount_rest,
            excused=self._settling.excused,
            remember=self._remember.value() and not self._remember.isHidden(),
        )


def split_transfer(parent: QWidget, session: Session, waiting: Waiting) -> None:
    office, transfer = session.office, waiting.transfer
    intro = _("Enter each customer's part. The parts must add up to the transfer.")
    dialog = FormDialog(parent, _heading(waiting), _("Book it"), intro, width=720)

    def make_row(_share: TransferShare | None) -> InputRow[TransferShare]:
        customer, amount = CustomerField(office), fields.yen("amount", _("Amount"))
        customer.setMinimumWidth(360)

        def propose() -> None:
            if chosen := customer.peek():
                amount.set(office.ledger.balance_of(chosen.number, session.today()).owed or None)

        customer.changed.connect(propose)
        return InputRow([customer, amount], lambda: TransferShare(customer.value().number, amount.value()))

    blank = TransferShare("", transfer.amount)
    shares = dialog.form.add(RowsField("shares", _("Parts"), make_row, [blank, blank]))
    dialog.on_save(
        lambda: office.bank.assign_transfer(transfer.id, shares.value()),
        lambda _none: session.notify(_("It is booked.")),
    )
    dialog.present()
