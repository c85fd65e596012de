"""The tab for direct debits: the requests, and the lines of the selected one."""

from functools import partial

from kenshin.base.i18n import _
from kenshin.formats.bank.debit_result import result_reason
from kenshin.office.door.bank import Collected, RequestedDebit
from kenshin.records.collection import DebitRequest, RequestState
from kenshin_desktop.dialogs.payments.ledger import show_ledger
from kenshin_desktop.screens.payments.collector import edit_collector
from kenshin_desktop.screens.payments.debit_outcomes import OutcomesDialog, outcome_text
from kenshin_desktop.screens.payments.debit_request import RequestDialog, choose_request_path
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets.buttons import Button, MenuButton, MenuItem
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import confirm
from kenshin_desktop.widgets.files import choose_file
from kenshin_desktop.widgets.layout import STRETCH, boxed, column, row, split
from kenshin_desktop.widgets.panels import Banner, EmptyState
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import Loader, attempt, run_task

_STATE_TONES = {
    RequestState.OPEN: Tone.INFO,
    RequestState.ANSWERED: Tone.SUCCESS,
    RequestState.WITHDRAWN: Tone.MUTED,
}


class DebitsView(View):
    watches = frozenset({"debit_requests", "accounts", "contracts"})

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._banner, self._lines_loader = Banner(), Loader(self)
        self._debits: list[RequestedDebit] = []
        self._actions = MenuButton(_("This request"))
        self._requests, self._lines = self._request_table(), self._line_table()
        self._detail = boxed(column(row(self._lines.search_box(), STRETCH, self._actions), self._lines))
        self._detail.hide()
        self.add(
            row(
                Button(_("Make a request…"), self._make_request, "primary"),
                Button(_("Read a result…"), self._read_result),
                STRETCH,
                Button(_("Direct debit settings…"), lambda: edit_collector(self, session)),
            ),
            self._banner,
            split(self._requests, self._detail, (2, 3)),
        )
        self.body.setStretch(2, 1)

    def _request_table(self) -> DataTable[DebitRequest]:
        states = {
            RequestState.OPEN: _("Result awaited"),
            RequestState.ANSWERED: _("Posted"),
            RequestState.WITHDRAWN: _("Withdrawn"),
        }
        return DataTable[DebitRequest](
            _("Direct debit requests"),
            [
                Column(_("Debit day"), lambda r: r.day, "date"),
                Column(_("State"), lambda r: states[r.state], "badge", lambda r: _STATE_TONES[r.state]),
                Column(_("Debits"), lambda r: r.count, "number", need="spare"),
                Column(_("Amount"), lambda r: r.total, "yen", need="vital"),
                Column(_("Not debited"), lambda r: r.failures or None, "number", lambda _r: Tone.DANGER),
            ],
            key=lambda r: r.id,
            empty=EmptyState(
                _("No request has been made yet"),
                _("After issuing invoices, make a request and send its file to the bank."),
            ),
            on_select=self._load_lines,
            menu=self._items,
        )

    def _line_table(self) -> DataTable[RequestedDebit]:
        return DataTable[RequestedDebit](
            _("Lines of the request"),
            [
                Column(_("Customer"), lambda d: d.customer.label),
                Column(_("Amount"), lambda d: d.line.amount, "yen"),
                Column(_("Debit result"), _result),
            ],
            key=lambda d: d.customer.number,
            keywords=lambda d: d.customer.kana,
            tone=lambda d: Tone.DANGER if d.failed or d.overtaken else None,
            on_open=lambda d: show_ledger(self, self.session, d.customer.number),
        )

    def refresh(self) -> None:
        self.load(self.office.bank.list_requests, self._show)

    def _show(self, requests: list[DebitRequest]) -> None:
        self._requests.set_rows(requests)
        self._detail.setVisible(bool(requests))
        if self._requests.current is None:
            self._requests.select_first()
        self._load_lines(self._requests.current)

    def _load_lines(self, request: DebitRequest | None) -> None:
        self._actions.setEnabled(False)
        self._lines_loader.load(
            lambda: self.office.bank.requested_debits(request) if request else [], self._show_lines
        )

    def _show_lines(self, debits: list[RequestedDebit]) -> None:
        self._debits, request = debits, self._requests.current
        self._lines.set_rows(debits)
        items = self._items(request) if request else []
        self._actions.set_items(items)
        self._actions.setEnabled(bool(items))
        if overtaken := sum(debit.overtaken for debit in debits):
            text = _(
                "{count:,} of these were paid or changed after the request was made. If the bank can still "
                "take a new file, withdraw it and make it again. Otherwise the excess becomes a prepayment.",
                count=overtaken,
            )
            self._banner.set(text, Tone.WARNING)
        elif failed := sum(debit.failed for debit in debits):
            text = _("{count:,} debits failed. Those customers now pay by transfer.", count=failed)
            self._banner.set(text, Tone.WARNING)
        else:
            self._banner.set("")

    def _items(self, request: DebitRequest) -> list[MenuItem]:
        if request.state is RequestState.ANSWERED:
            return []
        by_hand = (_("Enter the result by hand…"), self._enter_result)
        if request.state is RequestState.WITHDRAWN:
            return [by_hand]
        return [
            (_("Save the file again…"), partial(self._save_again, request)),
            by_hand,
            (_("Withdraw…"), partial(self._withdraw, request)),
        ]

    def _make_request(self) -> None:
        if self.office.bank.has_collector():
            RequestDialog(self, self.session, self._made).present()
        else:
            edit_collector(self, self.session, self._make_request)

    def _made(self, request: DebitRequest) -> None:
        self._requests.select(request.id)
        self._say_saved()

    def _say_saved(self) -> None:
        self.session.notify(_("The request file is saved. Send it to the bank."))

    def _save_again(self, request: DebitRequest) -> None:
        if path := choose_request_path(self, request.day):
            save = partial(self.office.bank.save_request_file, request, path)
            run_task(
                self, _("Save the request file"), lambda _progress: save(), lambda _none: self._say_saved()
            )

    def _withdraw(self, request: DebitRequest) -> None:
        message = _(
            "Its invoices can then go into a new request. If the file has gone to the bank, "
            "cancel it there first, or the customers will be debited twice."
        )
        withdraw = partial(attempt, self, partial(self.office.bank.withdraw_request, request.id))
        confirm(self, _("Withdraw the request?"), message, _("Withdraw"), withdraw, danger=True)

    def _read_result(self) -> None:
        title = _("Read the result of a direct debit")
        if path := choose_file(self, title):
            read = partial(self.office.bank.post_result_file, path, self.session.today())
            run_task(self, title, lambda _progress: read(), self._posted)

    def _enter_result(self) -> None:
        OutcomesDialog(self, self.session, self._debits, self._posted).present()

    def _posted(self, results: list[Collected]) -> None:
        for collected in results:
            self._requests.select(collected.request)
        outcomes = "\n".join(outcome_text(each.paid, each.amount, each.failed) for each in results)
        self.session.notify(_("Posted: {outcome}", outcome=outcomes))


def _result(debit: RequestedDebit) -> str | None:
    if debit.line.result:
        return result_reason(debit.line.result)
    return _("Paid or changed since") if debit.overtaken else None
