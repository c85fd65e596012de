"""Take the manual's pictures again, from the sample office on a fixed day."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from PySide6.QtCore import QSettings, QSize, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QApplication, QTableView

from kenshin.office.books import open_book
from kenshin.office.sample.demo import make_sample
from kenshin_desktop import appearance, work
from kenshin_desktop.app import Desk
from kenshin_desktop.widgets.printing import open_pdf

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from tests.desktop.driving import User  # noqa: E402
from tests.offices import TODAY  # noqa: E402

IMAGES = ROOT / "docs" / "manual" / "images"
WINDOW, WIDE_DIALOG, A4 = (1366, 740), (1180, 680), QSize(910, 1287)
PAGES = {"home": "今月の作業", "arrears": "督促", "reports": "集計", "settings": "設定"}


def scenes(user: User, folder: Path) -> Iterator[str]:
    """Leads the window to each picture, and gives its name."""
    for name, page in PAGES.items():
        user.go(page)
        yield name
    user.tab("バックアップ")
    user.click("今すぐバックアップ")
    user.visible(QTableView)[0].hideColumn(3)  # the folder is a temporary one
    yield "backups"
    user.go("入金")
    user.tab("振込")
    yield "payments"
    user.go("請求")
    user.select("000001")
    yield "billing"
    user.go("契約者")
    user.click("入居を登録")
    user.fill_in({"部屋": "501", "氏名": "見本 一葉", "フリガナ": "ミホン カズハ"})
    yield "move-in"
    user.click("キャンセル")
    user.open("000001")
    yield "customers"
    user.go("料金・約款")
    user.tab("約款・料金表")
    user.open("一括受電 東京（2025年）")
    user.dialog.resize(*WIDE_DIALOG)
    yield "terms"
    user.click("キャンセル")
    user.go("検針")
    user.fill("建物", "見本ハイツ桜台")
    yield "readings"
    yield from _mistakes(user, folder)


def _mistakes(user: User, folder: Path) -> Iterator[str]:
    readings = folder / "11月の検針.csv"
    rows = [
        "メーター番号,検針日,今回指針",
        "A404,R8.11.5,31290.2",
        "A405,R8.11.5,不在",
        "A406,R8.11.31,46433.0",
    ]
    readings.write_text("\n".join(rows), encoding="cp932")
    user.go("検針")
    user.menu("取り込み", "指針のファイル")
    user.will_choose(readings)
    user.click("ファイルを選ぶ")
    user.dialog.resize(900, 560)
    yield "import"
    user.click("キャンセル")
    user.click("前の月")
    user.select("A101")
    index = user.rows()[0][4].replace(",", "")
    user.type(f"{int(index.partition('.')[0]) - 20}\n")
    user.click("訂正へ進む")
    yield "corrections"


def invoice_picture(user: User) -> QImage:
    user.go("契約者")
    user.open("000001")
    user.tab("請求書")
    user.open("2026年10月")
    page = QImage(A4, QImage.Format.Format_RGB32)
    page.fill(Qt.GlobalColor.white)
    with QPainter(page) as painter:
        painter.drawImage(0, 0, open_pdf(user.dialog.data, user.dialog).render(0, A4))
    user.click("閉じる")
    return page.convertToFormat(QImage.Format.Format_Grayscale8)


def main() -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    _app = QApplication([])
    IMAGES.mkdir(exist_ok=True)
    with TemporaryDirectory() as name, pytest.MonkeyPatch.context() as patch:
        folder, user = Path(name), User(patch)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, name)
        appearance.choose_theme("light")
        user.show(Desk().window, (960, 520))
        user.screenshot(IMAGES / "welcome.png")
        user.window.close()
        with open_book(make_sample(folder, TODAY)) as book:
            user.start(book, TODAY).resize(*WINDOW)
            for scene in scenes(user, folder):
                user.window.status.say("")
                user.screenshot(IMAGES / f"{scene}.png")
            invoice_picture(user).save(str(IMAGES / "invoice.png"))
            work.stop_all()


if __name__ == "__main__":
    main()
