"""The tab that lists a calendar month's payments, for receipts and reversals."""

from functools import partial

from kenshin.base.i18n import _
from kenshin.base.periods import LAST_DAY, Month
from kenshin.office.door.ledger import Received
from kenshin_desktop.dialogs.payments import adjustments
from kenshin_desktop.dialogs.payments.by_hand import show_receipts
from kenshin_desktop.dialogs.payments.ledger import show_ledger
from kenshin_desktop.dialogs.payments.words import channel_name
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.views import BuildingPicker, View
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.inputs import MonthStepper
from kenshin_desktop.widgets.labels import Label
from kenshin_desktop.widgets.layout import STRETCH, row
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table import DataTable


class ReceivedView(View):
    watches = frozenset({"entries", "receipts", "contracts"})

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._stepper = MonthStepper(Month.of(session.today()), lambda _month: self.refresh_soon())
        self._total = Label(role="strong", wrap=True)
        self._buttons = Button(_("Receipt…"), self._show_receipt), Button(_("Reverse…"), self._reverse)
        self._table = DataTable[Received](
            _("Payments received"),
            [
                Column(_("Day received"), lambda r: r.entry.day, "date"),
                Column(_("Customer number"), lambda r: r.customer.number),
                Column(_("Room"), lambda r: r.customer.room),
                Column(_("Customer"), lambda r: r.customer.name),
                Column(_("Paid by"), lambda r: channel_name(r.entry.channel)),
                Column(_("Amount received"), lambda r: -r.entry.amount, "yen"),
                Column(_("Note"), lambda r: r.entry.note),
                Column(_("State"), _state, "badge", tone=lambda r: Tone.MUTED if r.undone else Tone.INFO),
            ],
            key=lambda r: r.entry.id,
            keywords=lambda r: r.customer.kana,
            tone=lambda r: Tone.MUTED if r.undone else None,
            empty=EmptyState(_("No payments in this month")),
            on_open=lambda r: show_ledger(self, session, r.customer.number),
            multiple=True,
        )
        self._table.selection_changed.connect(self._enable)
        self._enable()
        self.add(
            row(self._table.search_box(), BuildingPicker(session), self._stepper, STRETCH),
            self._table,
            row(self._total, *self._buttons),
        )

    def refresh(self) -> None:
        month = self._stepper.month
        self.load(
            partial(
                self.office.ledger.list_received, month.day(1), month.day(LAST_DAY), self.session.building
            ),
            self._show,
        )

    def _show(self, rows: list[Received]) -> None:
        self._table.set_rows(rows)
        self._enable()
        amounts = [-received.entry.amount for received in rows if not received.undone]
        self._total.setText(_("{count:,} items, {amount:,} yen", count=len(amounts), amount=sum(amounts)))

    def _enable(self) -> None:
        receipts, reversal = self._buttons
        standing = [each for each in self._table.selected if not each.undone]
        receipts.setEnabled(bool(standing))
        reversal.setEnabled(len(standing) == len(self._table.selected) == 1)

    def _show_receipt(self) -> None:
        show_receipts(self, self.session, [each.entry for each in self._table.selected if not each.undone])

    def _reverse(self) -> None:
        adjustments.reverse(self, self.session, self._table.selected[0].entry)


def _state(received: Received) -> str | None:
    if received.undone:
        return _("Reversed")
    return _("Receipt issued") if received.has_receipt else None
