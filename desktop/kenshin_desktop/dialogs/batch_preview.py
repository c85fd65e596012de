"""The preview of one paper for each of several customers: their order, and which have gone out."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Generic, TypeVar

from msgspec import Struct
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import N_, _
from kenshin.base.progress import Progress
from kenshin.office.door import Office
from kenshin.office.door.printing import PaperOrder
from kenshin_desktop import preferences
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.inputs import Picker
from kenshin_desktop.widgets.pdf_preview import PdfPreview, pdf_bytes
from kenshin_desktop.work import attempt, run_task

T = TypeVar("T")

_ORDERS = {
    PaperOrder.AS_LISTED: N_("In the list's order"),
    PaperOrder.ROOM: N_("In room order"),
    PaperOrder.WALKING: N_("In walking order"),
}


class PaperBatch(Struct, Generic[T], frozen=True, kw_only=True):
    title: str
    items: Sequence[T]
    customer: Callable[[T], str]
    write: Callable[[Sequence[T], Path, Progress], object]
    """One paper for each item, in the order given."""
    on_output: Callable[[list[T]], object] | None = None
    """Hears of those that were saved, or sent to the printer whole."""
    on_lost: Callable[[list[T]], object] | None = None
    """Hears of those that were sent, but that the user says never came out."""


def _render(
    office: Office, batch: PaperBatch[T], order: PaperOrder, progress: Progress
) -> tuple[list[T], bytes]:
    places = office.printing.arrange(list(map(batch.customer, batch.items)), order)
    items = [batch.items[place] for place in places]
    return items, pdf_bytes(partial(batch.write, items), progress)


class _BatchPreview(PdfPreview, Generic[T]):
    def __init__(
        self,
        parent: QWidget,
        office: Office,
        batch: PaperBatch[T],
        order: PaperOrder,
        rendered: tuple[list[T], bytes],
        buttons: Sequence[Button],
    ) -> None:
        self._office, self._batch, self._order = office, batch, order
        self._items, data = rendered
        super().__init__(parent, batch.title, data, None, buttons)
        orders = [(each, _(text)) for each, text in _ORDERS.items()]
        self._picker = Picker(orders, self._reorder, _("Order of printing"))
        self._picker.set_value(order)
        self.tools.insertWidget(0, self._picker)
        self._picker.setVisible(len(batch.items) > 1)

    def _reorder(self, order: PaperOrder) -> None:
        def show(rendered: tuple[list[T], bytes]) -> None:
            preferences.remember("paper_order", order)
            self._order, (self._items, data) = order, rendered
            self._picker.set_value(order)
            self.show_pdf(data)

        self._picker.set_value(self._order)  # until the pages really are in the new one
        run_task(self, self._batch.title, partial(_render, self._office, self._batch, order), show)

    def paper_name(self, paper: int) -> str:
        contract = self._office.contracts.get(self._batch.customer(self._items[paper]))
        return f"{super().paper_name(paper)}　{contract.room or contract.number} {contract.name}"

    def note_output(self, papers: Sequence[int]) -> None:
        self._tell(self._batch.on_output, papers)

    def note_lost(self, papers: Sequence[int]) -> None:
        self._tell(self._batch.on_lost, papers)

    def _tell(self, listener: Callable[[list[T]], object] | None, papers: Sequence[int]) -> None:
        if listener:
            attempt(self, partial(listener, [self._items[paper] for paper in papers]))


def preview_batch(
    parent: QWidget,
    office: Office,
    batch: PaperBatch[T],
    buttons: Sequence[Button] = (),
    prints: bool = False,
) -> None:
    """In the order last chosen. With `prints`, the print dialog opens over it."""
    order = next((each for each in PaperOrder if each == preferences.recall("paper_order")), None)
    order = order or PaperOrder.ROOM

    def show(rendered: tuple[list[T], bytes]) -> None:
        preview = _BatchPreview(parent, office, batch, order, rendered, buttons)
        preview.present()
        if prints:
            preview.print_all()

    run_task(parent, batch.title, partial(_render, office, batch, order), show)
