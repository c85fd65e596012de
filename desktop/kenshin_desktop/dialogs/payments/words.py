"""The ledger's terms in the interface language."""

from kenshin.base.i18n import N_, _
from kenshin.receivables.account import Debt
from kenshin.receivables.entries import Channel, Entry, EntryKind
from kenshin.receivables.invoice import invoice_label
from kenshin_desktop.widgets.labels import shown

_CHANNELS = {
    Channel.CASH: N_("Cash"),
    Channel.TRANSFER: N_("Bank transfer"),
    Channel.CARD: N_("Credit card"),
    Channel.DEBIT: N_("Direct debit"),
}
_KINDS = {
    EntryKind.INVOICE: N_("Charge billed"),
    EntryKind.CANCELLATION: N_("Invoice cancelled"),
    EntryKind.OPENING: N_("Balance brought in"),
    EntryKind.PAYMENT: N_("Money received"),
    EntryKind.REVERSAL: N_("Reversal"),
    EntryKind.REFUND: N_("Refund"),
    EntryKind.WRITE_OFF: N_("Write-off"),
    EntryKind.DISCOUNT: N_("Discount given"),
    EntryKind.INTEREST_WAIVER: N_("Interest waived"),
    EntryKind.DEPOSIT: N_("Deposit received"),
    EntryKind.DEPOSIT_INTEREST: N_("Interest on the deposit"),
    EntryKind.DEPOSIT_RETURN: N_("Deposit returned"),
    EntryKind.SET_OFF: N_("Deposit set off"),
    EntryKind.EASING: N_("Interest follows a lower amount"),
    EntryKind.HANDOVER: N_("Payment passed on"),
}


def channel_name(channel: Channel | None) -> str:
    return _(_CHANNELS[channel]) if channel else ""


def channel_options() -> list[tuple[Channel, str]]:
    return [(channel, channel_name(channel)) for channel in _CHANNELS]


def kind_name(kind: EntryKind) -> str:
    return _(_KINDS[kind])


def debt_name(debt: Debt) -> str:
    if debt.invoice is None:
        return kind_name(EntryKind.OPENING)
    return f"{shown(debt.month)} No.{invoice_label(debt.invoice)}"


def particulars(entry: Entry) -> str:
    waived = entry.interest if entry.kind is EntryKind.INTEREST_WAIVER else None
    parts = (
        shown(entry.claim.month) if entry.claim else "",
        f"No.{invoice_label(entry.invoice)}" if entry.invoice else "",
        channel_name(entry.channel),
        _("{amount:,} yen of interest", amount=sum(waived.values())) if waived else "",
        _("deposit {amount:+,} yen", amount=entry.held) if entry.held else "",
        _("(follows a corrected invoice)") if entry.amends else "",
        entry.note,
        _("(no late interest)") if entry.excused else "",
    )
    return " ".join(filter(None, parts))
