"""A book saved by a release opens, whole, in every later one."""

import csv
import io
import shutil
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import pytest

from kenshin.base.periods import Month
from kenshin.office.audit import check_book
from kenshin.office.billing.corrections import find_corrections
from kenshin.office.billing.invoices import write_invoices
from kenshin.office.billing.issuing import issue_month
from kenshin.office.books import open_book
from kenshin.office.exports.catalogue import export_text
from kenshin.office.rechecks import recheck
from kenshin.store.table import Table
from tests.documents.reading import text_of
from tests.offices import day

FIXTURES = Path(__file__).parents[1] / "fixtures"


class Left(NamedTuple):
    """What the office had still to do when its book was saved."""

    month: str
    invoices: int
    corrections: int


LEFT = {"format-1": Left("2026-11", 42, 0), "format-2": Left("2026-12", 43, 9)}


@pytest.fixture(params=sorted(path.name for path in FIXTURES.glob("format-*")))
def folder(request):
    return FIXTURES / request.param


@pytest.fixture
def released(folder, tmp_path):
    with open_book(shutil.copy(folder / "sample.kenshin", tmp_path / "sample.kenshin")) as book:
        yield book


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_it_exports_what_it_exported_then(released, folder):
    for kind in {"invoices", "balances", *(path.stem for path in folder.glob("*.csv"))}:
        then = rows_of((folder / f"{kind}.csv").read_text(encoding="utf-8-sig"))
        now = rows_of(export_text(released, kind))
        assert [{column: row[column] for column in then[0]} for row in now] == then


def test_every_row_is_read_and_its_ledger_checks_out(released):
    for table in vars(released).values():
        if isinstance(table, Table):
            assert len(table.where()) == table.count()
    assert check_book(released) == []


def test_its_invoices_print_and_price_the_same_and_billing_goes_on(released, folder, tmp_path):
    invoices = released.invoices.latest(20)
    write_invoices(released, [invoice.number for invoice in invoices], tmp_path / "again.pdf")
    printed = text_of(tmp_path / "again.pdf")
    assert [invoice for invoice in invoices if f"{invoice.total:,}円" not in printed] == []
    with released.transaction():
        recheck(released, dict.fromkeys(released.contracts.by_key(), Month("2025-01")))
    assert released.rechecks.count() > 50
    left = LEFT[folder.name]
    assert len(find_corrections(released)) == left.corrections
    assert len(issue_month(released, Month(left.month), day(f"{left.month}-20")).invoices) == left.invoices


@pytest.mark.parametrize("folder", ["format-2"], indirect=True)
def test_its_corrections_and_joint_invoices_reprint_word_for_word(released, folder, tmp_path):
    write_invoices(released, [invoice.number for invoice in released.invoices.latest(20)], tmp_path / "a.pdf")
    then = (folder / "invoices.txt").read_text(encoding="utf-8")
    assert Counter(text_of(tmp_path / "a.pdf").split()) == Counter(then.split())


def test_its_schema_is_that_of_a_new_book(released, book):
    sql = "SELECT name, sql FROM sqlite_master ORDER BY name"
    assert released.connection.fetch(sql) == book.connection.fetch(sql)
