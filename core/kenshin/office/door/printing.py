"""The order of a batch of papers, and which invoices have been printed."""

from kenshin.office.billing.invoices import mark_printed, mark_unprinted, printing_states
from kenshin.office.door.part import Part, task
from kenshin.office.rounds.delivery import PaperOrder, arrange

__all__ = ["PaperOrder"]


class PrintingTasks(Part):
    arrange = task(arrange)
    mark_printed = task(mark_printed)
    mark_unprinted = task(mark_unprinted)
    printing_states = task(printing_states)
