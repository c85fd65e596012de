"""From reviewed drafts to the preview: the warnings, the question, and the issue itself."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.base.problems import Problem
from kenshin.office.door.billing import Review
from kenshin.receivables.parties import PaymentMethod
from kenshin.records.billing import InvoiceSummary
from kenshin_desktop.dialogs.billing.papers import preview_invoices
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets.dialogs import Dialog, show_problems
from kenshin_desktop.widgets.labels import Value, note
from kenshin_desktop.widgets.layout import add
from kenshin_desktop.widgets.panels import Banner, Details
from kenshin_desktop.work import run_task


def issue(parent: QWidget, session: Session, review: Review) -> None:
    if not review.ready:
        show_problems(parent, [problem for draft in review.drafts for problem in draft.problems])
        return
    check = partial(session.office.billing.cautions, review, session.today())
    run_task(parent, _("Checking the drafts"), check, partial(_ask, parent, session, review))


def _ask(parent: QWidget, session: Session, review: Review, warnings: Sequence[Problem]) -> None:
    dialog = Dialog(parent, _("Issue these invoices?"), width=620 if warnings else 460)
    day = review.issued_on
    facts: list[tuple[str, Value]] = [
        (_("Invoice date"), day if day == session.today() else _("{day} (not today)", day=day)),
        (_("Number of invoices"), len(review.ready)),
        (_("Total billed"), yen(review.total)),
    ]
    if blocked := len(review.drafts) - len(review.ready):
        facts.append((_("Left as drafts"), blocked))
    add(dialog.body, Details(facts))
    if warnings:
        listing = QPlainTextEdit(readOnly=True, plainText="\n".join(map(str, warnings)), tabChangesFocus=True)
        listing.setFixedHeight(120)
        advice = _("There are {count} things to check before you issue.", count=len(warnings))
        add(dialog.body, Banner(advice, Tone.WARNING), listing)
    add(dialog.body, note(_("An issued invoice cannot be changed. It can be cancelled or corrected.")))
    back = dialog.add_button(_("Cancel"), dialog.reject)

    def carry_out(prints: bool) -> None:
        dialog.accept()
        task = partial(session.office.billing.issue_reviewed, review)
        run_task(parent, _("Issuing the invoices"), task, partial(_preview, parent, session, prints))

    dialog.add_button(_("Issue and print…"), partial(carry_out, True))
    yes = dialog.add_button(_("Issue them"), partial(carry_out, False), "primary")
    (back if warnings else yes).setFocus()
    dialog.present()


def _preview(parent: QWidget, session: Session, prints: bool, invoices: Sequence[InvoiceSummary]) -> None:
    session.notify(_("{count} invoices were issued.", count=len(invoices)))
    onward = None
    if any(invoice.method is PaymentMethod.DEBIT for invoice in invoices):
        onward = (_("On to direct debit"), lambda: session.go(Page.PAYMENTS, Target(tab="debits")))
    preview_invoices(parent, session, [invoice.number for invoice in invoices], onward, prints)
