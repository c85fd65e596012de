"""What goes wrong around the book gets a clear message from the command, and harms nothing."""

import errno
import shutil
from pathlib import Path

import pytest

from kenshin.base.error_log import log_path
from kenshin.office.books import open_book
from kenshin.store.connection import user_name
from tests.mishaps import make_newer, on_connecting, scribble_on

ISSUE = ("2026-11", "--issue", "--date", "2026-11-20")


@pytest.fixture
def path(sample_file, tmp_path):
    return shutil.copy(sample_file, tmp_path / "見本.kenshin")


def refused(kenshin, path, *arguments):
    before = path.read_bytes()
    status, _output, message = kenshin(*arguments)
    assert (status, path.read_bytes() == before) == (1, True)
    assert not log_path().exists()
    return message


def test_a_full_disk(kenshin, path, monkeypatch):
    on_connecting(monkeypatch, f"max_page_count = {path.stat().st_size // 4096}")
    assert "空き" in refused(kenshin, path, "bill", path, *ISSUE)


def test_a_read_only_folder(kenshin, path, monkeypatch):
    on_connecting(monkeypatch, "query_only = ON")
    assert "読み取り専用" in refused(kenshin, path, "bill", path, *ISSUE)
    assert kenshin("check", path)[0] == 0


def test_a_pdf_that_another_program_holds(kenshin, path, monkeypatch):
    def held(*_paths):
        raise PermissionError(errno.EACCES, "in use")

    pdf = path.with_name("請求書.pdf")
    pdf.write_bytes(b"old")
    monkeypatch.setattr(Path, "replace", held)
    assert "プログラム" in refused(kenshin, path, "print", path, "invoices", "2026-11", "-o", pdf)
    assert (pdf.read_bytes(), list(path.parent.glob("*.tmp"))) == (b"old", [])


def test_a_newer_book(kenshin, path):
    make_newer(path)
    assert "新しい" in refused(kenshin, path, "bill", path, *ISSUE)
    assert list(path.parent.iterdir()) == [path]


def test_a_second_copy_is_told_who_has_the_book_yet_can_back_it_up(kenshin, path):
    with open_book(path):
        assert f"{user_name()}@" in refused(kenshin, path, "bill", path, *ISSUE)
        status, output, _message = kenshin("backup", path)
    assert (status, Path(output.strip()).read_bytes() == path.read_bytes()) == (0, True)


@pytest.mark.parametrize("table", ["settings", "half_hours"])
def test_a_damaged_book_is_left_alone_until_it_is_restored(kenshin, path, table):
    backup = kenshin("backup", path)[1].strip()
    scribble_on(path, table)
    assert "壊れて" in refused(kenshin, path, "backup", path)
    assert kenshin("restore", path, backup)[0] == 0
    assert kenshin("check", path)[0] == 0


def test_a_synced_folder_warns_and_stops_nothing(kenshin, tmp_path):
    (tmp_path / "OneDrive").mkdir()
    status, _output, message = kenshin("init", tmp_path / "OneDrive" / "a.kenshin", "--name", "見本")
    assert (status, "クラウド" in message) == (0, True)


def test_an_unexpected_error_is_logged_without_personal_data(kenshin, path, monkeypatch):
    def fail(_book):
        raise KeyError("見本 太郎")

    monkeypatch.setattr("kenshin.office.audit.file_faults", fail)
    status, _output, message = kenshin("check", path)
    log = log_path().read_text(encoding="utf-8")
    assert (status, str(log_path()) in message, "Traceback" in message) == (1, True, False)
    assert "KeyError" in log
    assert "太郎" not in log + message
