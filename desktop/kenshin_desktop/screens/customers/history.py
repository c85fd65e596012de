"""A contract's dated history, where a mistaken change is corrected or removed."""

from kenshin.base.i18n import _
from kenshin.office.door.contracts import Event, EventKind, events, without
from kenshin.records.customers import Contract
from kenshin_desktop.dialogs.customers.aftermath import Aftermath
from kenshin_desktop.dialogs.customers.changes import correct_change
from kenshin_desktop.dialogs.customers.wording import event_name, event_text
from kenshin_desktop.screens.customers import moving_out
from kenshin_desktop.screens.customers.contract_form import edit_contract
from kenshin_desktop.session import Session
from kenshin_desktop.views import View
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import confirm
from kenshin_desktop.widgets.layout import STRETCH, row
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import attempt


class ContractHistoryView(View):
    watches = frozenset({"contracts"})

    def __init__(self, session: Session, contract: Contract) -> None:
        super().__init__(session)
        self._contract = contract
        self._correct_button = Button(
            _("Correct this change…"), lambda: self._correct(self._table.selected[0])
        )
        self._remove_button = Button(_("Remove this change…"), lambda: self._remove(self._table.selected[0]))
        self._table: DataTable[Event] = DataTable(
            _("Contract history"),
            [
                Column(_("Date of the change"), lambda event: event.day, "date"),
                Column(_("Kind of change"), event_name),
                Column(_("What changed"), lambda event: event_text(self._contract, event)),
            ],
            key=lambda event: (event.kind, event.position),
            on_select=self._enable,
            on_open=self._correct,
        )
        self.add(self._table, row(self._correct_button, self._remove_button, STRETCH))
        self._enable(None)

    def refresh(self) -> None:
        if contract := self.office.contracts.all().get(self._contract.number):
            self._table.set_rows(())  # its events point into the old state of the contract
            self._contract = contract
            self._table.set_rows(events(contract))

    def _enable(self, event: Event | None) -> None:
        self._correct_button.setEnabled(event is not None)
        self._remove_button.setEnabled(event is not None and event.kind is not EventKind.START)

    def _correct(self, event: Event) -> None:
        if event.is_change:
            correct_change(self, self.session, self._contract, event)
        elif event.kind is EventKind.START:
            edit_contract(self, self.session, self._contract.number, "supply")
        elif self._contract.cooled_off:
            self._remove(event)
        else:
            moving_out.move_out(self, self.session, self._contract.number)

    def _remove(self, event: Event) -> None:
        if event.kind is EventKind.END:
            moving_out.undo_move_out(self, self.session, self._contract)
            return

        def remove() -> None:
            report = Aftermath(self, self.session).report
            attempt(self, lambda: self.office.contracts.save_contract(without(self._contract, event)), report)

        message = _(
            "“{change}” of {day} is removed as if it had never been made. A fee charged for it stays.",
            change=event_name(event),
            day=event.day,
        )
        confirm(self, _("Remove the change"), message, _("Remove"), remove, danger=True)
