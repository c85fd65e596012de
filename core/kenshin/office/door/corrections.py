"""Putting issued invoices right."""

from kenshin.office.billing.cancelling import cancel_invoice, cancel_month, reissue_invoice
from kenshin.office.billing.corrections import (
    Correction,
    Difference,
    Touched,
    find_corrections,
    forget_harmless_changes,
)
from kenshin.office.billing.outlook import Advice, Outlook, advise, choices, recommended_for
from kenshin.office.billing.planning import Hindrance
from kenshin.office.billing.remedies import correct
from kenshin.office.door.part import Part, task
from kenshin.office.ledger.decisions import (
    apology_wording,
    decisions_to_print,
    latest_decisions,
    save_apology_wording,
    write_decisions,
)
from kenshin.records.billing import Recheck
from kenshin.records.corrections import Decision
from kenshin.store.table import Span

__all__ = ["Advice", "Correction", "Difference", "Hindrance", "Outlook", "Touched", "choices"]

_QUICKLY_CHECKED = 200


class CorrectionsTasks(Part):
    cancel_invoice = task(cancel_invoice)
    cancel_month = task(cancel_month)
    reissue_invoice = task(reissue_invoice)
    find_corrections = task(find_corrections)
    forget_harmless_changes = task(forget_harmless_changes)
    advise = task(advise)
    recommended_for = task(recommended_for)
    correct = task(correct)
    latest_decisions = task(latest_decisions)
    decisions_to_print = task(decisions_to_print)
    write_decisions = task(write_decisions)
    apology_wording = task(apology_wording)
    save_apology_wording = task(save_apology_wording)

    def rechecks(self) -> set[Recheck]:
        """The contracts under whose invoices something has changed."""
        return set(self._book.rechecks.by_key().values())

    def needs_correcting(self, since: set[Recheck]) -> bool:
        """Whether a change made since `rechecks` gave those has put an issued invoice in doubt."""
        contracts = [note.contract for note in self.rechecks() - since]
        if len(contracts) > _QUICKLY_CHECKED:
            return True
        return bool(contracts and forget_harmless_changes(self._book, customers=contracts))

    def decision_count(self) -> int:
        return self._book.decisions.count()

    def decisions_after(self, count: int) -> list[Decision]:
        """Those made since `decision_count` gave `count`."""
        return self._book.decisions.where(id=Span(count + 1))
