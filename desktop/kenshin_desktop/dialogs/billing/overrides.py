"""Exceptions for a draft: its dates, and what is waived."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.progress import Progress
from kenshin.office.door.billing import Draft, Review
from kenshin.records.billing import Override
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.labels import shown
from kenshin_desktop.work import attempt


def edit_override(parent: QWidget, session: Session, draft: Draft) -> None:
    office, customer = session.office, draft.customer
    stored = office.billing.override_of(draft)
    old = stored or Override(customer.number, draft.month, "")
    dialog = FormDialog(
        parent, _("Exceptions for one invoice"), intro=f"{customer.label}　{shown(draft.month)}"
    )
    form = dialog.form
    reason = form.add(fields.text("reason", _("Reason"), old.reason))
    form.section(_("Dates to use instead"), _("A date left empty follows the terms."))
    obligation = form.add(fields.day("obligation", _("Obligation date"), old.obligation).optional())
    due = form.add(fields.day("due", _("Due date"), old.due).optional())
    gas = form.add(fields.day("gas_reading", _("Gas reading date"), old.gas_reading).optional())
    gas.hint(_("For a bill collected with the gas: the due date is counted from this day."))
    form.section(_("Waivers"))
    fees = {
        label: form.add(fields.check("waived_fees", _("Waive {fee}", fee=label), label in old.waived_fees))
        for label in office.billing.waivable_fees(draft)
    }
    interest = form.add(fields.check("waives_interest", _("Waive the late interest"), old.waives_interest))

    def save() -> None:
        waived = tuple(label for label, box in fees.items() if box.value())
        dates = (obligation.value(), due.value(), gas.value())
        office.billing.save_override(
            Override(old.customer, old.month, reason.value(), *dates, waived, interest.value())
        )

    def remove() -> None:
        attempt(dialog, partial(office.billing.remove_override, old), lambda _none: dialog.accept())

    if stored:
        dialog.footer.insertWidget(0, Button(_("Remove the exceptions"), remove, "danger"))
    dialog.on_save(save)
    dialog.present()


def edit_due_dates(parent: QWidget, session: Session, review: Review) -> None:
    intro = _(
        "It applies to {count} drafts, in place of the day that the terms give.", count=len(review.drafts)
    )
    dialog = FormDialog(parent, _("Set a due date"), intro=intro)
    due = dialog.form.add(fields.day("due", _("Due date")))
    reason = dialog.form.add(fields.text("reason", _("Reason")))

    def prepare() -> Callable[[Progress], None]:
        day, why = due.value(), reason.value()
        return lambda _progress: session.office.billing.set_due_dates(review, day, why)

    dialog.on_save_task(prepare)
    dialog.present()
