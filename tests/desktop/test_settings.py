import errno
from pathlib import Path

import pytest
from pypdf import PdfReader

from kenshin.documents.envelope import Envelope
from kenshin.office import change_log
from kenshin.office.backups import Reason, back_up, list_backups
from kenshin.office.books import create_book
from kenshin.office.exports.catalogue import EXPORTS
from kenshin.office.settings import ENVELOPE, INVOICING, ISSUER, Invoicing, save_issuer
from kenshin.receivables.parties import Issuer
from kenshin.store.backups import backups_in, folder_of
from kenshin_desktop import app, preferences
from kenshin_desktop.dialogs.reports.exports import TABLES
from kenshin_desktop.main_window import MainWindow
from kenshin_desktop.session import Page, Session
from tests.mishaps import edit_outside
from tests.offices import door_to


@pytest.fixture
def settings(book, user):
    return user.show(MainWindow(Session(door_to(book)), Page.SETTINGS))


@pytest.fixture
def desk(book, user):
    desk = app.Desk(door_to(book))
    desk.window.keeper.stop()
    user.show(desk.window)
    user.go("設定")
    return desk


def test_the_issuer_is_saved_and_the_change_is_in_the_log(book, settings, user):
    user.fill("発行者の名称", "<b>R&D</b>組合")
    user.tab("変更履歴")
    user.tab("発行者")
    assert "まだ保存されていません" in user.text()
    user.click("保存")
    assert book.settings.get(ISSUER) == Issuer("<b>R&D</b>組合")
    user.tab("変更履歴")
    assert user.rows()[0][2:] == ["設定", "変更", "発行者", "名称: みほん管理組合 → <b>R&D</b>組合"]
    user.open("変更")
    assert user.rows() == [["名称", "みほん管理組合", "<b>R&D</b>組合"]]


@pytest.mark.parametrize(
    ("pragma", "said"), [("max_page_count = 1", "空き"), ("query_only = ON", "読み取り専用")]
)
def test_a_full_or_read_only_disk_loses_nothing_typed(book, settings, user, pragma, said):
    with book.transaction():  # a log line that leaves no room in its page
        book.connection.log_event("settings", filler="長" * 1000)
    book.connection.fetch(f"PRAGMA {pragma}")
    user.input("住所").setText("長" * 500)
    user.click("保存")
    assert said in user.text()
    assert (user.input("住所").text(), book.settings.get(ISSUER).address) == ("長" * 500, "")


def test_invoice_choices_and_the_envelopes_test_sheet(book, settings, user, tmp_path, monkeypatch):
    user.tab("請求書")
    user.fill_in({"日付": "和暦", "備考": "年末は休業", "右へ": "99", "下へ": "-2"})
    user.click("保存")
    assert (list(user.faults()), book.settings.get(INVOICING)) == (["右へずらす"], Invoicing())
    user.fill("右へ", "３")
    user.click("保存")
    assert book.settings.get(INVOICING) == Invoicing(era=True, remarks="年末は休業")
    assert book.settings.get(ENVELOPE) == Envelope(3, -2)

    user.click("テスト用紙")
    pdf = tmp_path / "試し.pdf"
    user.will_choose(pdf)
    user.click("PDFで保存")
    saved = pdf.read_bytes()
    assert "みほん管理組合" in PdfReader(pdf).pages[0].extract_text()

    def held(*_paths):
        raise PermissionError(errno.EACCES, "in use")

    monkeypatch.setattr(Path, "replace", held)
    user.will_choose(pdf)
    user.click("PDFで保存")
    assert ("プログラム" in user.text(), pdf.read_bytes()) == (True, saved)


def test_a_second_folder_gets_a_backup_at_once(book, settings, user, tmp_path):
    stick = tmp_path / "USB"
    stick.mkdir()
    user.tab("バックアップ")
    user.will_choose(stick)
    user.click("フォルダーを選ぶ")
    assert len(user.rows()) == len(backups_in(folder_of(book.path, stick))) == 1
    stick.rename(tmp_path / "抜いた")
    save_issuer(book, Issuer("改名"))
    user.click("今すぐバックアップ")
    assert (len(user.rows()), "見つからない" in user.text(), user.dialog) == (2, True, None)


def test_a_backup_is_restored_and_the_replaced_book_kept(book, desk, user):
    back_up(book)
    save_issuer(book, Issuer("間違い"))
    user.tab("バックアップ")
    user.select("手動")
    user.click("このバックアップに戻す")
    user.click("復元する")
    user.show(desk.window)
    assert "復元しました" in user.text()
    assert [backup.reason for backup in list_backups(book.path)] == [Reason.REPLACED, Reason.MANUAL]
    assert len(user.rows()) == 2
    user.tab("発行者")
    assert user.input("発行者の名称").text() == "みほん管理組合"


def test_the_log_is_filtered_and_read_a_page_at_a_time(office, settings, user, monkeypatch):
    monkeypatch.setattr(change_log, "PAGE", 10)
    office.building()
    office.contract()
    office.pay("2026-02-20", 5000)
    user.tab("変更履歴")
    assert len(user.rows()) == 10
    user.click("さらに前")
    assert len(user.rows()) == 20
    user.fill("検索", "太郎")
    assert [row[2] for row in user.rows()] == ["入金", "契約者"]
    user.fill("種類", "入金")
    assert len(user.rows()) == 1
    user.fill("変更日（まで）", "2001/1/1")
    assert "該当する変更はありません" in user.text()


def test_the_book_is_checked(book, settings, user):
    user.tab("台帳と表示")
    assert str(book.path.resolve()) in user.text()
    user.click("点検する")
    assert "台帳に問題はありません" in user.text()
    with book.connection.exclusive() as sqlite:
        sqlite.execute("DROP TRIGGER entries_no_delete")
    user.click("点検する")
    assert "entries_no_delete" in user.text()


def test_theme_and_language_are_chosen(desk, user):
    user.tab("台帳と表示")
    user.fill("外観", "ダーク")
    user.fill("Language", "English")
    user.show(desk.window)
    assert (preferences.theme(), "Check the book" in user.text()) == ("dark", True)


def test_another_books_backup_is_restored_only_when_she_says_so(book, desk, user, tmp_path):
    with create_book(tmp_path / "隣.kenshin", Issuer("隣の組合")) as other:
        foreign = back_up(other)
    user.tab("バックアップ")
    for answer, issuer in (("キャンセル", "みほん管理組合"), ("別の台帳で置き換える", "隣の組合")):
        user.will_choose(foreign)
        user.click("ファイルを選んで復元")
        assert "「試験」のバックアップではありません" in user.text()
        user.click(answer)
        assert book.settings.get(ISSUER).name == issuer


def test_damage_shows_above_every_screen_with_the_way_back(book, desk, user):
    backup = back_up(book)
    backup.rename(backup.with_name(f"2020-01-31_090000.000000_manual{backup.suffix}"))
    edit_outside(book.path, "UPDATE settings SET value = replace(value, '組合', '組台')")
    desk.window.keeper.make_round()
    user.wait()
    assert "2020/01/31 09:00:00 のバックアップに戻して" in user.text()


def test_a_cache_that_a_task_has_mended_is_told_at_once(office, desk, user):
    office.building()
    office.contract(開始残高=500)
    edit_outside(office.book.path, "UPDATE accounts SET balance = 0")
    office.read("2026-02-10", 1200)
    user.wait()
    assert ("計算し直しました" in user.text(), office.account().balance) == (True, 500)


def test_all_data_or_one_table_is_exported(office, settings, user, tmp_path):
    office.building()
    office.contract(開始残高=500)
    user.go("集計")
    user.click("データを書き出す")
    user.will_choose(tmp_path)
    user.click("保存先を選ぶ")
    assert {"契約者.xlsx", "残高.xlsx"} <= {file.name for file in tmp_path.glob("試験_*/*")}
    user.click("データを書き出す")
    user.fill_in({"書き出すデータ": "期日を過ぎた未収額", "基準日": "2026/6/1", "ファイルの種類": "CSV"})
    user.will_choose(tmp_path / "未収.csv")
    user.click("保存先を選ぶ")
    assert ",500,2026-01-10,142,2026-06-01" in (tmp_path / "未収.csv").read_text(encoding="utf-8")
    assert TABLES.keys() == EXPORTS.keys()
