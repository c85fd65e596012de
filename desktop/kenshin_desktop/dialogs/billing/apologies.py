"""The preview of letters of apology and return invoices."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.records.corrections import Decision
from kenshin_desktop.dialogs.batch_preview import PaperBatch, preview_batch
from kenshin_desktop.session import Session


def apologies_title(decisions: Sequence[Decision]) -> str:
    if not any(decision.paper.needs_return_invoice for decision in decisions):
        return _("Letters of apology")
    if any(decision.paper.is_correction for decision in decisions):
        return _("Letters of apology and return invoices")
    return _("Return invoice")


def preview_apologies(parent: QWidget, session: Session, decisions: Sequence[Decision]) -> None:
    if decisions:
        batch = PaperBatch(
            title=apologies_title(decisions),
            items=decisions,
            customer=lambda decision: decision.customer,
            write=session.office.corrections.write_decisions,
        )
        preview_batch(parent, session.office, batch)
