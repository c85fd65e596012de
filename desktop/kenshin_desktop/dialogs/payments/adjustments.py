"""The dialogs that adjust an account: refunds, debts given up, opening balances and reversals."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.office.door.ledger import Ledger
from kenshin.receivables.account import Debt
from kenshin.receivables.entries import Channel, Entry, EntryKind
from kenshin_desktop.dialogs.payments.settling import balance_text
from kenshin_desktop.dialogs.payments.words import channel_options, debt_name, kind_name, particulars
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.labels import shown


class _Adjustment(FormDialog):
    """A form about one account, which ends with the entry's day."""

    def __init__(self, parent: QWidget, session: Session, ledger: Ledger, title: str, advice: str) -> None:
        intro = f"{ledger.customer.label}　{balance_text(ledger.account.balance)}\n{advice}"
        super().__init__(parent, title, _("Book it"), intro)
        self._session = session
        self.day = fields.day("day", _("Date"), session.today())

    def ask(self, task: Callable[[], object]) -> None:
        self.form.add(self.day)
        self.on_save(task, lambda _result: self._session.notify(_("It is booked.")))
        self.present()


def refund(parent: QWidget, session: Session, ledger: Ledger) -> None:
    advice = _("Record money that you paid back out of a prepayment.")
    dialog = _Adjustment(parent, session, ledger, kind_name(EntryKind.REFUND), advice)
    amount = dialog.form.add(fields.yen("amount", _("Amount"), ledger.account.credit or None))
    channel = dialog.form.add(
        fields.choice("channel", _("Paid back by"), channel_options(), Channel.TRANSFER)
    )
    note = dialog.form.add(fields.text("note", _("Note")).or_else(""))
    office, number = session.office, ledger.customer.number
    dialog.ask(
        lambda: office.ledger.refund(
            number, dialog.day.value(), amount.value(), channel.value(), note.value()
        )
    )


def forgive(parent: QWidget, session: Session, ledger: Ledger, kind: EntryKind) -> None:
    """A write-off or a discount."""
    is_write_off = kind is EntryKind.WRITE_OFF
    advice = _("Give up a debt that cannot be collected.") if is_write_off else _("Lower what is owed.")
    dialog = _Adjustment(parent, session, ledger, kind_name(kind), advice)
    debts: list[tuple[Debt | None, str]] = [(None, _("The oldest first"))]
    debts += [(debt, f"{debt_name(debt)}　{yen(debt.unpaid)}") for debt in ledger.account.debts if debt.claim]
    debt = dialog.form.add(fields.choice("debt", _("Applies to"), debts))
    whole = ledger.account.balance if is_write_off and ledger.account.debts else None
    amount = dialog.form.add(fields.yen("amount", _("Amount"), whole))
    reason = dialog.form.add(fields.text("reason", _("Reason")))
    if is_write_off:
        debt.changed.connect(lambda: amount.set(chosen.unpaid if (chosen := debt.value()) else whole))

    def save() -> Entry:
        root = chosen.claim.root if (chosen := debt.value()) and chosen.claim else None
        number, day = ledger.customer.number, dialog.day.value()
        return session.office.ledger.forgive(number, day, amount.value(), kind, reason.value(), root)

    dialog.ask(save)


def open_balance(parent: QWidget, session: Session, ledger: Ledger) -> None:
    advice = _("Enter what an earlier system left. It bears no late interest, and is due on the day below.")
    dialog = _Adjustment(parent, session, ledger, kind_name(EntryKind.OPENING), advice)
    amount = fields.yen("amount", _("Amount")).hint(_("For a prepayment, put a minus sign before it."))
    dialog.form.add(amount)
    dialog.ask(
        lambda: session.office.ledger.record_opening(
            ledger.customer.number, dialog.day.value(), amount.value()
        )
    )


def waive_interest(parent: QWidget, session: Session, ledger: Ledger) -> None:
    advice = _("The interest will not be put on the next invoice.")
    dialog = _Adjustment(parent, session, ledger, kind_name(EntryKind.INTEREST_WAIVER), advice)
    pending = [
        (i.root, f"{shown(i.month)}　{yen(i.pending)}") for i in ledger.account.accrued if i.pending > 0
    ]
    root = dialog.form.add(fields.choice("root", _("Applies to"), pending))
    reason = dialog.form.add(fields.text("reason", _("Reason")))
    office, number = session.office, ledger.customer.number
    dialog.ask(lambda: office.ledger.waive_interest(number, root.value(), dialog.day.value(), reason.value()))


def reverse(parent: QWidget, session: Session, entry: Entry) -> None:
    office = session.office
    amount = yen(abs(entry.amount or entry.held))
    lines = [
        f"{shown(entry.day)}　{kind_name(entry.kind)}　{amount}　{particulars(entry)}",
        _("The entry stays on record. What is owed and late interest are worked out again."),
    ]
    if discount := office.ledger.discount_with(entry):
        lines.append(_("The discount of {amount:,} yen is reversed with it.", amount=-discount.amount))
    if entry.kind is EntryKind.PAYMENT and office.bank.transfer_behind(entry.source):
        lines.append(_("The whole transfer returns to the waiting list."))
    ask_reversal(
        parent, session, lines, lambda reason: office.bank.reverse_entry(entry.id, session.today(), reason)
    )


def ask_reversal(parent: QWidget, session: Session, lines: list[str], task: Callable[[str], object]) -> None:
    """`task` gets the reason."""
    dialog = FormDialog(parent, _("Reverse an entry"), _("Reverse it"), "\n".join(lines))
    reason = dialog.form.add(fields.text("reason", _("Reason")))
    dialog.on_save(lambda: task(reason.value()), lambda _result: session.notify(_("It is reversed.")))
    dialog.present()
