"""The tab that lists the notices issued, to print them again."""

from functools import partial

from kenshin.base.i18n import _
from kenshin.receivables.notice import TITLES
from kenshin.records.arrears import SentNotice
from kenshin_desktop.screens.arrears.batch import preview_notices
from kenshin_desktop.session import Session
from kenshin_desktop.views import View
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.layout import STRETCH, row
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table import DataTable


class NoticeHistoryView(View):
    watches = frozenset({"notices"})

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        reprint = Button(_("Print again…"), self._reprint)
        reprint.setEnabled(False)
        self._table = DataTable[SentNotice](
            _("Notices issued"),
            [
                Column(_("Issued on"), lambda n: n.issued_on, "date"),
                Column(_("Customer"), lambda n: f"{n.customer} {n.paper.recipient.name}"),
                Column(_("Building and room"), lambda n: n.paper.place),
                Column(_("Letter"), lambda n: TITLES[n.paper.kind]),
                Column(_("Pay by"), lambda n: n.paper.deadline, "date"),
                Column(_("Still unpaid"), lambda n: n.paper.unpaid, "yen"),
            ],
            key=lambda n: n.id,
            empty=EmptyState(_("No notice has been issued yet")),
            on_select=lambda notice: reprint.setEnabled(notice is not None),
            on_open=lambda _notice: self._reprint(),
            multiple=True,
        )
        self.add(row(self._table.search_box(), STRETCH, reprint), self._table)

    def refresh(self) -> None:
        self.load(partial(self.office.arrears.notice_history, self.session.building), self._table.set_rows)

    def _reprint(self) -> None:
        preview_notices(self, self.session, [notice.paper for notice in self._table.selected])
