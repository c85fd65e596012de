import pytest
from PySide6.QtWidgets import QApplication

from kenshin.base.periods import Month
from kenshin.office.books import create_book, open_book
from kenshin.receivables.parties import Issuer
from kenshin.records.billing import TermsName
from kenshin.records.customers import Building
from kenshin_desktop import app, preferences, theme
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.views import Screen
from kenshin_desktop.widgets.table import DataTable
from tests.desktop.test_table import COLUMNS, RESIDENTS
from tests.offices import door_to


class Counting(Screen):
    watches = frozenset({"buildings"})

    def __init__(self, session):
        super().__init__(session, "試験")
        self.seen = []
        self.add_month_stepper()
        self.add_building_picker()

    def refresh(self):
        self.seen.append((self.session.month, self.session.building))


def add_building(book, code):
    with book.transaction():
        book.buildings.save(Building(code=code, name=f"R&D {code}棟", terms="t"))


@pytest.fixture
def screen(book, user):
    with book.transaction():
        book.terms.save(TermsName(id="t", name="約款"))
    session = Session(door_to(book))
    session.set_month(Month("2026-12"))
    return user.show(Counting(session))


def test_a_screen_refreshes_for_watched_tables_while_in_view(book, user, screen):
    with book.transaction():
        book.terms.save(TermsName(id="t", name="改名"))
    user.wait()
    assert len(screen.seen) == 1
    add_building(book, "A")
    user.wait()
    assert len(screen.seen) == 2
    screen.hide()
    add_building(book, "B")
    user.wait()
    assert len(screen.seen) == 2
    user.show(screen)
    assert len(screen.seen) == 3


def test_month_and_building_are_shared_through_the_session(book, user, screen):
    add_building(book, "A")
    user.click("次の月")
    user.fill("建物", "R&D A棟")
    assert screen.seen[-1] == ("2027-01", "A")
    screen.session.go(Page.BILLING, Target(month=Month("2026-03")))
    assert "2026年3月" in user.text()


def test_every_page_opens_from_its_shortcut_and_the_sidebar(window, user):
    for number, page in enumerate(Page, 1):
        user.press(f"Ctrl+{number}")
        assert window.page is page
        assert window.current.title.text() == window.sidebar.pages.currentItem().text().strip()
    user.go("検針")
    assert window.page is Page.READINGS


def test_edit_shortcuts_reach_the_table_in_focus(window, user):
    table = DataTable("一覧", COLUMNS)
    window.setCentralWidget(table)
    table.set_rows(RESIDENTS)
    user.wait()
    user.select("試験 花子")
    user.press("Ctrl+C")
    assert QApplication.clipboard().text().startswith("305\t試験 花子")


def test_theme_and_language_take_effect_and_are_remembered(book, user):
    desk = app.Desk(door_to(book))
    user.show(desk.window)
    user.go("請求")
    desk.window.choose_theme("dark")
    desk.window.choose_language("en")
    user.show(desk.window)
    assert desk.window.current.title.text() == "Billing"
    assert QApplication.palette().window().color().name() == theme.DARK.window
    assert (preferences.theme(), preferences.language()) == ("dark", "en")


def test_qt_speaks_japanese_too(user):
    assert QApplication.translate("QPlatformTheme", "Cancel") == "キャンセル"


def test_opening_another_book_releases_the_first(user, tmp_path):
    first, second = tmp_path / "一.kenshin", tmp_path / "二.kenshin"
    create_book(second, Issuer("二")).close()
    desk = app.Desk(door_to(create_book(first, Issuer("一"))))
    user.show(desk.window)
    user.will_choose(second)
    user.press("Ctrl+O")
    assert user.show(desk.window).windowTitle().startswith("二")
    assert preferences.last_book() == second.resolve()
    open_book(first).close()
    desk.close()


def test_a_narrow_window_keeps_only_the_sidebars_icons(window, user):
    window.resize(911, 480)
    user.go("請求")
    assert (window.sidebar.width() < 60, window.sidebar.pages.currentItem().toolTip()) == (True, "請求")
