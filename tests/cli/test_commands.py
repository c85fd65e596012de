"""Exit statuses, streams and files."""

import os
import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest

from kenshin.cli import window
from kenshin.cli.commands import kenshin as commands
from kenshin.formats.tables.reader import read_sheets
from kenshin.office.arrears.notices import list_arrears
from kenshin.office.audit import check_book
from kenshin.office.billing.drafts import draft_month
from kenshin.office.books import open_book
from kenshin.office.sample.demo import make_demo
from kenshin.office.sample.history import open_month
from tests.documents.reading import text_of
from tests.worked import bulk_bill


@pytest.fixture
def path(office):
    """A closed book: 101 has its reading for February, and 102 has none."""
    office.building()
    office.contract()
    office.contract("102")
    office.read("2026-02-10", 1300)
    office.book.close()
    return office.book.path


def test_init_never_overwrites(kenshin, tmp_path):
    path = tmp_path / "台帳.kenshin"
    path.write_bytes(b"mine")
    ran = kenshin("init", path, "--name", "見本")
    assert (ran.status, path.read_bytes()) == (1, b"mine")
    assert "すでにあります" in ran.err


@pytest.mark.parametrize(
    ("number", "status", "said"), [("T1123456789012", 0, "検査用数字"), ("123", 1, "13桁")]
)
def test_init_checks_the_registration_number(kenshin, tmp_path, number, status, said):
    ran = kenshin("init", tmp_path / "a.kenshin", "--name", "見本", "--registration", number)
    assert (ran.status, said in ran.err, (tmp_path / "a.kenshin").exists()) == (status, True, not status)


def test_a_blocked_bill_ends_with_1_and_the_others_are_issued(kenshin, path):
    shown = kenshin("bill", path, "2026-02", "--date", "2026-02-15")
    assert kenshin("export", path, "invoices").out.count("\n") == 1
    issued = kenshin("bill", path, "2026-02", "--issue", "--date", "2026-02-15")
    for ran in (shown, issued):
        assert (ran.status, "102 見本 太郎" in ran.err, f"{bulk_bill(300):,}円" in ran.out) == (1, True, True)
    assert f",{bulk_bill(300)}," in kenshin("export", path, "invoices").out


def test_one_contract_is_shown_with_its_working(kenshin, path):
    ran = kenshin("bill", path, "2026-02", "--contract", "101", "--date", "2026-02-15")
    assert (ran.status, "120kWh × 29.80円" in ran.out) == (0, True)


def test_papers_and_exports_are_written(kenshin, path, tmp_path):
    kenshin("bill", path, "2026-02", "--issue", "--date", "2026-02-15")
    assert "5日経過" in kenshin("notices", path, "--issue", "--date", "2026-04-01").out
    assert "0件" in kenshin("notices", path, "--issue", "--date", "2026-04-01").out
    for kind, when, title in (("invoices", "2026-02", "電気料金請求書"), ("notices", "2026-04-01", "督促状")):
        assert kenshin("print", path, kind, when, "-o", tmp_path / "a.pdf").status == 0
        assert title in (text := text_of(tmp_path / "a.pdf"))
        assert f"{bulk_bill(300):,}円" in text
    for name in ("a.csv", "a.xlsx"):
        kenshin("export", path, "balances", "-o", tmp_path / name)
        assert str(bulk_bill(300)) in read_sheets(tmp_path / name)[0].rows[1]
    assert (tmp_path / "a.csv").read_bytes().startswith(b"\xef\xbb\xbf")


@pytest.mark.parametrize(
    ("words", "status"),
    [
        ("bill {book} 2026-13", 2),
        ("bill {book} 2026-02 --date 2026-02-30", 2),
        ("import {book} residents a.csv", 2),
        ("bill {book} 2026-02 --contract 999", 1),
        ("import {book} readings nowhere.csv", 1),
        ("print {book} invoices 2026-02 -o a.pdf", 1),
        ("export {book} balances -o {book}", 1),
        ("check nowhere.kenshin", 1),
    ],
)
def test_a_users_mistake_gets_a_message_and_harms_nothing(kenshin, path, monkeypatch, words, status):
    monkeypatch.chdir(path.parent)
    before = path.read_bytes()
    ran = kenshin(*(path if word == "{book}" else word for word in words.split()))
    assert (ran.status, ran.out, ran.err.isascii(), path.read_bytes()) == (status, "", False, before)


def test_the_demo_needs_no_screen_and_no_qt(tmp_path):
    environment = {
        k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    words = ["demo", tmp_path, *([] if sys.platform == "linux" else ["--no-window"])]
    command = [sys.executable, "-X", "importtime", "-m", "kenshin", *words]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", env=environment, check=True)
    book, invoices, notices = map(Path, done.stdout.splitlines())
    assert "PySide6" not in done.stderr
    assert (book.exists(), "電気料金請求書" in text_of(invoices), "お支払期限" in text_of(notices)) == (
        True,
    ) * 3


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux leaves Qt's libraries to the system")
def test_a_library_that_qt_lacks_is_named(kenshin, monkeypatch):
    monkeypatch.setattr(window, "_is_missing", lambda library: library == "libEGL.so.1")
    ran = kenshin()
    assert (ran.status, "libEGL.so.1" in ran.err, "apt install libegl1" in ran.err) == (1, True, True)


@pytest.mark.parametrize("today", [date(2025, 1, 1), date(2028, 2, 29), date(2033, 12, 12)], ids=str)
def test_the_sample_is_believable_on_any_date(tmp_path, today):
    with open_book(make_demo(tmp_path, today)[0]) as book:
        drafts = draft_month(book, open_month(today), today)
        assert check_book(book) == []
        assert 65 <= book.contracts.count() <= 80
        assert len(book.invoices.totals("total", "month")) == 14
        assert [p.field for draft in drafts for p in draft.problems] == ["no_reading"] * 3
        assert len(list_arrears(book, today)) >= 2
        assert max(entry.day for entry in book.entries.where()) <= today


def test_every_command_and_flag_is_documented():
    page = (Path(__file__).parents[2] / "docs" / "commands.md").read_text(encoding="utf-8")
    for name, command in commands.commands.items():
        assert f"`kenshin {name}" in page
        for parameter in command.params:
            assert parameter.param_type_name == "argument" or any(flag in page for flag in parameter.opts)
            assert all(choice in page for choice in getattr(parameter.type, "choices", ()))
