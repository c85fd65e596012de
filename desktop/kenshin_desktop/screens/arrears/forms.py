"""The dialogs for a hold and for the letters' wording."""

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.problems import refuse_any
from kenshin.office.door.arrears import hold_problems
from kenshin.receivables.notice import TITLES
from kenshin.records.arrears import Hold
from kenshin.records.customers import Contract
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.forms import FormDialog


def hold_notices(parent: QWidget, session: Session, customer: Contract, old: Hold | None) -> None:
    intro = _("No notice goes to {name} during the hold. Late interest still runs.", name=customer.label)
    dialog = FormDialog(parent, _("Hold on notices"), intro=intro)
    example = _("A promise to pay, a dispute")
    reason = dialog.form.add(fields.text("reason", _("Reason"), old.reason if old else "", example))
    until = fields.day("until", _("Last day of the hold"), old.until if old else None).optional()
    dialog.form.add(until.hint(_("Leave it empty to hold until you lift it.")))

    def save() -> None:
        hold = Hold(customer.number, reason.value(), until.value())
        refuse_any(hold_problems(hold, session.today()))
        session.office.arrears.save_hold(hold)

    dialog.on_save(save)
    dialog.present()


def edit_wording(parent: QWidget, session: Session) -> None:
    intro = _("Empty a text to return to the usual wording. Notices already issued do not change.")
    dialog = FormDialog(parent, _("Wording of the notices"), intro=intro, width=820)
    wording = session.office.arrears.wording
    bodies = {
        kind: dialog.form.add(fields.lines(kind, title, wording.of(kind), height=5).or_else(""))
        for kind, title in TITLES.items()
    }
    dialog.on_save(
        lambda: session.office.arrears.save_wording({kind: body.value() for kind, body in bodies.items()}),
        lambda _none: session.notify(_("Saved.")),
    )
    dialog.present()
