"""Nothing that she must read is faint, cut short or covered."""

import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QScrollArea, QTableView

from kenshin_desktop.theme import DARK, LIGHT, Tone
from tests.desktop.billing import billing_on

WCAG_CONTRAST = 4.5


def luminance(colour):
    *channels, _alpha = QColor(colour).getRgbF()
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels]
    return sum(weight * c for weight, c in zip((0.2126, 0.7152, 0.0722), linear, strict=True))


def contrast(*colours):
    darker, lighter = sorted(map(luminance, colours))
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("theme", [LIGHT, DARK], ids=["light", "dark"])
def test_every_ink_stands_out_from_every_ground(theme):
    pairs = [(ink, ground) for ink in (*Tone, "disabled") for ground in ("window", "surface", "hover")]
    pairs += [(ink, "selection") for ink in Tone]
    assert [p for p in pairs if contrast(*(getattr(theme, name) for name in p)) < WCAG_CONTRAST] == []


def test_a_passing_message_covers_nothing_and_moves_nothing(user, window):
    def place(widget):
        return QRect(widget.mapTo(window, QPoint()), widget.size())

    screen = user.visible(QScrollArea)[0]
    before = place(screen)
    window.session.notify("保存しました。")
    user.wait()
    assert "保存しました。" in user.text()
    assert place(screen) == before
    assert not place(window.status).intersects(before)


@pytest.mark.parametrize("tab", ["下書き", "発行済み"])
def test_the_due_date_is_in_view_and_no_column_is_cut_at_the_edge(user, office, tab):
    office.building()
    office.contract(氏名="見本ハイツ桜台 管理組合 理事長")
    office.read("2026-02-10", 1200)
    if tab == "発行済み":
        office.issue("2026-02")
    billing_on(user, office, "2026-02-20", tab)
    for width in (1366, 1280, 1092, 910):
        user.window.resize(width, 480)
        user.wait()
        (view,) = user.visible(QTableView)
        columns, edge = range(view.model().columnCount()), view.viewport().width()
        ends = {
            view.model().headerData(c, Qt.Orientation.Horizontal): view.columnViewportPosition(c) + wide
            for c in columns
            if (wide := view.columnWidth(c))
        }
        assert ends["支払期日"] <= edge
        assert max(ends.values()) <= edge or edge in ends.values()
