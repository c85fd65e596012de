"""What every screen, and every part of one that shows the book, is built on."""

from collections.abc import Callable
from typing import ClassVar, TypeVar

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QBoxLayout, QWidget

from kenshin.base.i18n import _
from kenshin_desktop.session import Session, Target
from kenshin_desktop.theme import GAP, MARGIN, WIDE
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.inputs import MonthStepper, Picker, SearchBox
from kenshin_desktop.widgets.labels import Label
from kenshin_desktop.widgets.layout import STRETCH, Item, add, boxed, column, row
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.work import Loader, OnRefused, attempt, post

T = TypeVar("T")
W = TypeVar("W", bound=QWidget)


class View(QWidget):
    """Keeps itself up to date.

    `refresh` runs when it comes into view and, while it is in view, when a watched table,
    the month or the building changes.
    """

    watches: ClassVar[frozenset[str]] = frozenset()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session, self.office = session, session.office
        self.body = column(on=self)
        self._view_loader = Loader(self)
        self._refresh_due = False
        session.book_changed.connect(self._notice_change)
        session.month_changed.connect(self.refresh_soon)
        session.building_changed.connect(self.refresh_soon)

    def refresh(self) -> None:
        """Read the book again, through `load`."""

    def add(self, *items: Item) -> None:
        add(self.body, *items)

    def load(
        self, fetch: Callable[[], T], show: Callable[[T], object], on_refused: OnRefused | None = None
    ) -> None:
        """`fetch` on a worker, then `show`. A later call supersedes this one."""
        self._view_loader.load(fetch, show, on_refused)

    def refresh_soon(self) -> None:
        """However often it is asked for at once, it is done once."""
        if not self._refresh_due:
            self._refresh_due = True
            post(self, self._refresh_if_shown)

    def showEvent(self, event: QShowEvent, /) -> None:
        if not event.spontaneous():
            self.refresh_soon()

    def _notice_change(self, tables: frozenset[str]) -> None:
        if tables & self.watches:
            self.refresh_soon()

    def _refresh_if_shown(self) -> None:
        self._refresh_due = False
        if self.isVisible():
            attempt(self, self.refresh)


class BuildingPicker(Picker[str | None]):
    """Shows and sets the session's building."""

    def __init__(self, session: Session) -> None:
        super().__init__(on_pick=session.set_building, name=_("Building"))
        self._session = session
        self.setMinimumWidth(120)
        self.setMaximumWidth(240)
        session.book_changed.connect(self._notice_change)
        session.building_changed.connect(self._fill)
        self._fill()

    def _notice_change(self, tables: frozenset[str]) -> None:
        if "buildings" in tables:
            self._fill()

    def _fill(self) -> None:
        buildings = self._session.office.buildings.all()
        self.set_options([(None, _("All buildings")), *((b.code, b.name) for b in buildings.values())])
        if self._session.building not in buildings:
            self._session.set_building(None)
        self.set_value(self._session.building)


def month_stepper(session: Session) -> MonthStepper:
    """Shows and sets the session's month."""
    stepper = MonthStepper(session.month, session.set_month)
    session.month_changed.connect(lambda: stepper.set_month(session.month))
    return stepper


class Screen(View):
    """A page of the window: a title row with filters and actions, above `body`."""

    def __init__(self, session: Session, title: str) -> None:
        super().__init__(session)
        self.body.setContentsMargins(MARGIN, WIDE, MARGIN, 0)  # the status line is below
        self.title = Label(title, role="title")
        self.title.setContentsMargins(0, 0, GAP, 0)
        self._title_filters, self._title_actions = row(self.title, gap=WIDE), row()
        self.add(row(self._title_filters, STRETCH, self._title_actions))

    def add_actions(self, *buttons: QWidget) -> None:
        """At the right of the title, the primary one last."""
        add(self._title_actions, *buttons)

    def add_filter(self, widget: W) -> W:
        """Beside the title."""
        add(self._title_filters, widget)
        return widget

    def add_month_stepper(self) -> MonthStepper:
        return self.add_filter(month_stepper(self.session))

    def add_building_picker(self) -> BuildingPicker:
        return self.add_filter(BuildingPicker(self.session))

    def open_at(self, target: Target) -> None:
        """Another screen has sent the user here. The `refresh` comes afterwards."""

    def show_front(self) -> None:
        """Its name in the sidebar was clicked: leave any page that lies within it."""

    def heightForWidth(self, width: int, /) -> int:
        """The least height, not the preferred one: the window scrolls a screen only when it must."""
        return self.body.minimumHeightForWidth(width)

    def focus_search(self) -> None:
        for box in self.findChildren(SearchBox):
            if box.isVisible():
                box.setFocus()
                box.selectAll()
                return


class BuildingView(View):
    """Of one building: the session's, or else the first that has a master meter."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.building = ""
        self._picker = Picker[str](on_pick=session.set_building, name=_("Building"))
        self.content: QBoxLayout = column()
        self._content = boxed(self.content)
        self._empty = EmptyState(_("There is no building yet"), _("Add one on the customers screen."))
        self.add(self._content, self._empty)
        self._empty.hide()

    def tool_bar(self, filters: list[QWidget], actions: list[Button]) -> QBoxLayout:
        return row(self._picker, *filters, STRETCH, *actions)

    def refresh(self) -> None:
        self.building = self.session.building or self.office.shared_meters.usual_building() or ""
        self._picker.set_options((code, each.name) for code, each in self.office.buildings.all().items())
        self._picker.set_value(self.building)
        self._content.setVisible(bool(self.building))
        self._empty.setVisible(not self.building)
        if self.building:
            self.load_building()

    def load_building(self) -> None:
        raise NotImplementedError
