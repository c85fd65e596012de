"""What has been decided about transfers and names, and undoing it."""

from functools import partial

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.office.door.bank import Decided
from kenshin.records.collection import BankTransfer, PayerName, TransferState
from kenshin.records.customers import Contract
from kenshin_desktop.dialogs.payments.adjustments import ask_reversal
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import Dialog
from kenshin_desktop.widgets.layout import STRETCH, add, row
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import attempt


def show_view(parent: QWidget, title: str, view: View) -> None:
    dialog = Dialog(parent, title, width=860, height=560)
    add(dialog.body, view)
    dialog.add_button(_("Close"), dialog.accept)
    dialog.present()


def signed_amount(transfer: BankTransfer) -> int:
    return -transfer.amount if transfer.cancellation else transfer.amount


class DecidedView(View):
    watches = frozenset({"transfers"})

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        states = {
            TransferState.POSTED: (_("Posted"), Tone.SUCCESS),
            TransferState.NOT_OURS: (_("Not ours"), Tone.MUTED),
            TransferState.REPEAT: (_("Repeat"), Tone.MUTED),
            TransferState.CANCELLED: (_("Cancellation by the bank"), Tone.MUTED),
        }
        undo = Button(_("Return to the waiting list"), self._undo)
        undo.setEnabled(False)
        self._table = DataTable[Decided](
            _("Decided transfers"),
            [
                Column(_("Day received"), lambda d: d.transfer.day, "date"),
                Column(_("Payer's name"), lambda d: d.transfer.payer),
                Column(_("Amount"), lambda d: signed_amount(d.transfer), "yen"),
                Column(
                    _("State"),
                    lambda d: states[d.transfer.state][0],
                    "badge",
                    lambda d: states[d.transfer.state][1],
                ),
                Column(_("Customer"), lambda d: "、".join(customer.label for customer in d.customers)),
            ],
            key=lambda d: d.transfer.id,
            on_select=lambda d: undo.setEnabled(
                d is not None and d.transfer.state is not TransferState.CANCELLED
            ),
        )
        self.add(row(self._table.search_box(), STRETCH, undo), self._table)

    def refresh(self) -> None:
        self.load(self.office.bank.decided_transfers, self._table.set_rows)

    def _undo(self) -> None:
        current = self._table.current
        if current and current.transfer.state is TransferState.POSTED:
            undo = partial(self.office.bank.return_transfer, current.transfer.id, self.session.today())
            ask_reversal(self, self.session, [_("The whole transfer returns to the waiting list.")], undo)
        elif current:
            attempt(self, partial(self.office.bank.take_up_again, current.transfer.id))


class NamesView(View):
    watches = frozenset({"payer_names"})

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        forget = Button(_("Forget this name"), self._forget)
        forget.setEnabled(False)
        self._table = DataTable[tuple[PayerName, Contract]](
            _("Remembered names"),
            [
                Column(_("Payer's name"), lambda pair: pair[0].name),
                Column(_("Customer"), lambda pair: pair[1].label),
            ],
            empty=EmptyState(
                _("No name is remembered"),
                _("When you post a transfer under another name, it can be remembered."),
            ),
            on_select=lambda pair: forget.setEnabled(pair is not None),
        )
        self.add(row(self._table.search_box(), STRETCH, forget), self._table)

    def refresh(self) -> None:
        self.load(self.office.bank.remembered_names, self._table.set_rows)

    def _forget(self) -> None:
        if pair := self._table.current:
            attempt(self, partial(self.office.bank.forget_name, pair[0]))
