"""Recording a payment by hand, and its receipt."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.receivables.entries import Channel, Entry
from kenshin_desktop.dialogs.payments.customer_field import CustomerField
from kenshin_desktop.dialogs.payments.settling import Settling
from kenshin_desktop.dialogs.payments.words import channel_options
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.panels import Banner


def record_payment(parent: QWidget, session: Session, customer: str | None) -> None:
    _PaymentDialog(parent, session, customer).present()


def show_receipts(parent: QWidget, session: Session, payments: Sequence[Entry]) -> None:
    from kenshin_desktop.dialogs.batch_preview import PaperBatch, preview_batch

    ledger, today = session.office.ledger, session.today()
    batch = PaperBatch[Entry](
        title=_("Receipts") if payments[1:] else _("Receipt {number:08}", number=payments[0].id),
        items=payments,
        customer=lambda payment: payment.customer,
        write=lambda chosen, path, _progress: ledger.write_receipts([p.id for p in chosen], today, path),
        on_output=lambda chosen: ledger.mark_receipts_issued([p.id for p in chosen], today),
    )
    preview_batch(parent, session.office, batch)


class _PaymentDialog(FormDialog):
    def __init__(self, parent: QWidget, session: Session, customer: str | None) -> None:
        super().__init__(parent, _("Record a payment"), _("Record the payment"), width=620)
        self._owner, self._session, self._proposed_for = parent, session, ""
        form = self.form
        self._customer = form.add(
            CustomerField(session.office, session.office.contracts.all().get(customer or ""))
        )
        self._amount = form.add(fields.yen("amount", _("Amount received")))
        self._day = form.add(fields.day("day", _("Day received"), session.today()))
        self._channel = form.add(fields.choice("channel", _("Paid by"), channel_options(), Channel.CASH))
        self._doubts = form.add_widget(Banner())
        self._settling = Settling(form, session)
        self._note = form.add(fields.text("note", _("Note")).or_else(""))
        self._receipt = form.add(fields.check("receipt", _("Make a receipt")))
        self._again = form.add(fields.check("again", _("Go on to another payment")))
        self._customer.changed.connect(self._propose)
        self._amount.changed.connect(self._foresee)
        self._day.changed.connect(self._foresee)
        self._propose()
        self.on_save(self._save, self._done)

    def present(self) -> None:
        super().present()
        if self._proposed_for:
            self._amount.setFocus()

    def _propose(self) -> None:
        customer = self._customer.peek()
        if customer and customer.number != self._proposed_for:
            self._proposed_for = customer.number
            self._amount.set(
                self._session.office.ledger.balance_of(customer.number, self._session.today()).owed or None
            )
        self._foresee()

    def _foresee(self) -> None:
        customer, day, amount = self._customer.peek(), self._day.peek(), self._amount.peek()
        self._settling.show(customer, amount)
        ledger = self._session.office.ledger
        doubts = ledger.payment_doubts(customer, day, amount) if customer and day and amount else ()
        self._doubts.set("\n".join(doubt.message for doubt in doubts), Tone.WARNING)

    def _save(self) -> Entry:
        return self._session.office.ledger.record_payment(
            self._customer.value().number,
            self._day.value(),
            self._amount.value(),
            self._channel.value(),
            self._note.value(),
            self._settling.excused,
            self._settling.discount_rest,
        )

    def _done(self, entry: Entry) -> None:
        name = self._customer.value().name
        self._session.notify(_("Recorded {amount:,} yen from {name}.", amount=-entry.amount, name=name))
        owner = self._owner
        if self._again.value():
            owner = following = _PaymentDialog(owner, self._session, None)
            following._day.set(entry.day)
            following._channel.set(entry.channel)
            following._receipt.set(self._receipt.value())
            following._again.set(True)
            following.present()
        if self._receipt.value():
            show_receipts(owner, self._session, [entry])
