"""The ledger balances whatever is done to it."""

import tempfile
from datetime import timedelta
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from kenshin.base.periods import Month
from kenshin.metering.evidence import Reading
from kenshin.office.arrears.notices import issue_notices
from kenshin.office.audit import check_book
from kenshin.office.billing.invoices import invoices_in_force
from kenshin.office.billing.remedies import correct
from kenshin.office.books import create_book
from kenshin.office.ledger.payments import refund, reverse
from kenshin.office.readings.saving import save_readings
from kenshin.rating.bill import LineKind
from kenshin.receivables.differences import Remedy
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
