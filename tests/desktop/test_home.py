"""今月の作業."""

import subprocess
import sys

from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from kenshin.office.settings import save_issuer
from kenshin.receivables.parties import Issuer
from kenshin_desktop.screens.home.track import Track
from kenshin_desktop.session import Page
from tests.desktop.driving import LEFT, PLAIN
from tests.documents.reading import pages_of
from tests.offices import TODAY, day
from tests.worked import bulk_bill

BUILDING = {"建物コード": "A", "建物名": "見本ハイツ", "約款": "bulk-tokyo-2025", "検針日": 10}


def test_a_month_with_a_fuel_price_and_a_bank_statement_takes_ten_clicks(user, office, tmp_path):
    """And one in each of the system's print and file dialogs."""
    office.load("buildings", BUILDING)
    office.load("prices", {"約款": "bulk-tokyo-2025", "請求月": "2026-06", "再エネ賦課金単価": 4})
    for number, kana in (("101", "ミホン タロウ"), ("102", "レイダ ハナコ")):
        office.contract(number, フリガナ=kana, 前回検針日="2026-05-10", 支払方法="払込")
    first, second = (bulk_bill(kwh) - 2 * kwh + 330 for kwh in (200, 100))
    statement = tmp_path / "statement.csv"
    lines = ("日付,摘要,出金額,入金額", f"2026/6/25,ﾐﾎﾝ ﾀﾛｳ,,{first}", f"2026/6/26,ﾚｲﾀﾞ ﾊﾅｺ,,{second}")
    statement.write_text("\n".join(lines), encoding="cp932")
    user.will_print_to(tmp_path / "printed.pdf")
    user.will_choose(statement)

    user.start(office.book, day("2026-06-12"))
    user.click("単価を入力…")
    user.type("-2\n")
    user.click("指針を入力")
    user.type("1200\n1100\n")
    user.click("請求へ進む")
    user.click("2件を発行…")
    user.click("発行する")
    user.click("印刷…")
    user.click("閉じる")
    user.window.close()
    user.window.deleteLater()

    user.start(office.book, day("2026-07-01"))
    user.click("入金へ進む")
    user.click("明細を読み込む")
    user.click("一致")

    assert user.clicks == 10 + 2
    assert len(pages_of(tmp_path / "printed.pdf")) == 2
    user.go("今月の作業")
    assert "請求も入金も完了しました" in user.text()
    assert f"この月の請求額\n{first + second:,}円" in user.text()


def test_an_empty_office_is_led_through_its_set_up(user, window, office):
    assert "はじめの準備" in user.text()
    assert not user.button("名簿を取り込む…").isEnabled()
    user.click("発行者を入力")
    assert (window.page, window.open_tab) == (Page.SETTINGS, "issuer")
    user.go("今月の作業")
    office.load("buildings", BUILDING)
    user.wait()
    for button in ("建物を登録…", "最初の単価を入力…", "名簿を取り込む…", "1件ずつ登録…"):
        user.click(button)
        assert user.dialog, button
        user.press("Escape")
        assert not user.dialog, button


def test_each_buildings_button_opens_its_next_step_for_that_building(user, sample):
    window = user.start(sample, TODAY)
    assert "はじめの準備" not in user.text()
    assert "3件が未検針です" in user.text()
    user.click("請求書を印刷")
    assert (window.open_tab, user.input("表示する請求書").currentText()) == ("issued", "未印刷")
    assert sample.buildings.get(window.session.building).name == "見本テラス静岡"
    user.go("今月の作業")
    user.click("下書きを確認")
    assert (window.open_tab, user.input("建物").currentText()) == ("drafts", "メゾン見本なにわ")


def test_a_step_can_be_taken_out_of_turn(user, office):
    office.building()
    office.contract()
    window = user.start(office.book, day("2026-02-05"))
    assert "検針日は 2026/02/10 です" in user.text()
    (track,) = user.visible(Track)
    QTest.mouseClick(track, LEFT, PLAIN, QPoint(track.width() * 5 // 12, 10))
    user.wait()
    assert (window.page, window.open_tab) == (Page.BILLING, "drafts")


def test_many_buildings_are_all_listed_and_their_steps_line_up(user, office, qtbot):
    office.building()
    office.contract()
    flat = office.own_terms("tokyo-2023", adjustments=())
    office.load("buildings", *(BUILDING | {"建物コード": f"B{n:02}", "約款": flat} for n in range(20)))
    window = user.start(office.book, day("2026-02-05"))
    qtbot.waitUntil(lambda: len(user.visible(Track)) == 21)
    shorter = user.visible(Track)[-1]
    assert "単価" not in shorter.accessibleName()
    QTest.mouseClick(shorter, LEFT, PLAIN, QPoint(shorter.width() // 12, 10))
    user.wait()
    assert window.page is Page.HOME
    QTest.mouseClick(shorter, LEFT, PLAIN, QPoint(shorter.width() * 3 // 12, 10))
    user.wait()
    assert window.page is Page.READINGS


def test_a_building_billed_at_cost_asks_for_the_master_bill(user, office):
    office.building("bulk-unit-cost")
    office.contract(契約種別="実費", 契約容量=None)
    user.start(office.book, day("2026-02-15"))
    user.click("建物全体の請求を入力…")
    assert "見本ハイツ" in user.text()
    assert user.dialog


def test_reminders_lead_to_where_they_are_seen_to(user, office):
    office.building()
    office.contract(検定満了="2026-08")
    office.read("2026-02-10", 1200)
    office.issue("2026-02")
    window = user.start(office.book, day("2026-04-15"))
    assert f"期日超過（全期間）\n{bulk_bill(200):,}円" in user.text()
    assert "計器が1台あります" in user.text()
    for link, page in (("計器を見る", Page.CUSTOMERS), ("未収の一覧を見る", Page.ARREARS)):
        user.click(link)
        assert (window.page, "見本 太郎" in user.text()) == (page, True)
        user.go("今月の作業")
    assert "2026年3月分の請求書が1件" in user.text()
    user.click("その月を開く")
    assert window.session.month == "2026-03"


def test_the_daily_backup_shows_as_soon_as_it_is_taken(user, sample):
    window = user.start(sample, TODAY)
    assert "バックアップがまだありません" in user.text()
    window.keeper.make_round()
    user.wait()
    assert "最後のバックアップ" in user.text()


def test_the_first_screen_does_not_wait_for_the_engine():
    script = "import sys, kenshin_desktop.app, kenshin_desktop.screens.home.screen; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], encoding="utf-8").split()
    later = {"kenshin.rating.rater", "kenshin.office.ledger", "kenshin.office.arrears", "reportlab"}
    assert not later & set(loaded)


def test_an_office_whose_papers_name_no_account_is_told(user, office):
    office.building()
    office.contract()
    user.start(office.book, day("2026-02-15"))
    assert "振込先を入力" not in user.text()
    office.contract("102", 支払方法="払込")
    user.wait()
    user.click("振込先を入力")
    assert user.input("金融機関名")


def test_parking_is_added_from_the_first_steps_and_to_nobody_by_a_slip(user, office):
    office.building()
    office.contract()
    save_issuer(office.book, Issuer("みほん電力", address="東京都"))
    user.start(office.book, day("2026-02-15"))
    assert "この順に進めると" not in user.text()
    user.click("駐車場・管理費など")
    user.fill_in({"名称": "駐車場", "金額": "11000"})
    user.click("保存")
    assert "請求する部屋を1つ以上" in user.text()


def test_unchecked_prices_lead_to_the_price_list(user, office):
    office.building()
    office.contract()
    user.start(office.book, day("2026-02-15"))
    user.click("単価を照合する")
    assert user.button("確認しました").isEnabled()
