"""A flipped bit never gets into a backup, and the clerk is shown the way back."""

import os
import shutil
from pathlib import Path
from random import Random

import pytest

from kenshin.base.problems import Refused
from kenshin.office import backups
from kenshin.office.audit import check_book
from kenshin.office.backups import Reason, back_up, list_backups
from kenshin.office.books import create_book, open_book
from kenshin.office.settings import save_issuer
from kenshin.receivables.parties import Issuer
from kenshin.store.checksums import start_sums
from kenshin.store.connection import Damaged
from kenshin.store.page_sums import sums_of
from tests.mishaps import edit_outside
from tests.offices import OfficeScript, copy_book


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    with create_book(tmp_path_factory.mktemp("sound") / "台帳.kenshin", Issuer("みほん管理組合")) as book:
        office = OfficeScript(book)
        office.building()
        office.contract(電話番号="03-0000-4321")
        office.read("2026-02-10", 1234)
        office.issue("2026-02")
        office.pay("2026-05-01", 9999)
        office.read("2026-03-10", 1567)
        return book.path


@pytest.fixture
def path(sound, tmp_path):
    return copy_book(sound, tmp_path / sound.name)


def flip(path, position, bit=0):
    """As a disk does it: the file's time stays."""
    data, times = bytearray(path.read_bytes()), path.stat()
    data[position] ^= 1 << bit
    path.write_bytes(data)
    os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))


def flip_in(path, text):
    """Each place that holds `text`, since SQLite leaves old copies of a row about."""
    data, found = path.read_bytes(), 0
    while (found := data.find(text.encode(), found + 1)) > 0:
        flip(path, found + len(text.encode()) - 2)


def contents(path):
    with open_book(path, write=False) as book:
        tables = set(book.connection.database.table_names()) - {"_sqlite_migrations", "changes", "checksums"}
        return {table: sorted(book.connection.fetch(f"SELECT * FROM {table}"), key=repr) for table in tables}


def passes(task):
    try:
        return not task()
    except Refused:
        return False


def test_a_flipped_bit_is_caught_or_changes_nothing(sound, tmp_path):
    random, expected, caught = Random(9), contents(sound), 0
    filled = [position for position, byte in enumerate(sound.read_bytes()) if byte]
    for attempt in range(40):
        path = copy_book(sound, tmp_path / f"{attempt}.kenshin")
        flip(path, random.choice(filled), random.randrange(8))

        def check(path=path):
            with open_book(path) as book:
                backups.examine(book)

        def back_up_for_issue(path=path):
            with open_book(path) as book:
                back_up(book, Reason.ISSUE)

        is_backed_up = passes(back_up_for_issue)
        assert is_backed_up == passes(check) == bool(list_backups(path))
        assert not is_backed_up or contents(path) == expected
        caught += not is_backed_up
    assert caught > 25


def test_a_schema_that_is_no_longer_text_is_damage(path):
    path.write_bytes(path.read_bytes().replace(b"CREATE TRIGGER", b"CREATE T\xd2IGGER"))
    with pytest.raises(Damaged):
        open_book(path)


@pytest.mark.parametrize("fact", ['"":"1567"', "03-0000-4321", "entries are permanent", "format 3"])
def test_damage_is_named_with_the_way_back(kenshin, path, fact):
    backup = kenshin("backup", path).out.strip()
    flip_in(path, fact)
    for command, *rest in (["check"], ["backup"], ["bill", "2026-03", "--issue", "--date", "2026-03-15"]):
        status, _output, message = kenshin(command, path, *rest)
        assert (status, backup in message) == (1, True)
    assert [each.path for each in list_backups(path)] == [Path(backup)]
    assert (kenshin("restore", path, backup).status, kenshin("check", path).status) == (0, 0)


@pytest.mark.parametrize(
    "sql",
    [
        "UPDATE entries SET amount = amount + 1 WHERE id = 2",
        "UPDATE entries SET day = '2026-01-01' WHERE id = 1",
        "DELETE FROM entries WHERE id = 1",
        "UPDATE invoices SET total = total - 1",
        "UPDATE invoices SET due = '2030-01-01'",
        "UPDATE invoice_papers SET paper = CAST(paper || x'00' AS BLOB)",
        "UPDATE sales SET tax = tax + 1",
        "DELETE FROM sales",
        "INSERT INTO sales SELECT '2026-02-01', invoice, 0, building, percent, 0, amount, tax FROM sales",
        "UPDATE lines SET sen = sen + 1 WHERE position = 0",
        "UPDATE line_items SET tax_class = '非課税'",
        "DELETE FROM lines WHERE position = 1",
        "DROP TRIGGER sales_no_update",
    ],
)
def test_what_was_issued_is_held_to_more_than_its_checksum(kenshin, path, sql):
    edit_outside(path, sql)
    with open_book(path) as book, book.transaction():
        start_sums(book.connection.database)
    status, _output, message = kenshin("check", path)
    assert (status, "バックアップから復元" in message) == (1, True)


def test_the_ledgers_last_entry_cannot_go_missing(kenshin, path):
    edit_outside(path, "DELETE FROM entries WHERE id = (SELECT max(id) FROM entries)")
    assert kenshin("check", path).status == 1


def test_damage_shows_even_after_its_page_was_written_again(path):
    flip_in(path, '"":"1234"')
    with open_book(path) as book:
        with book.transaction():
            OfficeScript(book).read("2026-04-10", 1800)
        with pytest.raises(Damaged, match="readings"):
            back_up(book, Reason.IMPORT)


def test_only_a_page_that_kenshin_did_not_write_costs_the_full_check(path, monkeypatch):
    checks = []
    monkeypatch.setattr(backups, "check_book", lambda *given: checks.append(1) or check_book(*given))
    with open_book(path) as book:
        book.connection.fetch("PRAGMA cache_size = 1")  # the journal is then written in parts
        book.connection.fetch("PRAGMA secure_delete = OFF")
        for length in (90_000, 10, 40_000, 200_000, 5):  # pages are added, freed and used again
            with book.transaction():
                book.connection.write("half_hours", "DELETE FROM half_hours", [()])
                book.half_hours.put({("M101", "2026-01"): Random(length).randbytes(length)})
            assert book.connection.pages.recorded() == sums_of(path)
        OfficeScript(book).issue("2026-03")
        back_up(book, Reason.DAILY)
        assert checks == []
        edit_outside(path, "VACUUM")
        for name in ("一", "二"):
            save_issuer(book, Issuer(name))
            back_up(book, Reason.IMPORT)
        assert checks == [1]


def test_the_daily_backup_checks_what_was_issued_since_the_last(path, monkeypatch):
    with open_book(path) as book:
        monkeypatch.setattr(book.lines, "record", lambda _invoices: None)
        OfficeScript(book).issue("2026-03")
        with pytest.raises(Damaged, match="000002"):
            back_up(book, Reason.DAILY)


def test_a_backup_that_has_gone_bad_is_neither_reused_nor_restored(kenshin, path):
    first = Path(kenshin("backup", path).out.strip())
    flip_in(first, '"":"1567"')
    assert Path(kenshin("backup", path).out.strip()) != first
    before = path.read_bytes()
    status, _output, message = kenshin("restore", path, first)
    assert (status, str(first) in message, path.read_bytes() == before) == (1, True, True)


@pytest.mark.parametrize(
    "command", [["check"], ["backup"], ["bill", "2026-03", "--issue", "--date", "2026-03-15"]]
)
def test_a_stale_cache_is_rebuilt_with_a_word(kenshin, path, command):
    edit_outside(path, "UPDATE accounts SET balance = 0, standing = '{}'")
    status, _output, word = kenshin(command[0], path, *command[1:])
    assert (status, "計算し直しました" in word) == (0, True)
    with open_book(path) as book:
        assert check_book(book) == []
        assert all(
            paper.standing.received == 9999
            for paper in book.invoice_papers.each(range(2, book.invoices.next_id()))
        )


def test_a_reader_leaves_the_cache_of_a_backup_or_of_an_open_book(kenshin, path):
    edit_outside(path, "UPDATE accounts SET balance = 0")
    before = path.read_bytes()
    with open_book(path):
        backup = Path(kenshin("backup", path).out.strip())
        for file in (path, backup):
            status, _output, word = kenshin("check", file)
            assert (status, "合いません" in word, file.read_bytes() == before) == (0, True, True)


def test_other_wording_in_the_cache_is_no_fault(kenshin, path):
    before = contents(path)
    edit_outside(path, "UPDATE accounts SET accrued = json_set(accrued, '$[0].working', '別の言い方')")
    assert contents(path) != before
    assert kenshin("check", path)[::2] == (0, "")


def test_a_book_opened_for_reading_cannot_be_written(path):
    before = path.read_bytes()
    with open_book(path, write=False) as book:
        with pytest.raises(Refused, match="読み取り専用"):
            save_issuer(book, Issuer("改名"))
        with pytest.raises(Refused, match="読み取り専用"):
            OfficeScript(book).issue("2026-03")
        with pytest.raises(Refused, match="読み取り専用"):
            book.connection.fetch("DELETE FROM readings")
    assert (path.read_bytes() == before, list_backups(path)) == (True, [])


@pytest.mark.parametrize("is_readable", [True, False])
def test_restoring_another_books_backup_warns_and_names_the_way_back(kenshin, path, tmp_path, is_readable):
    other = tmp_path / "隣.kenshin"
    kenshin("init", other, "--name", "みほん管理組合")
    own, foreign = (kenshin("backup", book).out.strip() for book in (path, other))
    assert kenshin("restore", path, shutil.copy(own, tmp_path / "USB.kenshin-backup"))[::2] == (0, "")
    if not is_readable:
        path.write_bytes(b"junk" * 500)
    status, _output, warning = kenshin("restore", path, foreign)
    assert (status, "別の台帳" in warning, str(list_backups(path)[0].path) in warning) == (0, True, True)
