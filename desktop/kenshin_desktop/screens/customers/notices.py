"""Banners about a customer that need the clerk's attention."""

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.office.door.contracts import Profile
from kenshin_desktop.dialogs.customers.aftermath import open_corrections
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets.buttons import Action, Button, MenuButton
from kenshin_desktop.widgets.panels import Banner


def recheck_banner(session: Session, before_leaving: Action | None = None) -> Banner:
    def review() -> None:
        if before_leaving:
            before_leaving()
        open_corrections(session)

    message = _("Something that this customer's issued invoices rest on has changed.")
    return Banner(message, Tone.WARNING, Button(_("Review the corrections"), review))


def deposit_banner(parent: QWidget, session: Session, customer: Profile) -> Banner:
    from kenshin_desktop.dialogs.payments.deposits import deposit_items

    message = _(
        "A deposit of {amount} is held. After the final invoice, set it off or return it.",
        amount=yen(customer.account.deposit),
    )
    items = deposit_items(parent, session, customer.contract.number)
    return Banner(message, Tone.INFO, MenuButton(_("Deposit"), items))
