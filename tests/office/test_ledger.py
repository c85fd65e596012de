"""The ledger balances whatever is done to it, and tampering shows."""

import sqlite3
import tempfile
from contextlib import closing
from datetime import timedelta
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from kenshin.base.periods import Month
from kenshin.metering.evidence import Reading
from kenshin.office.arrears.notices import issue_notices
from kenshin.office.audit import check_book
from kenshin.office.billing.corrections import Remedy, correct
from kenshin.office.billing.invoices import invoices_in_force
from kenshin.office.books import create_book, open_book
from kenshin.office.ledger.payments import refund, reverse
from kenshin.office.readings.saving import save_readings
from kenshin.rating.bill import LineKind
from kenshin.receivables.entries import Channel
from kenshin.receivables.parties import Issuer
from tests.offices import OfficeScript
from tests.worked import bulk_bill


class Clerk(RuleBasedStateMachine):
    """Keeps its own count of indexes and cash, to hold the book against."""

    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.book = create_book(Path(self.folder.name) / "book.kenshin", Issuer("見本"))
        self.book.connection.fetch("PRAGMA synchronous = OFF")
        self.office = OfficeScript(self.book)
        self.office.building()
        self.office.contract()
        self.indexes, self.payments, self.refunded = [1000], [], 0
        self.issue(250)

    def teardown(self):
        self.book.close()
        self.folder.cleanup()

    def month(self, position=-1):
        return Month("2026-01").plus(position % len(self.indexes))

    @property
    def today(self):
        return self.month().day(28)

    def read(self, position):
        index = {"": Decimal(self.indexes[position])}
        save_readings(self.book, [Reading("M101", self.month(position).day(10), index)])

    @precondition(lambda self: self.month() < "2026-10")
    @rule(kwh=st.integers(100, 500))
    def issue(self, kwh):
        self.indexes.append(self.indexes[-1] + kwh)
        self.read(-1)
        self.office.issue(self.month())

    @rule(amount=st.integers(1, 30_000), days_ago=st.integers(0, 45))
    def pay(self, amount, days_ago):
        self.payments.append(self.office.pay(str(self.today - timedelta(days_ago)), amount))

    @precondition(lambda self: self.payments)
    @rule(which=st.integers(0, 99))
    def reverse(self, which):
        reverse(self.book, self.payments.pop(which % len(self.payments)).id, self.today, "誤り")

    @rule(
        which=st.integers(0, 99), by=st.integers(-40, 40), how=st.sampled_from([Remedy.REISSUE, Remedy.CARRY])
    )
    def correct(self, which, by, how):
        position = 1 + which % (len(self.indexes) - 1)
        moved = [index + by * (n == position) for n, index in enumerate(self.indexes)]
        if moved == sorted(set(moved)):
            self.indexes = moved
            self.read(position)
            correct(self.book, ["101"], how, "指針の誤り", self.today)

    @precondition(lambda self: self.office.account().credit)
    @rule(part=st.integers(1, 4))
    def refund(self, part):
        amount = max(1, self.office.account().credit // part)
        refund(self.book, "101", self.today, amount, Channel.CASH)
        self.refunded += amount

    @rule()
    def send_notices(self):
        issue_notices(self.book, self.today)

    @invariant()
    def balances(self):
        assert check_book(self.book) == []
        invoices = list(self.book.invoice_papers.each(i.number for i in invoices_in_force(self.book)))
        received = -sum(payment.amount for payment in self.payments)
        assert self.office.account().balance == sum(i.total for i in invoices) - received + self.refunded

        # Less interest and fees, and with what waits for the next invoice, each kWh is billed once.
        billed = sum(i.total - i.sum_of(LineKind.INTEREST, LineKind.FEE) for i in invoices)
        waiting = sum(e.amount for e in self.book.extras.where(invoice=None) if e.kind is not LineKind.FEE)
        usages = (after - before for before, after in pairwise(self.indexes))
        assert billed + waiting == sum(map(bulk_bill, usages))


TestClerk = Clerk.TestCase
TestClerk.settings = settings(max_examples=12, stateful_step_count=25)


@pytest.mark.parametrize(
    ("table", "sql"),
    [
        ("entries", "UPDATE entries SET amount = amount + 1 WHERE id = 100"),
        ("entries", "UPDATE entries SET day = '2026-01-01' WHERE id = 100"),
        ("entries", "DELETE FROM entries WHERE id = 100"),
        ("entries", "DELETE FROM entries WHERE id = (SELECT max(id) FROM entries)"),
        ("invoices", "UPDATE invoices SET total = total - 1 WHERE number = 7"),
        ("invoices", "UPDATE invoices SET due = '2030-01-01' WHERE number = 7"),
        (
            "invoice_papers",
            "UPDATE invoice_papers SET paper = (SELECT paper FROM invoice_papers WHERE number = 8) WHERE "
            "number = 7",
        ),
        ("sales", "UPDATE sales SET tax = tax + 1 WHERE invoice = 7"),
        ("lines", "UPDATE lines SET sen = sen + 1 WHERE invoice = 7 AND position = 0"),
        ("lines", "DELETE FROM lines WHERE invoice = 7"),
        ("readings", "UPDATE readings SET dials = replace(dials, '1', '3')"),
        (None, "DROP TRIGGER terms_versions_no_delete"),
        (None, "DROP TRIGGER entries_no_update"),
    ],
)
def test_check_notices_a_tampered_book(sample, table, sql):
    sample.close()
    with closing(sqlite3.connect(sample.path, isolation_level=None)) as connection:
        query = "SELECT name, sql FROM sqlite_master WHERE type = 'trigger' AND tbl_name = ?"
        triggers = connection.execute(query, [table]).fetchall()
        dropped = "".join(f"DROP TRIGGER {name};" for name, _sql in triggers)
        connection.executescript(f"{dropped} {sql}; {';'.join(text for _name, text in triggers)}")
    with open_book(sample.path, write=False) as book:
        assert "バックアップから復元" in check_book(book)[0].message
