"""Putting issued invoices right."""

from kenshin.office.billing.cancelling import cancel_invoice, reissue_invoice
from kenshin.office.billing.corrections import Correction, Remedy, Touched, correct, forget_harmless_changes
from kenshin.office.door.part import Part, task
from kenshin.records.billing import Recheck

__all__ = ["Correction", "Remedy", "Touched"]


class CorrectionsTasks(Part):
    cancel_invoice = task(cancel_invoice)
    reissue_invoice = task(reissue_invoice)
    correct = task(correct)
    forget_harmless_changes = task(forget_harmless_changes)

    def rechecks(self) -> set[Recheck]:
        """The contracts under whose invoices something has changed."""
        return set(self._book.rechecks.by_key().values())
