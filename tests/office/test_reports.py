"""The totals for the accountant, on a ledger with one of everything."""

import csv
import io
from collections import Counter

import pytest

from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.formats.journals import Product
from kenshin.office.billing.cancelling import cancel_invoice
from kenshin.office.ledger import deposits, payments
from kenshin.office.reports.journal import JournalChoices, export_journal, save_journal_choices
from kenshin.office.reports.roll_forward import by_customer, by_month, whole_period
from kenshin.office.reports.scope import Scope, checked_scope, fiscal_year_of, year_until
from kenshin.office.reports.statement import statement_report
from kenshin.office.reports.summary import Grouping, summarise
from kenshin.office.reports.tax import TaxHeading, tax_by_month, tax_by_rate
from kenshin.receivables.entries import Channel, EntryKind
from tests.offices import TODAY, day
from tests.worked import bulk_bill

FEB, MAR, APR = Month("2026-02").through(Month("2026-04"))
SPRING = Scope(FEB, APR)
SMALL, LARGE = bulk_bill(100), bulk_bill(300)


@pytest.fixture
def ledger(office):
    book = office.book
    office.building()
    office.building(建物コード="B", 建物名="見本コーポ")
    office.contract("101")
    office.contract("201", 建物コード="B")
    office.read("2026-02-10", 1100)
    office.read("2026-02-10", 1300, "M201")
    office.issue(FEB)
    office.pay("2026-02-20", SMALL + 500)
    mistake = office.pay("2026-02-25", 7000, "201")

    payments.refund(book, "101", day("2026-03-02"), 500, Channel.CASH)
    payments.reverse(book, mistake.id, day("2026-03-03"), "別の方の入金")
    deposits.take_deposit(book, "201", day("2026-03-04"), 3000, LARGE, Channel.TRANSFER)
    office.read("2026-03-10", 1200)
    office.read("2026-03-10", 1600, "M201")
    march = office.issue(MAR)

    cancel_invoice(book, march.number, "誤検針", day("2026-04-01"))
    deposits.set_off(book, "201", day("2026-04-02"), 3000)
    payments.forgive(book, "201", day("2026-04-03"), 1100, EntryKind.WRITE_OFF, "回収不能")
    payments.forgive(book, "201", day("2026-04-04"), 220, EntryKind.DISCOUNT, "お詫び")
    return book


OWED = 2 * LARGE - 3000 - 1100 - 220


def figures(row):
    return row.opening, row.billed, row.received, row.adjusted, row.closing


def test_receivables_roll_forward_from_month_to_month(ledger):
    february = LARGE - 7500
    march = 2 * LARGE + SMALL
    assert list(map(figures, by_month(ledger, SPRING))) == [
        (0, SMALL + LARGE, SMALL + 7500, 0, february),
        (february, SMALL + LARGE, -7000, 500, march),
        (march, -SMALL, 0, -4320, OWED),
    ]
    assert figures(whole_period(by_month(ledger, Scope(MAR, APR)))) == (february, LARGE, -7000, -3820, OWED)


def test_receivables_by_customer_and_building(ledger):
    rows = by_customer(ledger, Scope(MAR, APR))
    assert [(row.name[:3], *figures(row)) for row in rows] == [
        ("101", -500, 0, 0, 500, 0),
        ("201", LARGE - 7000, LARGE, -7000, -4320, OWED),
    ]
    assert [row.closing for row in by_month(ledger, Scope(FEB, APR, "A"))] == [-500, SMALL, 0]
    assert by_customer(ledger, Scope(APR.plus(1), APR.plus(1), "A")) == []


def test_billed_received_and_owed_leave_out_what_is_cancelled(ledger):
    summary = summarise(ledger, SPRING)
    shown = {
        by: [(g.name, g.count, *g.usage.values(), g.billed, g.owed) for g in summary.groups[by]]
        for by in Grouping
    }
    assert shown == {
        Grouping.MONTH: [(FEB, 2, 400, SMALL + LARGE, LARGE - 4320), (MAR, 1, 300, LARGE, LARGE)],
        Grouping.BUILDING: [("見本ハイツ", 1, 100, SMALL, 0), ("見本コーポ", 2, 600, 2 * LARGE, OWED)],
        Grouping.PLAN: [("従量電灯B", 3, 700, SMALL + 2 * LARGE, OWED)],
    }
    assert summarise(ledger, Scope(FEB, FEB, "A")).total.received == SMALL


def test_tax_is_the_sum_of_what_invoices_printed(ledger):
    months = tax_by_month(ledger, SPRING)
    both = SMALL // 11 + LARGE // 11
    assert [(row.month, row.heading, row.percent, row.amount, row.tax) for row in months] == [
        (FEB, TaxHeading.SALES, 10, SMALL + LARGE, both),
        (MAR, TaxHeading.SALES, 10, SMALL + LARGE, both),
        (APR, TaxHeading.SALES, 10, -SMALL, -(SMALL // 11)),
        (APR, TaxHeading.DISCOUNTS, 10, -220, -20),
        (APR, TaxHeading.BAD_DEBTS, 10, -1100, -100),
    ]
    assert tax_by_rate(months)[0].tax == both + LARGE // 11


def account_balances(book, scope, path):
    """Debits less credits of each account, read from the exported file."""
    save_journal_choices(book, JournalChoices(Product.MONEY_FORWARD))
    export_journal(book, scope, path)
    sums = Counter()
    for row in csv.DictReader(io.StringIO(path.read_text("utf-8-sig"))):
        sums[row["借方勘定科目"]] += int(row["借方金額(円)"])
        sums[row["貸方勘定科目"]] -= int(row["貸方金額(円)"])
    return dict(sums)


def test_the_journal_posts_every_entry(ledger, tmp_path):
    assert account_balances(ledger, SPRING, tmp_path / "仕訳.csv") == {
        "売掛金": OWED,
        "売上高": -SMALL - 2 * LARGE,
        "普通預金": SMALL + 500 + 3000,
        "現金": -500,
        "預り保証金": 0,
        "貸倒損失": 1100,
        "売上値引高": 220,
    }
    april = account_balances(ledger, Scope(APR, APR), tmp_path / "仕訳.csv")
    assert (april["売上高"], april["売掛金"]) == (SMALL, -SMALL - 4320)


def test_the_reports_of_the_sample_office_agree_with_each_other(sample, tmp_path):
    now = Month.of(TODAY)
    scope = Scope(now.plus(-24), now)
    owed = sum(account.balance for account in sample.accounts.where())
    whole = whole_period(by_month(sample, scope))
    journal = account_balances(sample, scope, tmp_path / "仕訳.csv")
    assert (
        whole.closing == journal["売掛金"] == sum(row.closing for row in by_customer(sample, scope)) == owed
    )
    taxes = {row.heading: row.amount for row in tax_by_rate(tax_by_month(sample, scope))}
    assert whole.billed == summarise(sample, scope).total.billed == sum(taxes.values())
    assert taxes[TaxHeading.INTEREST] == -journal["雑収入"] > 0
    assert taxes[TaxHeading.UNTAXED] == -journal["共益費収入"] > 0


def test_a_statement_runs_from_the_balance_brought_forward(ledger):
    account, deposit = statement_report(ledger, "201", Scope(MAR, APR)).tables
    assert [row[-1] for row in account.rows] == [
        *(LARGE - 7000, LARGE, 2 * LARGE),
        *(2 * LARGE - 3000, OWED + 220, OWED),
    ]
    assert [row[-1] for row in deposit.rows] == [3000, 0]
    assert "回収不能" not in str(account.rows)


def test_periods():
    assert fiscal_year_of(MAR) == Scope(Month("2025-04"), MAR) == year_until(MAR)
    assert fiscal_year_of(APR).last == Month("2027-03")
    for first, last in (APR, MAR), (MAR.plus(-120), MAR):
        with pytest.raises(Refused):
            checked_scope(first, last)
