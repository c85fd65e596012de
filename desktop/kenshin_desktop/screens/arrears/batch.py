"""Checking, issuing and printing a batch of notices."""

from collections.abc import Callable, Collection, Iterator, Sequence

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import long_date
from kenshin.receivables.notice import TITLES, Notice
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import Dialog, inform
from kenshin_desktop.widgets.labels import note
from kenshin_desktop.widgets.layout import add
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import run_task


def make_notices(parent: QWidget, session: Session, customers: Collection[str] | None) -> None:
    """Without `customers`, for all in the chosen building whose next stage the terms allow today."""
    office, today, building = session.office, session.today(), session.building

    def draft() -> tuple[list[Notice], set[str]]:
        ready = office.arrears.ready_customers(today, building)
        return office.arrears.draft_notices(today, customers or ready), ready

    def offer(found: tuple[list[Notice], set[str]]) -> None:
        drafts, ready = found
        if drafts:
            _BatchDialog(parent, session, drafts, set(customers or ready), ready).present()
        else:
            message = _(
                "The terms allow no further notice today, or the customers are on hold. "
                "Reprint a notice from the notices issued."
            )
            inform(parent, _("No notice can go out today"), message)

    run_task(parent, _("Issue notices"), lambda _progress: draft(), offer)


def preview_notices(
    parent: QWidget,
    session: Session,
    notices: Sequence[Notice],
    on_output: Callable[[list[Notice]], object] | None = None,
    prints: bool = False,
) -> None:
    from kenshin_desktop.dialogs.batch_preview import PaperBatch, preview_batch

    kinds = "・".join(dict.fromkeys(TITLES[notice.kind] for notice in notices))
    batch = PaperBatch(
        title=f"{kinds} {long_date(notices[0].issued_on)}",
        items=notices,
        customer=lambda notice: notice.recipient.number,
        write=session.office.arrears.write_notices,
        on_output=on_output,
    )
    preview_batch(parent, session.office, batch, prints=prints)


def unposted_warning(session: Session) -> str:
    messages = session.office.bank.unposted(session.today())
    return (
        "\n".join([*messages, _("Post them first, or someone who has paid may be chased.")])
        if messages
        else ""
    )


class _BatchDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        session: Session,
        drafts: Sequence[Notice],
        asked: set[str],
        ready: set[str],
    ) -> None:
        super().__init__(parent, _("Issue notices"), width=820, height=560)
        self._owner, self._session = parent, session
        self._papers = drafts
        table = DataTable[Notice](
            _("Issue notices"),
            [
                Column(_("Customer"), lambda d: f"{d.recipient.number} {d.recipient.name}"),
                Column(_("Building and room"), lambda d: d.place),
                Column(_("Letter"), lambda d: TITLES[d.kind]),
                Column(_("Pay by"), lambda d: d.deadline, "date"),
                Column(_("Still unpaid"), lambda d: d.unpaid, "yen"),
                Column(_("Rebilling fee"), lambda d: d.fee or None, "yen"),
            ],
        )
        table.set_rows(drafts)
        warning = unposted_warning(session)
        remark = _(
            "Issued notices stay on record, and any fee goes on the next invoice. "
            "Printing or saving from the preview issues them too."
        )
        add(
            self.body,
            Banner(warning, Tone.DANGER, Button(_("Go to payments"), self._leave)),
            *self._left_out(asked, ready),
            table,
            note(remark),
        )
        self.add_button(_("Close"), self.reject)
        self.add_button(
            _("Preview"), lambda: preview_notices(self, session, self._papers, self._issue_quietly)
        )
        if warning:
            self.add_button(_("Issue them all the same"), self._issue_and_print, "danger")
        else:
            self.add_button(_("Issue and print…"), self._issue_and_print, "primary")

    def _left_out(self, asked: set[str], ready: set[str]) -> Iterator[Banner]:
        if barred := len(asked) - len(self._papers):
            message = _("{count} of the selected are on hold, or may get no notice today.", count=barred)
            yield Banner(message, Tone.WARNING)
        if others := len(ready - asked):
            widen = Button(_("Include them"), self.reject, "link")
            widen.clicked.connect(lambda: make_notices(self._owner, self._session, asked | ready))
            yield Banner(_("{count} more, not selected, are due a notice.", count=others), Tone.INFO, widen)

    def _leave(self) -> None:
        self.reject()
        tab = "debits" if self._session.office.bank.awaited_results(self._session.today()) else "transfers"
        self._session.go(Page.PAYMENTS, Target(tab=tab))

    def _issue(self, papers: Sequence[Notice]) -> list[Notice]:
        office, day = self._session.office, self._papers[0].issued_on
        customers = {paper.recipient.number for paper in papers}
        office.arrears.issue_notices(day, customers)
        return office.arrears.notices_of(day, customers)

    def _issue_quietly(self, papers: Sequence[Notice]) -> None:
        run_task(self, self.windowTitle(), lambda _progress: self._issue(papers))

    def _issue_and_print(self) -> None:
        def show(notices: list[Notice]) -> None:
            self.accept()
            preview_notices(self._owner, self._session, notices, prints=True)

        run_task(self, self.windowTitle(), lambda _progress: self._issue(self._papers), show)
