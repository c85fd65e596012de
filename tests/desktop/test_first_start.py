import shutil
from datetime import date

import pytest
from PySide6.QtWidgets import QApplication

from kenshin.office.backups import back_up, choose_second_folder, last_backup, list_backups
from kenshin.office.books import create_book, default_folder, open_book
from kenshin.office.sample.history import open_month
from kenshin.office.settings import INVOICING, ISSUER
from kenshin.receivables.parties import BankAccount, Issuer
from kenshin.store.connection import user_name
from kenshin_desktop import preferences
from tests.mishaps import make_newer


@pytest.fixture
def path(tmp_path):
    """A closed book with one backup."""
    with create_book(tmp_path / "一.kenshin", Issuer("一番館")) as book:
        back_up(book)
    return book.path


def test_an_office_is_set_up_and_opens_again_at_the_next_start(launch, user):
    launch()
    user.click("自分の台帳を作る")
    user.click("次へ")
    assert list(user.faults()) == ["発行者の名称"]
    user.fill_in({"発行者の名称": "見本/ハイツ管理組合", "登録番号": "T123"})
    user.click("次へ")
    assert "13" in user.faults()["インボイスの登録番号"]
    user.fill("登録番号", "ｔ１-1234-5678-9012")
    assert "チェック" in user.text() or "検査" in user.text()
    user.press("Return")
    user.fill("金融機関名", "見本銀行")
    user.click("台帳を作る")
    assert len(user.faults()) == 3
    user.fill_in({"支店名": "本店", "口座番号": "１２３４５６７", "口座名義": "ミホンハイツ"})
    user.click("台帳を作る")
    user.click("あとで登録する")

    book = launch().window.session.office._book
    assert book.path == (default_folder() / "見本_ハイツ管理組合.kenshin").resolve()
    account = BankAccount(bank_name="見本銀行", branch_name="本店", number="1234567", holder="ミホンハイツ")
    assert book.settings.get(ISSUER) == Issuer("見本/ハイツ管理組合", "T1123456789012", account=account)
    assert not book.settings.get(INVOICING).takes_relief
    assert "これは見本" not in user.text()


def test_the_sample_says_what_it_is_and_leads_to_ones_own_book(launch, user, sample_file):
    folder = default_folder() / "samples" / open_month(date.today())
    folder.mkdir(parents=True)
    shutil.copy(sample_file, folder)
    desk = launch()
    user.click("見本を開く")
    assert desk.window.windowTitle().startswith("見本")
    assert "これは見本" in user.text()
    user.click("自分の台帳を作る")
    user.type("わが家\n")
    user.click("台帳を作る")
    user.click("あとで登録する")
    assert desk.window.windowTitle().startswith("わが家")
    desk.window.opener.sample(date.today())
    user.wait()
    user.click("自分の台帳に戻る")
    assert desk.window.windowTitle().startswith("わが家")


def test_the_welcome_changes_language_and_opens_a_book(launch, user, path):
    desk = launch()
    user.fill("Language", "English")
    user.will_choose(path)
    user.click("Open a book")
    assert (desk.window.session.office._book.path, preferences.last_book()) == (path, path.resolve())
    user.will_choose(path)
    user.press("Ctrl+O")
    assert user.dialog is None


@pytest.mark.parametrize("lost", [False, True])
def test_a_damaged_or_lost_book_is_restored_at_start(launch, user, path, lost):
    path.write_bytes(b"not a book" * 100)
    if lost:
        path.unlink()
    desk = launch(path)
    assert path.name in user.text()
    assert lost or path.read_bytes() == b"not a book" * 100
    user.click("このバックアップに戻す")
    user.click("復元する")
    assert desk.window.session.office._book.settings.get(ISSUER).name == "一番館"
    assert lost or list_backups(path)[0].path.read_bytes() == b"not a book" * 100


def test_a_newer_book_is_explained_and_untouched(launch, user, path):
    make_newer(path)
    before = path.read_bytes()
    launch(path)
    assert "新しい" in user.text()
    user.click("閉じる")
    assert ("ようこそ" in user.text(), path.read_bytes() == before) == (True, True)


def test_a_second_copy_is_told_who_has_the_book(launch, user, path):
    with open_book(path):
        launch(path)
    assert f"{user_name()}@" in user.text()


def test_a_new_computer_starts_from_a_backup(launch, user, path):
    desk = launch()
    user.will_choose(list_backups(path)[0].path)
    user.click("バックアップから復元")
    assert desk.window.session.office._book.path == default_folder() / "一.kenshin"
    assert desk.window.session.office._book.settings.get(ISSUER).name == "一番館"


def test_the_daily_backup_is_taken_and_risks_are_shown(launch, user, tmp_path, monkeypatch):
    (tmp_path / "Dropbox").mkdir()
    with create_book(tmp_path / "Dropbox" / "a.kenshin", Issuer("一")) as book:
        choose_second_folder(book, tmp_path / "USB")
    monkeypatch.setattr("kenshin_desktop.notice_bar._FIRST_ROUND_MS", 0)
    window = launch(book.path).window
    QApplication.processEvents()
    user.wait()
    assert last_backup(window.session.office._book)
    assert ("クラウド" in user.text(), "2つ目の保存先" in user.text(), user.dialog) == (True, True, None)
    user.click("閉じる")
    window.keeper.make_round()
    user.wait()
    assert "クラウド" not in user.text()
