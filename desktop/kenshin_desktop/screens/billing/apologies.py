"""Corrections that are decided: their letters, their return invoices, and the letter's wording."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.records.corrections import Decision
from kenshin_desktop.dialogs.billing.apologies import preview_apologies
from kenshin_desktop.screens.billing.remedy_words import signed
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import Dialog
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.layout import STRETCH, add, row
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import run_task


def _difference(decision: Decision) -> int:
    return sum(month.difference for month in decision.paper.months)


def show_decisions(parent: QWidget, session: Session) -> None:
    latest = session.office.corrections.latest_decisions
    run_task(parent, _("Corrections made"), lambda _progress: latest(), partial(_list, parent, session))


def _list(parent: QWidget, session: Session, decisions: Sequence[Decision]) -> None:
    dialog = Dialog(parent, _("Corrections made"), 1000, 520)
    table = DataTable[Decision](
        _("Corrections made"),
        [
            Column(_("Date"), lambda each: each.day, "date"),
            Column(_("Customer no."), lambda each: each.customer),
            Column(_("Customer name"), lambda each: each.paper.recipient.name),
            Column(_("Building and room"), lambda each: each.paper.place),
            Column(_("Difference in yen"), _difference, "yen", text=lambda each: signed(_difference(each))),
            Column(
                _("Return invoice"),
                lambda each: _("Comes with it") if each.paper.needs_return_invoice else "",
            ),
            Column(_("Reason"), lambda each: each.paper.reason),
        ],
        empty=EmptyState(_("No correction has been made yet")),
        on_open=lambda each: preview_apologies(dialog, session, [each]),
        multiple=True,
    )
    table.set_rows(decisions)
    table.select_first()
    add(dialog.body, row(table.search_box(), STRETCH), table)
    dialog.add_button(_("Wording of the letter…"), lambda: _edit_wording(dialog, session))
    dialog.add_button(_("Close"), dialog.reject)
    show = dialog.add_button(
        _("Show the letters"), lambda: preview_apologies(dialog, session, table.selected), "primary"
    )
    show.setEnabled(bool(decisions))
    dialog.present()


def _edit_wording(parent: QWidget, session: Session) -> None:
    corrections = session.office.corrections
    intro = _(
        "The reason, the table of months and the amounts follow it. Empty it to return to the usual wording."
    )
    dialog = FormDialog(parent, _("Wording of the letter of apology"), intro=intro, width=820)
    body = dialog.form.add(
        fields.lines("body", _("Body of the letter"), corrections.apology_wording(), 8).or_else("")
    )
    dialog.on_save(
        lambda: corrections.save_apology_wording(body.value()), lambda _none: session.notify(_("Saved."))
    )
    dialog.present()
