"""The tab for transfers: statements are read here, and each transfer waits until it is decided."""

from functools import partial

from kenshin.base.i18n import _
from kenshin.office.door.bank import Waiting
from kenshin.records.collection import BankTransfer, TransferState
from kenshin_desktop.screens.payments.assigning import AssignDialog, finding, split_transfer
from kenshin_desktop.screens.payments.transfer_records import DecidedView, NamesView, show_view, signed_amount
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets.buttons import Button, MenuButton, MenuItem
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import confirm
from kenshin_desktop.widgets.layout import STRETCH, row
from kenshin_desktop.widgets.panels import Banner, EmptyState
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import attempt, run_task


class TransfersView(View):
    watches = frozenset({"transfers", "payer_names", "accounts", "contracts"})

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._certain: set[int] = set()
        self._banner = Banner("", Tone.SUCCESS, Button(_("Post the matches"), self._post_certain, "primary"))
        asides: list[MenuItem] = [
            (_("Not a payment for electricity"), partial(self._set_aside, TransferState.NOT_OURS)),
            (_("A repeat of money already booked"), partial(self._set_aside, TransferState.REPEAT)),
        ]
        self._decide = Button(_("Check and post…"), self._open)
        self._split = Button(_("Split among customers…"), self._ask_split)
        self._aside = MenuButton(_("Set aside"), asides)
        self._table = DataTable[Waiting](
            _("Waiting transfers"),
            [
                Column(_("Day received"), lambda w: w.transfer.day, "date"),
                Column(_("Payer's name"), lambda w: w.transfer.payer),
                Column(_("Amount"), lambda w: signed_amount(w.transfer), "yen"),
                Column(
                    _("Matching"), finding, "badge", lambda w: Tone.SUCCESS if w.certain else Tone.WARNING
                ),
                Column(_("Candidates"), lambda w: "、".join(c.label for c in w.candidates)),
            ],
            key=lambda w: w.transfer.id,
            empty=EmptyState(
                _("No transfer is waiting"),
                _("Read a statement from the bank, as CSV or Zengin. Statements may overlap."),
            ),
            on_select=lambda _waiting: self._enable(),
            on_open=lambda _waiting: self._open(),
            menu=lambda _waiting: [(_("Check and post…"), self._open), None, *asides],
            multiple=True,
        )
        self._enable()
        self.add(
            row(
                Button(_("Read a statement…"), self._read),
                STRETCH,
                Button(
                    _("Decided transfers"),
                    lambda: show_view(self, _("Decided transfers"), DecidedView(session)),
                ),
                Button(
                    _("Remembered names"), lambda: show_view(self, _("Remembered names"), NamesView(session))
                ),
            ),
            self._banner,
            self._table,
            row(self._decide, self._split, self._aside, STRETCH, self._table.search_box()),
        )

    def refresh(self) -> None:
        self.load(self.office.bank.waiting_transfers, self._show)

    def _show(self, waiting: list[Waiting]) -> None:
        self._table.set_rows(sorted(waiting, key=lambda each: each.certain))
        certain = [each.transfer for each in waiting if each.certain]
        self._certain = {transfer.id for transfer in certain}
        text = _(
            "{count:,} transfers ({amount:,} yen) match by name and amount.",
            count=len(certain),
            amount=sum(transfer.amount for transfer in certain),
        )
        self._banner.set(text if certain else "", Tone.SUCCESS)

    def _enable(self) -> None:
        selected = self._table.selected
        self._decide.setEnabled(len(selected) == 1)
        self._split.setEnabled(len(selected) == 1 and not selected[0].transfer.cancellation)
        self._aside.setEnabled(bool(selected))

    def _read(self) -> None:
        from kenshin_desktop.dialogs.importing.downloads import import_statement

        import_statement(self, self.session)

    def _post_certain(self) -> None:
        def report(posted: list[BankTransfer]) -> None:
            self.session.notify(_("Posted {count:,} transfers.", count=len(posted)))

        run_task(
            self,
            _("Post the matches"),
            lambda _progress: self.office.bank.post_certain(self._certain),
            report,
        )

    def _open(self) -> None:
        waiting = self._table.current
        if waiting and waiting.transfer.cancellation:
            message = _("The bank has taken this transfer back. If it was posted, that payment is reversed.")
            accept = partial(
                attempt, self, partial(self.office.bank.accept_cancellation, waiting.transfer.id)
            )
            confirm(self, _("Cancellation by the bank"), message, _("Apply the cancellation"), accept)
        elif waiting:
            AssignDialog(self, self.session, waiting).present()

    def _ask_split(self) -> None:
        if waiting := self._table.current:
            split_transfer(self, self.session, waiting)

    def _set_aside(self, state: TransferState) -> None:
        ids = [waiting.transfer.id for waiting in self._table.selected]
        message = _("Set aside. It can be taken up again from the decided transfers.")
        attempt(
            self, partial(self.office.bank.set_aside, ids, state), lambda _none: self.session.notify(message)
        )
