"""Whatever goes wrong and however it is put right, the book comes to what the true facts give.

KENSHIN_EXAMPLES=500 runs it for longer, and `--hypothesis-seed` then takes other paths.
"""

import os
import sys
import tempfile
from collections import Counter
from datetime import timedelta
from decimal import Decimal
from pathlib import Path

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)
from msgspec.structs import replace

from kenshin.base.periods import DAY, Month
from kenshin.base.problems import Refused
from kenshin.formats.journals import PostingKind
from kenshin.metering.evidence import Reading, Ruling
from kenshin.metering.usage import Basis
from kenshin.office.arrears.notices import issue_notices
from kenshin.office.audit import check_book
from kenshin.office.billing.cancelling import cancel_invoice, reissue_invoice
from kenshin.office.billing.corrections import find_corrections
from kenshin.office.billing.drafts import contracts_to_bill
from kenshin.office.billing.invoices import invoices_in_force
from kenshin.office.billing.issuing import issue_month
from kenshin.office.billing.remedies import correct
from kenshin.office.books import open_book
from kenshin.office.extras import NEW
from kenshin.office.ledger.giving_up import forgive
from kenshin.office.ledger.payments import refund
from kenshin.office.monthly_lines import save_lines
from kenshin.office.readings.saving import save_readings, save_ruling
from kenshin.office.reports.journal import postings
from kenshin.office.reports.scope import Scope
from kenshin.office.shared_meters.common_areas import save_common_areas
from kenshin.office.shared_meters.master import save_master_bill
from kenshin.office.terms.prices import save_prices
from kenshin.rating.bill import LineKind
from kenshin.receivables.differences import Remedies, Remedy
from kenshin.receivables.entries import Channel, EntryKind
from kenshin.records.billing import REBILLING, Extra
from kenshin.records.shared_meters import CommonAreas, MasterBill, Split
from tests.office.test_water import WATER
from tests.offices import OfficeScript, copy_book

FIRST, LAST = Month("2026-02"), Month("2026-08")
PUNCTUAL, JOINER, SLIP, DEBTOR, COMMON = NUMBERS = ("101", "102", "103", "104", "900")
NEWCOMER = "203"
JOINT_WATER, ONLY_WATER, COMMON_WATER = WATERS = ("104W", "105", "901")
"""These are read in even months."""
HOUSEHOLD = {number: number for number in (*NUMBERS, *WATERS, NEWCOMER)} | {
    JOINER: DEBTOR,
    JOINT_WATER: DEBTOR,
}
TO_RECEIVABLE = {PostingKind.SALE, PostingKind.INTEREST, PostingKind.OTHER_INCOME, PostingKind.REFUND}

some = st.integers(0, 99)


def read(book, number, day, index):
    save_readings(book, [Reading(f"M{number}", day, {"": Decimal(index)})])


def charges(book):
    """By household: what is billed or waits, without what lateness costs; its levy; and its tax."""
    found = {name: Counter() for name in ("amount", "levy", "tax", "papers")}
    for invoice in invoices_in_force(book):
        figures = (invoice.total - invoice.interest, invoice.levy, invoice.tax, 1)
        for counter, figure in zip(found.values(), figures, strict=True):
            counter[HOUSEHOLD[invoice.customer]] += figure
    for line in (line for line in book.extras.where(recurring=False) if not line.is_held):
        amount = line.amount * ((line.invoice is None) - line.source.startswith(REBILLING))
        figures = (amount, amount * (line.kind is LineKind.LEVY), Decimal(amount) / 11, 0)
        for counter, figure in zip(found.values(), figures, strict=True):
            counter[HOUSEHOLD[line.contract]] += figure
    return found


class Clerk(RuleBasedStateMachine):
    """Each change is a fact that had been entered wrongly. A fresh book gets them right from the start."""

    template = None

    def __init__(self):
        super().__init__()
        self.folder, self.copies = tempfile.TemporaryDirectory(), 0
        self.book = self.blank()
        self.office = OfficeScript(self.book)
        self.month, self.today, self.areas = FIRST.plus(-1), FIRST.day(1), None
        self.indexes = {number: {self.month: 1000} for number in NUMBERS}
        self.water = {number: {} for number in WATERS}
        self.fuel, self.master, self.parking, self.end = {}, {}, {}, None
        self.is_relet, self.estimated = False, set()
        self.money, self.forgiven = Counter(), {name: Counter() for name in ("amount", "levy", "tax")}
        self.settled = self.month
        """Up to here differences were forgiven. Those facts then stay, so that this count stays simple."""

    def blank(self):
        self.copies += 1
        book = open_book(copy_book(self.template, Path(self.folder.name) / f"{self.copies}.kenshin"))
        book.today = lambda: LAST.plus(9).day(1)
        book.connection.fetch("PRAGMA synchronous = OFF")
        return book

    def teardown(self):
        try:
            if self.month >= FIRST and sys.exception() is None:
                self.decide(Remedy.CARRY, Remedy.CARRY)
                assert check_book(self.book) == []
        finally:
            self.book.close()
            self.folder.cleanup()

    def open_month(self, which):
        months = self.settled.plus(1).through(self.month)
        return months[which % len(months)]

    def has_open_month(self):
        return self.settled < self.month

    def enter(self, book, month):
        for number in NUMBERS:
            if number == DEBTOR and month in self.estimated:
                save_ruling(book, Ruling(number, month, Basis.ESTIMATED, {"": Decimal(222)}, "不在"))
            elif not (number == SLIP and self.end and self.end[0] < month.day(10) and not self.is_relet):
                read(book, number, month.day(10), self.indexes[number][month])
        for number, own in self.water.items():
            if month in own:
                read(book, number, month.day(10), own[month])
        self.enter_prices(book, month)

    def enter_prices(self, book, month):
        entered = book.prices.get("bulk-tokyo-2025", month)
        save_prices(book, replace(entered, fuel_unit=Decimal(self.fuel[month])))
        save_master_bill(book, MasterBill("A", month, Decimal(3000), self.master[month]))

    def enter_end(self, book):
        OfficeScript(book).edit(SLIP, end=self.end[0])
        read(book, SLIP, *self.end)
        if self.is_relet:
            room = {"部屋番号": SLIP, "計器番号": f"M{SLIP}", "開始日": self.end[0], "開始指針": self.end[1]}
            OfficeScript(book).contract(NEWCOMER, 前回検針日="", **room)

    def enter_parking(self, book, number, month):
        """A line for each month, so that one month can be wrong alone."""
        new = Extra(
            id=NEW, contract=number, label="駐車場", amount=0, recurring=True, first=month, last=month
        )
        (line,) = book.extras.where(contract=number, recurring=True, first=month) or [new]
        save_lines(book, replace(line, amount=self.parking[number, month]))

    def bill_again(self):
        for month in FIRST.through(self.month):
            if contracts_to_bill(self.book, month):
                assert not issue_month(self.book, month, self.today).blocked

    def fresh_charges(self):
        with self.blank() as book, book.transaction():
            if self.areas:
                save_common_areas(book, self.areas)
            if self.end:
                self.enter_end(book)
            for month in FIRST.through(self.month):
                self.enter(book, month)
            for number, month in self.parking:
                self.enter_parking(book, number, month)
            # A misread index that was left is made up for by the next period, so it counts as read.
            save_readings(book, [k.applied_to(book.readings.get(k.meter, k.day)) for k in self.kept()])
            for month in FIRST.through(self.month):
                assert not issue_month(book, month, month.day(15)).blocked
            if self.estimated:  # settling an estimate changes that month's shares in any book
                correct(
                    book, NUMBERS + WATERS + (NEWCOMER,) * self.is_relet, Remedy.CARRY, "精算", self.today
                )
            return charges(book)

    def kept(self):
        return self.book.kept_indexes.where()

    def pass_time(self, day):
        for debt in self.office.account(PUNCTUAL).debts:
            if debt.due < day:
                self.receive(PUNCTUAL, debt.due, debt.unpaid)
        self.today = day

    def receive(self, number, day, amount):
        self.office.pay(str(day), amount, number)
        self.money[HOUSEHOLD[number]] += amount

    @initialize(split=st.sampled_from([None, Split.EQUAL, Split.USAGE]), remainder=st.booleans())
    def set_up(self, split, remainder):
        if split:
            self.areas = CommonAreas(
                building="A", first=FIRST, contracts=(COMMON, COMMON_WATER), remainder=remainder, split=split
            )
            save_common_areas(self.book, self.areas)
        self.next_month(250, is_absent=False)
        self.next_month(290, is_absent=False)

    @precondition(lambda self: self.month < LAST)
    @rule(kwh=st.integers(200, 400), is_absent=st.sampled_from([False, False, True]))
    def next_month(self, kwh, is_absent):
        before, self.month = self.month, self.month.plus(1)
        if is_absent:
            self.estimated.add(self.month)
        self.pass_time(max(self.today, self.month.day(15)))
        for position, number in enumerate(NUMBERS):
            self.indexes[number][self.month] = self.indexes[number][before] + kwh + 7 * position
        for own in self.water.values() if self.month in FIRST.through(LAST)[::2] else ():
            own[self.month] = max(own.values(), default=1000) + kwh // 7
        self.fuel[self.month], self.master[self.month] = 0, 100_000
        with self.book.transaction():
            self.enter(self.book, self.month)
            for position, number in enumerate((JOINER, SLIP, DEBTOR, JOINT_WATER) if kwh % 4 else (), 1):
                self.parking[number, self.month] = 1100 * min(position, 1 + kwh % 3)
                self.enter_parking(self.book, number, self.month)
            self.bill_again()

    @rule(days=st.integers(1, 14))
    def wait(self, days):
        self.pass_time(min(self.today + timedelta(days), self.month.plus(1).day(15)))

    @precondition(has_open_month)
    @rule(number=st.sampled_from(NUMBERS), which=some, by=st.integers(-90, 90))
    def find_a_misreading(self, number, which, by):
        month, own = self.open_month(which), self.indexes[number]
        moved = [index + by * (each == month) for each, index in own.items()]
        was_read = not (number == SLIP and self.end) and not (number == DEBTOR and month in self.estimated)
        if was_read and moved == sorted(set(moved)):
            own[month] += by
            read(self.book, number, month.day(10), own[month])

    @precondition(has_open_month)
    @rule(which=some, fuel=st.integers(-9, 9), master=st.integers(80_000, 120_000))
    def find_wrong_prices(self, which, fuel, master):
        month = self.open_month(which)
        self.fuel[month], self.master[month] = fuel, master
        self.enter_prices(self.book, month)

    @precondition(has_open_month)
    @rule(
        number=st.sampled_from([PUNCTUAL, JOINER, SLIP, DEBTOR, JOINT_WATER]),
        which=some,
        times=st.integers(1, 4),
    )
    def find_wrong_parking(self, number, which, times):
        month = self.open_month(which)
        self.parking[number, month] = 1100 * times
        self.enter_parking(self.book, number, month)

    @precondition(has_open_month)
    @rule(number=st.sampled_from(WATERS), which=some, by=st.integers(-9, 9))
    def find_misread_water(self, number, which, by):
        month, own = self.open_month(which), self.water[number]
        moved = [index + by * (each == month) for each, index in own.items()]
        if month in own and [1000, *moved] == sorted({1000, *moved}):
            own[month] += by
            read(self.book, number, month.day(10), own[month])

    @precondition(lambda self: self.has_open_month() and not self.end)
    @rule(which=some, is_relet=st.booleans())
    def hear_late_of_a_move(self, which, is_relet):
        month = self.open_month(which).plus(-1)
        if not self.kept():
            self.end = (month.day(25), self.indexes[SLIP][month] + 1)
            # An older first bill would be past its due date, which the clerk must then set.
            self.is_relet = is_relet and month.plus(1) == self.month
            self.enter_end(self.book)
            if self.is_relet:
                self.bill_again()

    @precondition(lambda self: self.end and self.settled <= Month.of(self.end[0]))
    @rule(used=st.integers(1, 9))
    def find_a_wrong_final_index(self, used):
        month = Month.of(self.end[0])
        index = min(self.indexes[SLIP][month] + used, self.indexes[SLIP][month.plus(1)])
        self.end = (self.end[0], index)
        read(self.book, SLIP, *self.end)

    @rule()
    def send_notices(self):
        assert PUNCTUAL not in {notice.customer for notice in issue_notices(self.book, self.today)}

    @rule(payer=st.sampled_from([DEBTOR, None]))
    def change_the_payer(self, payer):
        self.office.edit(JOINER, payer=payer)

    @rule(over=st.sampled_from(Remedy), under=st.sampled_from(Remedy))
    def decide(self, over, under):
        if self.month in self.estimated:  # its figures are still to change
            over, under = (Remedy.CARRY if remedy is Remedy.LEAVE else remedy for remedy in (over, under))
        with self.book.transaction():
            self.bill_again()
            before = charges(self.book)
            waiting = [correction.customer.number for correction in find_corrections(self.book)]
            correct(self.book, waiting, Remedies(over, under), "誤り", self.today)
            if self.areas and self.kept():  # an index that stays as printed moves the others' shares again
                others = [correction.customer.number for correction in find_corrections(self.book)]
                assert not set(others) & set(waiting)
                correct(self.book, others, Remedies(over, under), "誤り", self.today)
        assert find_corrections(self.book) == []
        now, fresh = charges(self.book), self.fresh_charges()
        if Remedy.LEAVE in (over, under) and waiting:
            self.settled = self.month
            for household in HOUSEHOLD.values():
                change = now["amount"][household] - before["amount"][household]
                if household == ONLY_WATER:  # a share that no invoice has carried yet is simply renewed
                    change = 0
                assert change <= 0 or under is not Remedy.LEAVE
                assert change >= 0 or over is not Remedy.LEAVE
                for name, counter in self.forgiven.items():
                    counter[household] = fresh[name][household] - now[name][household]
        for household in HOUSEHOLD.values():
            gap = {
                n: fresh[n][household] - now[n][household] - c[household] for n, c in self.forgiven.items()
            }
            assert (gap["amount"], gap["levy"]) == (0, 0), household
            assert abs(gap["tax"]) <= now["papers"][household] + fresh["papers"][household]
        if self.areas:
            assert now["amount"][COMMON] == now["amount"][COMMON_WATER] == 0, "the shares take all"
        if self.areas and self.settled < FIRST and not (self.areas.remainder and self.estimated):
            in_force = [None, *(invoice.number for invoice in invoices_in_force(self.book))]
            shares = (e for e in self.book.extras.where(kind=LineKind.COMMON_AREA) if e.invoice in in_force)
            assert sum(share.amount for share in shares) == sum(
                map(self.remainder, FIRST.through(self.month))
            )

    def remainder(self, month):
        """What the rest of the master meter cost, on the true indexes."""
        if not self.areas.remainder:
            return 0
        used = {number: own[month] - own[month.plus(-1)] for number, own in self.indexes.items()}
        if self.end and not self.is_relet and self.end[0] < month.day(10):
            used[SLIP] = max(0, self.end[1] - self.indexes[SLIP][month.plus(-1)])
        return self.master[month] * (3000 - sum(used.values())) // 3000

    @rule(which=some, at_once=st.booleans())
    def cancel(self, which, at_once):
        invoices = [
            invoice
            for invoice in invoices_in_force(self.book)
            if invoice.month > self.settled or not self.kept()
        ]
        # Cancelling the invoice of a void month takes back what was left of it.
        invoices = [i for i in invoices if not (i.customer == SLIP and self.end and self.settled >= FIRST)]
        if invoices:
            with self.book.transaction():
                cancel_invoice(self.book, invoices[which % len(invoices)].number, "誤り", self.today)
                if at_once:
                    self.bill_again()

    @rule(which=some)
    def readdress(self, which):
        invoices = invoices_in_force(self.book)
        reissue_invoice(self.book, invoices[which % len(invoices)].number, "宛名", self.today)

    @rule(number=st.sampled_from([JOINER, SLIP, DEBTOR]), amount=st.integers(1, 30_000))
    def pay(self, number, amount):
        self.receive(number, self.today, amount)

    @rule(number=st.sampled_from([SLIP, DEBTOR]), part=st.integers(1, 3))
    def write_off(self, number, part):
        if (amount := self.office.account(number).balance // part) > 0:
            try:
                forgive(self.book, number, self.today, amount, EntryKind.WRITE_OFF, "回収不能")
            except Refused as refusal:
                assert "減額" in str(refusal)  # noqa: PT017

    @rule(number=st.sampled_from(NUMBERS))
    def give_back(self, number):
        if self.office.account(number).credit:
            self.money[HOUSEHOLD[number]] -= refund(self.book, number, self.today, None, Channel.CASH).amount

    @invariant()
    def a_punctual_customer_is_never_late(self):
        account = self.office.account(PUNCTUAL)
        assert (account.overdue(self.today), account.accrued) == ([], ())

    @invariant()
    def only_money_becomes_a_prepayment(self):
        lines = self.book.extras.where(contract=SLIP, invoice=None, recurring=False)
        waiting = sum(line.amount for line in lines if not line.is_held)
        assert -self.office.account(SLIP).balance - max(0, waiting) <= max(0, self.money[SLIP])

    @invariant()
    def the_journal_comes_to_the_balances(self):
        journal = postings(self.book, Scope(FIRST, Month.of(self.today + DAY)))
        receivable = sum(p.amount if p.kind in TO_RECEIVABLE else -p.amount for p in journal)
        assert receivable == sum(account.balance for account in self.book.accounts.where())


def test_any_mistakes_and_remedies_come_to_what_a_fresh_book_bills(office, monkeypatch):
    office.building()
    for number in NUMBERS:
        office.contract(number, **({"支払方法": "払込"} if number == SLIP else {}))
    for number in WATERS:
        office.contract(number, **(WATER | dict.fromkeys(("部屋番号", "請求先"), HOUSEHOLD[number])))
    office.book.close()
    monkeypatch.setattr(Clerk, "template", office.book.path)
    examples = int(os.environ.get("KENSHIN_EXAMPLES", "6"))
    quick = settings(
        max_examples=examples,
        derandomize="KENSHIN_EXAMPLES" not in os.environ,
        stateful_step_count=25,
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate],
    )
    run_state_machine_as_test(Clerk, settings=quick)
