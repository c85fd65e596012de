"""The change log: who changed what, and when."""

from functools import partial

from kenshin.base.i18n import _
from kenshin.office.door.change_log import ChangedField, Criteria, LogChoices, LogLine, LogPage
from kenshin_desktop.dialogs.settings.backup_list import moment
from kenshin_desktop.session import Session
from kenshin_desktop.theme import GAP
from kenshin_desktop.views import View
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import Dialog
from kenshin_desktop.widgets.inputs import Picker, SearchBox
from kenshin_desktop.widgets.labels import Label, note
from kenshin_desktop.widgets.layout import STRETCH, add, column, row
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import Loader


class ChangeLogView(View):
    watches = frozenset({"changes"})

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._first = fields.day("first", _("Changed from")).optional()
        self._last = fields.day("last", _("Changed until")).optional()
        for field in (self._first, self._last):
            field.setFixedWidth(140)
            field.changed.connect(self._search)
        self._topic = Picker[str | None]([(None, _("All topics"))], self._refilter, _("Topic"))
        self._user = Picker[str | None]([(None, _("All users"))], self._refilter, _("User"))
        self._words = SearchBox(_("Name, number or value"), self._refilter)
        self._table = DataTable[LogLine](
            _("Change log"),
            [
                Column(_("Date and time"), lambda line: moment(line.at)),
                Column(_("User"), lambda line: line.user),
                Column(_("Topic"), lambda line: line.topic),
                Column(_("What was done"), lambda line: line.act),
                Column(_("Concerning"), lambda line: line.subject),
                Column(_("Old and new values"), lambda line: line.summary),
            ],
            key=lambda line: line.id,
            empty=EmptyState(_("No change matches"), _("Widen the dates, or try other words.")),
            on_open=self._show_whole,
        )
        self._words.entered.connect(self._table.setFocus)
        self._lines: list[LogLine] = []
        self._count, self._more = note(), Button(_("Show older changes"), self._load_older)
        self._choices = Loader(self)
        dates = row(Label(_("Dates shown")), self._first, Label("～"), self._last, STRETCH)
        filters = row(self._words, self._topic, self._user, STRETCH)
        self.add(column(filters, dates, gap=GAP), self._table, row(self._count, self._more))

    def refresh(self) -> None:
        self._search()
        self._choices.load(self.office.change_log.log_choices, self._offer)

    def _refilter(self, _choice: object) -> None:
        self._search()

    def _search(self) -> None:
        self._load([])

    def _load_older(self) -> None:
        self._load(self._lines)

    def _load(self, newer: list[LogLine]) -> None:
        criteria = Criteria(
            first=self._first.peek(),
            last=self._last.peek(),
            topic=self._topic.value(),
            user=self._user.value(),
        )
        fetch = partial(
            self.office.change_log.read_log, criteria, self._words.text(), newer[-1].id if newer else None
        )
        self.load(fetch, partial(self._show, newer))

    def _show(self, newer: list[LogLine], page: LogPage) -> None:
        self._lines = newer + page.lines
        self._table.set_rows(self._lines)
        self._more.setVisible(page.has_more)
        self._count.setText(
            _("{count:,} changes, newest first. Double-click one to see all of it.", count=len(self._lines))
        )

    def _offer(self, choices: LogChoices) -> None:
        self._topic.set_options([(None, _("All topics")), *choices.topics])
        self._user.set_options([(None, _("All users")), *((user, user) for user in choices.users)])

    def _show_whole(self, line: LogLine) -> None:
        dialog = Dialog(self, f"{line.topic}  {line.subject}", width=720, height=480)
        table = DataTable[ChangedField](
            _("Old and new values"),
            [
                Column(_("Field changed"), lambda difference: difference.field),
                Column(_("Old value"), lambda difference: difference.old),
                Column(_("New value"), lambda difference: difference.new),
            ],
        )
        add(dialog.body, note(f"{moment(line.at)}  {line.user}  {line.act}"), table)
        table.set_rows(line.differences)
        dialog.add_button(_("Close"), dialog.accept, "primary")
        dialog.present()
