"""Drafts, issuing, and the invoice's own lines and dates."""

import sqlite3
from contextlib import closing

import pytest

from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.base.progress import Cancelled
from kenshin.office.billing.invoices import write_each_invoice, write_invoices
from kenshin.office.billing.issuing import issue_month
from kenshin.office.extras import NEW, remove_extra, save_extras, save_override
from kenshin.rating.bill import TaxClass
from kenshin.records.billing import Extra, Override
from tests.offices import day
from tests.worked import amounts, bulk_bill

FEBRUARY = Month("2026-02")


@pytest.fixture
def home(office):
    office.building()
    office.contract()
    for month in (2, 3, 4):
        office.read(f"2026-{month:02}-10", 1000 + 200 * (month - 1))
    return office


def extra(amount, **fields):
    return Extra(id=NEW, contract="101", label="鍵の交換", amount=amount, reason="依頼による", **fields)


def test_a_blocked_contract_holds_up_no_other_and_nobody_is_billed_twice(home):
    home.contract("102")
    first = issue_month(home.book, FEBRUARY, day("2026-02-15"))
    assert [invoice.customer for invoice in first.invoices] == ["101"]
    assert [draft.problems[0].field for draft in first.blocked] == ["no_reading"]
    home.read("2026-02-10", 1100, "M102")
    for expected in ([(2, "102")], []):
        again = issue_month(home.book, FEBRUARY, day("2026-02-16"))
        assert [(invoice.number, invoice.customer) for invoice in again.invoices] == expected


def test_a_cancelled_run_leaves_nothing(home):
    def stop(done, total):
        raise Cancelled

    with pytest.raises(Cancelled):
        issue_month(home.book, FEBRUARY, day("2026-02-15"), progress=stop)
    assert (home.book.invoices.count(), home.account().balance) == (0, 0)


@pytest.mark.parametrize(
    "sql",
    [
        "UPDATE invoices SET total = 1",
        "DELETE FROM invoice_papers",
        "UPDATE entries SET amount = 1",
        "DELETE FROM entries",
        "DELETE FROM changes",
        "UPDATE terms_versions SET version = '{}'",
    ],
)
def test_what_is_issued_cannot_be_changed_even_in_sql(home, sql):
    home.issue("2026-02")
    with closing(sqlite3.connect(home.book.path)) as connection, pytest.raises(sqlite3.IntegrityError):
        connection.execute(sql)


def test_a_reprint_is_the_same_paper_whatever_has_changed_since(home, tmp_path):
    home.issue("2026-02")
    write_invoices(home.book, [1], tmp_path / "first.pdf")
    home.edit(name="別の 名前", address="別の住所")
    home.read("2026-02-10", 1100)
    write_invoices(home.book, [1], tmp_path / "again.pdf")
    assert (tmp_path / "again.pdf").read_bytes() == (tmp_path / "first.pdf").read_bytes()


def test_a_name_cannot_lead_a_pdf_out_of_its_folder(home, tmp_path):
    home.edit(name='../見本:<b>"R&D"')
    home.issue("2026-02")
    (path,) = write_each_invoice(home.book, [1], tmp_path / "out")
    assert path == tmp_path / "out" / "2026-02_101_.._見本__b__R&D__000001.pdf"
    assert path.read_bytes().startswith(b"%PDF")


def test_a_one_off_line_is_billed_once_and_a_recurring_one_for_its_months(home):
    save_extras(
        home.book, extra(3300), extra(500, tax_class=TaxClass.OUTSIDE, recurring=True, last=Month("2026-03"))
    )
    february, march, april = (home.issue(month) for month in ("2026-02", "2026-03", "2026-04"))
    assert [i.total - bulk_bill(200) for i in (february, march, april)] == [3800, 500, 0]
    assert february.tax == (bulk_bill(200) + 3300) * 10 // 110
    with pytest.raises(Refused, match="発行済み"):
        remove_extra(home.book, home.book.extras.get(1))


def test_contracts_paid_together_share_an_invoice_its_fees_and_its_tax(home):
    home.edit(debit_discount=True, paper_invoice=True)
    home.contract(支払方法="口座振替")
    home.contract("102", 請求先="101", 支払方法="口座振替", 口座振替割引="あり")
    assert not home.drafts("2026-02")[0].ready
    home.read("2026-02-10", 1105, "M102")
    invoice = home.issue("2026-02")
    total = bulk_bill(200) + bulk_bill(105) - 55 + 110
    assert (invoice.total, invoice.tax, len(invoice.bills)) == (total, total * 10 // 110, 2)
    home.pay("2026-03-01", total, "102")
    assert (home.account().balance, home.account("102").balance) == (0, 0)


def test_contracts_paid_together_take_the_latest_due_date(home):
    home.building("tokyo-2023", 建物コード="B")
    home.contract("102", 建物コード="B", 請求先="101")
    home.read("2026-02-10", 1100, "M102")
    # The 27th of March under the bulk terms; 30 days after 28 February under the others.
    assert home.draft("2026-02").due == day("2026-03-30")


def test_a_due_date_before_the_invoice_date_blocks_until_the_clerk_sets_one(home):
    with pytest.raises(Refused, match="支払期日（2026/03/27）が請求日"):
        home.draft("2026-02", "2026-04-01")
    save_override(home.book, Override("101", FEBRUARY, "請求の遅れ", due=day("2026-04-30")))
    assert home.issue("2026-02", "2026-04-01").due == day("2026-04-30")


def test_a_fee_can_be_waived_with_a_reason(home):
    home.contract(支払方法="払込", 紙の請求書="あり")
    with pytest.raises(Refused, match="理由"):
        save_override(home.book, Override("101", FEBRUARY, " ", waived_fees=("払込手数料",)))
    save_override(home.book, Override("101", FEBRUARY, "手続きの遅れ", waived_fees=("払込手数料",)))
    assert amounts(home.draft("2026-02"), "fee") == [110]


def test_a_bill_collected_with_gas_is_due_30_days_after_the_gas_reading(office):
    office.building("chubu-2025")
    office.contract(契約種別="おうちプラン1")
    office.read("2026-02-10", 1200)
    save_override(office.book, Override("101", FEBRUARY, "ガスと合算", gas_reading=day("2026-03-16")))
    assert office.draft("2026-02").due == day("2026-04-15")


@pytest.mark.parametrize(("waits", "due"), [(True, "2026-04-27"), (False, "2026-03-27")])
def test_a_small_debit_waits_for_next_month_unless_the_customer_opts_out(office, waits, due):
    office.building(office.own_terms("bulk-tokyo-2025", due={"small_debit_waits_below": 1000}))
    office.contract(支払方法="口座振替")
    office.edit(small_debit_waits=waits)
    office.read("2026-02-10", 1001)
    assert office.draft("2026-02").due == day(due)


def test_the_earlier_balance_stands_beside_the_amount(home):
    home.issue("2026-02")
    home.pay("2026-03-01", 1000)
    march = home.issue("2026-03")
    assert (march.standing.previous, march.standing.received) == (bulk_bill(200), 1000)
    assert (march.total, march.total_owed) == (bulk_bill(200), 2 * bulk_bill(200) - 1000)
    assert march.history == {"2026-02": 200, "2026-03": 200}
