import re

import pytest
from PySide6.QtCore import QUrl
from PySide6.QtGui import QImage, QTextDocument

from kenshin.base.resources import MANUAL
from kenshin_desktop import help as manual
from kenshin_desktop.help import PAGES, TAB_PAGES, ManualWindow, contents
from kenshin_desktop.session import Page


def test_f1_opens_the_page_of_the_screen_and_tab_in_view(window, user):
    user.go("設定")
    user.press("F1")
    opened = window.findChild(ManualWindow)
    assert (opened.isVisible(), opened.isModal(), opened.page) == (True, False, "setup")
    assert opened.browser.toPlainText().startswith("はじめの設定")
    user.tab("バックアップ")
    user.press("F1")
    assert (window.findChildren(ManualWindow), opened.page) == ([opened], "backups")


@pytest.fixture
def pages(tmp_path, monkeypatch, window, user):
    filler = "行\n\n" * 100
    (tmp_path / "index.md").write_text("# 表紙\n\n[次](next.md#後半)", encoding="utf-8")
    (tmp_path / "next.md").write_text(
        f"# 次\n\n![図](a.png)\n\n{filler}## 後半\n\n{filler}", encoding="utf-8"
    )
    QImage(1366, 700, QImage.Format.Format_RGB32).save(str(tmp_path / "a.png"))
    monkeypatch.setattr(manual, "MANUAL", tmp_path)
    user.press("F1")
    return user.show(window.findChild(ManualWindow))


def test_links_headings_and_pictures_work_offline(pages, user):
    browser = pages.browser
    browser.setFocus()
    user.press("Tab")
    user.press("Return")
    assert (pages.page, browser.verticalScrollBar().value() > 1000) == ("next", True)
    picture = browser.document().resource(QTextDocument.ResourceType.ImageResource, QUrl("a.png"))
    assert 0 < picture.deviceIndependentSize().width() < browser.width()


def test_every_screen_has_a_page_and_every_link_leads_somewhere():
    written = {path.stem for path in MANUAL.glob("*.md")}
    assert PAGES.keys() == set(Page)
    assert {*PAGES.values(), *TAB_PAGES.values()} <= written == contents().keys()
    for page in MANUAL.glob("*.md"):
        for target in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8")):
            assert (MANUAL / target).is_file(), f"{page.name} links to {target}"
