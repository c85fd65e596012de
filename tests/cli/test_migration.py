"""A book of format 1 with corrections, cancellations and imported money, through the commands."""

import csv
import io
import shutil
import sqlite3
from collections import Counter
from contextlib import closing
from decimal import Decimal
from pathlib import Path

import pytest

from kenshin.office.backups import Reason, list_backups
from kenshin.office.billing.corrections import find_corrections
from kenshin.office.billing.invoices import write_invoices
from kenshin.office.books import open_book
from kenshin.store.lock import WriterLock
from kenshin.store.migrations.guards import keeping_triggers
from kenshin.store.schema import PERMANENT_TABLES
from tests.documents.reading import text_of
from tests.mishaps import edit_outside, on_connecting
from tests.worked import bulk_bill

THEN = Path(__file__).parents[1] / "fixtures" / "format-1" / "corrected"


@pytest.fixture
def old(tmp_path):
    return shutil.copy(THEN / "book.kenshin", tmp_path / "台帳.kenshin")


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def assert_exports_as_then(kenshin, path):
    for kind in ("invoices", "balances"):
        then = rows_of((THEN / f"{kind}.csv").read_text(encoding="utf-8-sig"))
        now = rows_of(kenshin("export", path, kind).out)
        assert [{column: row[column] for column in then[0]} for row in now] == then


def is_untouched(path):
    return path.read_bytes() == (THEN / "book.kenshin").read_bytes()


def test_it_is_read_as_it_is_while_another_program_has_it(kenshin, old, tmp_path):
    with closing(WriterLock(old)):
        assert_exports_as_then(kenshin, old)
        pdf = tmp_path / "a.pdf"
        assert kenshin("check", old)[::2] == (0, "")
        assert "見本 五郎" in kenshin("bill", old, "2026-04", "--date", "2026-04-20").out
        assert kenshin("print", old, "invoices", "2026-03", "-o", pdf).status == 0
        assert is_untouched(Path(kenshin("backup", old).out.strip()))
    assert is_untouched(old)


def test_it_is_read_where_nothing_can_be_written(kenshin, old, monkeypatch):
    on_connecting(monkeypatch, "query_only = ON", old)
    assert_exports_as_then(kenshin, old)
    assert list(old.parent.iterdir()) == [old]


def test_it_migrates_whole_behind_a_backup(kenshin, old, tmp_path):
    with open_book(old) as book:
        assert (book.format_version(), book.remarks) == (2, [])
        assert "106" in {correction.customer.number for correction in find_corrections(book)}
        assert {paper.layout for paper in book.invoice_papers.each(range(1, 22))} == {1}
        write_invoices(book, range(1, 22), tmp_path / "again.pdf")
    then = (THEN / "invoices.txt").read_text(encoding="utf-8")
    assert Counter(text_of(tmp_path / "again.pdf").split()) == Counter(then.split())
    assert_exports_as_then(kenshin, old)
    (backup,) = list_backups(old)
    assert (backup.reason, is_untouched(backup.path)) == (Reason.MIGRATION, True)


def test_its_lines_become_rows_that_add_up(kenshin, old):
    lines, totals = rows_of(kenshin("export", old, "lines").out), Counter()
    for line in lines:
        totals[line["請求書番号"]] += Decimal(line["金額"])
    invoices = rows_of((THEN / "invoices.csv").read_text(encoding="utf-8-sig"))
    assert totals == {invoice["請求書番号"]: int(invoice["請求額"]) for invoice in invoices}
    untaxed = {(line["項目"][:4], line["税区分"]) for line in lines if line["税区分"] != "課税"}
    assert untaxed == {("鍵の弁償", "不課税"), ("町内会費", "不課税"), ("延滞利息", "非課税")}


def test_the_files_that_it_had_imported_book_nothing_twice(kenshin, old):
    assert kenshin("import", old, "payments", THEN / "payments.csv").status == 0
    assert kenshin("import", old, "statement", THEN / "statement.csv").status == 0
    assert_exports_as_then(kenshin, old)
    with open_book(old) as book:
        assert book.transfers.count() == 2


def test_its_pending_correction_is_made_and_its_cancelled_month_billed_again(kenshin, old):
    def balance():
        return next(
            int(r["残高"]) for r in rows_of(kenshin("export", old, "balances").out) if r["部屋番号"] == "106"
        )

    before, on = balance(), ("--date", "2026-04-20")
    assert kenshin("correct", old, "reissue", "--reason", "指針の誤り", "--contract", "106", *on).status == 0
    assert before - balance() == bulk_bill(1994 - 1639) - bulk_bill(1990 - 1639)
    assert kenshin("bill", old, "2026-04", "--issue", *on).status == 0
    assert kenshin("check", old)[::2] == (0, "")


def test_its_old_backups_restore_as_its_own(kenshin, old):
    assert kenshin("bill", old, "2026-04", "--issue", "--date", "2026-04-20").status == 0
    status, _output, warnings = kenshin("restore", old, THEN / "book.kenshin")
    assert (status, warnings) == (0, "")
    assert_exports_as_then(kenshin, old)
    assert "別の台帳" in kenshin("restore", old, THEN.parent / "sample.kenshin").err


def test_every_guard_is_still_there(old):
    def triggers():
        with closing(sqlite3.connect(old)) as sqlite:
            return set(sqlite.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'"))

    before = triggers()
    open_book(old).close()
    assert before < triggers()
    with closing(sqlite3.connect(old)) as sqlite:
        for table in (*PERMANENT_TABLES, "terms_versions"):
            if sqlite.execute(f"SELECT 1 FROM {table}").fetchall():
                with pytest.raises(sqlite3.IntegrityError, match=r"permanent|frozen"):
                    sqlite.execute(f"DELETE FROM {table}")


def test_a_step_that_rebuilds_a_table_keeps_its_guards(book):
    database = book.connection.database
    before = database.triggers_dict
    keeping_triggers(lambda database: database.table("notices").transform(drop={"paper"}))(database)
    assert database.triggers_dict == before


def test_a_stale_cache_is_rebuilt_with_a_word(kenshin, old):
    edit_outside(old, "UPDATE accounts SET balance = 0, debts = 'garbled'")
    status, _output, word = kenshin("import", old, "payments", THEN / "payments.csv")
    assert (status, "計算し直しました" in word) == (0, True)
    assert_exports_as_then(kenshin, old)


@pytest.mark.parametrize(
    "sql",
    ["UPDATE entries SET amount = amount + 1 WHERE id = 3", "UPDATE sales SET tax = 0 WHERE invoice = 2"],
)
def test_one_that_fails_the_check_stays_as_it_is(kenshin, old, sql):
    edit_outside(old, sql)
    before = old.read_bytes()
    status, _output, message = kenshin("import", old, "payments", THEN / "payments.csv")
    assert (status, "壊れて" in message, old.read_bytes() == before, list_backups(old)) == (1, True, True, [])


def test_the_way_back_passes_over_the_first_releases_copies_of_the_damage(kenshin, old):
    folder = old.with_name(f"{old.name}-backups")
    folder.mkdir()
    sound = shutil.copy(old, folder / "2026-04-01_090000.000000_daily.kenshin-backup")
    edit_outside(old, "UPDATE entries SET amount = amount + 1 WHERE id = 3")
    unsound = shutil.copy(old, folder / "2026-04-02_090000.000000_daily.kenshin-backup")
    status, _output, message = kenshin("import", old, "payments", THEN / "payments.csv")
    assert (status, str(sound) in message, str(unsound) in message) == (1, True, False)
    assert kenshin("restore", old, sound)[::2] == (0, "")
