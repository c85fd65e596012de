import errno
import os
import shutil
import sqlite3
import stat
import sys
from contextlib import closing
from datetime import date, datetime, timedelta
from pathlib import Path, PurePosixPath

import pytest

from kenshin.base.problems import Refused
from kenshin.office import backups
from kenshin.office.audit import check_book
from kenshin.office.backups import Backup, Reason
from kenshin.office.books import create_book, new_book_path, open_book
from kenshin.office.imports.running import IMPORTERS, Kind
from kenshin.office.imports.table import ImportTable, open_table
from kenshin.office.places import is_network_mount, place_warnings
from kenshin.office.restoring import restore, restore_file
from kenshin.office.settings import ISSUER, save_issuer
from kenshin.receivables.parties import Issuer
from kenshin.store.backups import folder_of, surplus
from kenshin.store.connection import Damaged
from tests.mishaps import scribble_on


def reasons(book):
    return [backup.reason for backup in backups.list_backups(book.path)]


def issuer_in(path):
    with open_book(path, write=False) as book:
        return book.settings.get(ISSUER).name


@pytest.fixture
def ready(office):
    office.building()
    office.contract()
    office.read("2026-02-10", 1200)
    return office


def test_issuing_and_importing_back_up_the_book_as_it_was(ready):
    ready.issue("2026-02")
    before_issue, before_import, *_older = backups.list_backups(ready.book.path)
    assert (before_issue.reason, before_import.reason) == (Reason.ISSUE, Reason.IMPORT)
    with open_book(before_issue.path, write=False) as copy:
        assert (copy.readings.count(), copy.invoices.count(), check_book(copy)) == (1, 0, [])
    with open_book(before_import.path, write=False) as copy:
        assert (copy.contracts.count(), copy.readings.count()) == (1, 0)
    assert backups.last_backup(ready.book) == before_issue.at


def test_previews_nested_tasks_and_the_sample_take_none(ready, sample_file):
    book, before = ready.book, backups.list_backups(ready.book.path)
    file = open_table(book.path.with_name("readings.csv"))
    assert ImportTable(book, IMPORTERS[Kind.READINGS]).run(file, preview=True).report.rows == 1
    with book.transaction():
        ready.issue("2026-02")
    assert backups.list_backups(book.path) == before
    assert backups.list_backups(sample_file) == []


def test_an_unchanged_book_is_not_copied_again(book):
    first = backups.back_up(book)
    assert backups.back_up(book, Reason.ISSUE) == first
    save_issuer(book, Issuer("改名"))
    assert issuer_in(backups.back_up(book)) == "改名"
    assert issuer_in(first) == "みほん管理組合"


def test_one_daily_backup_a_day(book):
    assert backups.last_backup(book) is None
    assert backups.keep_backups(book) == []
    save_issuer(book, Issuer("改名"))
    backups.keep_backups(book)
    (today,) = backups.list_backups(book.path)
    today.path.rename(today.path.with_name(f"{date.today() - timedelta(1)}{today.path.name[10:]}"))
    backups.keep_backups(book)
    assert reasons(book) == [Reason.DAILY, Reason.DAILY]


def test_thinning_keeps_the_newest_and_the_first_of_days_months_and_years():
    start = datetime(2024, 1, 1, 9)
    kept = [Backup(start + timedelta(days=40, hours=1), Reason.MIGRATION, Path("m"), 0)]
    for step in range(2 * 731):
        kept.append(Backup(start + timedelta(hours=12 * step), Reason.DAILY, Path(str(step)), 0))
        kept = [backup for backup in kept if backup not in surplus(kept)] if step % 20 == 1 else kept
    assert {backup.at for backup in kept} == {
        *(datetime(2025, 12, day, 21) for day in (29, 30, 31)),
        *(datetime(2025, 12, day, 9) for day in range(25, 32)),
        *(datetime(2025, month, 1, 9) for month in range(1, 13)),
        start,
        datetime(2024, 2, 10, 10),
    }


def test_thinning_removes_only_its_own_files(book):
    folder = backups.back_up(book).parent
    foreign, abandoned = folder / "大事.kenshin-backup", folder / ".0123456789ab.tmp"
    for path in (foreign, abandoned):
        path.touch()
        os.utime(path, (0, 0))
    for count in range(8):
        save_issuer(book, Issuer(f"名前{count}"))
        backups.back_up(book)
    names = [issuer_in(backup.path) for backup in backups.list_backups(book.path)]
    assert names[:5] == ["名前7", "名前6", "名前5", "名前4", "名前3"]
    assert (names[-1], "名前1" in names and "名前2" in names) == ("みほん管理組合", False)
    assert (foreign.exists(), abandoned.exists()) == (True, False)


def test_the_second_folder_gets_a_copy_and_its_absence_only_warns(book, tmp_path):
    stick = tmp_path / "USB"
    backups.choose_second_folder(book, stick)
    (warning,) = backups.keep_backups(book)
    assert (warning.place, stick.exists(), reasons(book)) == (str(stick), False, [Reason.DAILY])
    stick.mkdir()
    assert backups.keep_backups(book) == []
    shutil.rmtree(folder_of(book.path))
    (copy,) = backups.list_backups(book.path, stick)
    assert issuer_in(copy.path) == "みほん管理組合"
    with pytest.raises(Refused):
        backups.choose_second_folder(book, book.path.parent)


def test_nothing_is_issued_without_a_backup(ready, monkeypatch):
    def full(_source, copy):
        Path(copy).write_bytes(b"half")
        raise OSError(errno.ENOSPC, "full")

    before = sorted(folder_of(ready.book.path).iterdir())
    monkeypatch.setattr(shutil, "copyfile", full)
    with pytest.raises(Refused, match=r"(?s)バックアップ.*空き"):
        ready.issue("2026-02")
    assert ready.book.invoices.count() == 0
    assert sorted(folder_of(ready.book.path).iterdir()) == before


def test_damage_is_noticed_and_never_displaces_a_sound_backup(ready):
    path, before = ready.book.path, backups.list_backups(ready.book.path)
    scribble_on(path, "half_hours")
    with pytest.raises(Damaged):
        ready.issue("2026-02")
    assert ready.book.invoices.count() == 0
    assert backups.list_backups(path) == before


def test_restoring_keeps_the_replaced_book(ready):
    book = ready.book
    ready.issue("2026-02")
    assert book.accounts.by_key()
    kept = restore(book, backups.list_backups(book.path)[0].path)
    assert (book.invoices.count(), book.accounts.by_key(), check_book(book)) == (0, {}, [])
    assert book.change_log.latest(1)[0].topic == "restores"
    restore(book, kept)
    assert book.invoices.count() == 1


def test_a_damaged_or_newer_backup_is_refused_and_the_book_stays(ready):
    book = ready.book
    broken, newer = (backup.path for backup in backups.list_backups(book.path)[:2])
    scribble_on(broken, "half_hours")
    with closing(sqlite3.connect(newer)) as sqlite:
        sqlite.execute("PRAGMA user_version = 99")
    before = book.path.read_bytes()
    for backup in (broken, newer, book.path.with_name("readings.csv"), book.path.with_name("無い")):
        with pytest.raises(Refused) as refusal:
            restore(book, backup)
        assert refusal.value.problems[0].place == str(backup)
    assert (book.path.read_bytes(), book.readings.count()) == (before, 1)


def test_a_book_too_damaged_to_open_is_restored(tmp_path):
    path = tmp_path / "台帳.kenshin"
    with create_book(path, Issuer("元")) as book:
        backup = backups.back_up(book)
        with pytest.raises(Refused, match="開いて"):
            restore_file(backup, path)
    path.write_bytes(b"junk" * 500)
    Path(f"{path}-journal").write_bytes(b"stale")
    kept = restore_file(backup, path)
    assert (issuer_in(path), kept.read_bytes()) == ("元", b"junk" * 500)
    assert Path(f"{kept}-journal").read_bytes() == b"stale"


def test_a_backup_cannot_be_worked_on(book):
    with pytest.raises(Refused, match="復元"):
        open_book(backups.back_up(book))


def test_a_new_book_never_inherits_a_lost_books_backups():
    with create_book(new_book_path("A/B組合"), Issuer("一")) as book:
        backups.back_up(book)
    book.path.unlink()
    assert (book.path.name, new_book_path("A/B組合").name) == ("A_B組合.kenshin", "A_B組合-2.kenshin")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows guards the user's folder with its own lists")
def test_only_the_user_can_read_the_book_and_its_backups(book):
    backup = backups.back_up(book)
    kept = restore(book, backup)
    modes = [stat.S_IMODE(path.stat().st_mode) for path in (book.path, backup, kept, backup.parent)]
    assert modes == [0o600, 0o600, 0o600, 0o700]


@pytest.mark.parametrize("folder", ["OneDrive - 見本", "Dropbox", "マイドライブ", "Library/Mobile Documents"])
def test_a_synced_folder_warns(tmp_path, folder):
    (warning,) = place_warnings(tmp_path / folder / "電気" / "a.kenshin")
    assert "クラウド" in warning.message
    assert place_warnings(tmp_path / "Boxes" / "Dropbox") == []


@pytest.mark.parametrize(
    "table",
    [
        "/dev/a / ext4 rw 0 0\n//nas/x /mnt/my\\040nas cifs rw 0 0\n/dev/b /mnt/my\\040nas/usb vfat rw 0 0\n",
        "/dev/a on / (apfs, local)\n//u@nas/x on /mnt/my nas (smbfs, nodev)\n/dev/b on /mnt/my nas/usb "
        "(hfs)\n",
    ],
)
def test_a_network_drive_is_told_by_the_nearest_mount(table):
    paths = ("/mnt/my nas/x/a.kenshin", "/mnt/my nas/usb/a.kenshin", "/mnt/my nas2/a.kenshin")
    assert [is_network_mount(PurePosixPath(path), table) for path in paths] == [True, False, False]
