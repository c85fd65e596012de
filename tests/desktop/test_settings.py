import errno
from pathlib import Path

import pytest
from pypdf import PdfReader

from kenshin.documents.envelope import Envelope
from kenshin.office import change_log
from kenshin.office.backups import Reason, back_up, list_backups
from kenshin.office.settings import ENVELOPE, INVOICING, ISSUER, Invoicing, save_issuer
from kenshin.receivables.parties import Issuer
from kenshin.store.backups import backups_in, folder_of
from kenshin_desktop import app, preferences
from kenshin_desktop.main_window import MainWindow
from kenshin_desktop.session import Page, Session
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
