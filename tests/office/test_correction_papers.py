"""What follows a correction: its papers, its tax, its debit, and no alarm without one."""

from decimal import Decimal
from itertools import product

import pytest

from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.formats.journals import PostingKind
from kenshin.office.arrears.notices import draft_notices, issue_notices, write_notices
from kenshin.office.audit import check_book
from kenshin.office.billing.cancelling import cancel_month
from kenshin.office.billing.invoices import invoices_in_force, write_invoices
from kenshin.office.billing.remedies import correct
from kenshin.office.collection.debit_plan import plan_debits
from kenshin.office.extras import NEW, remove_extra, save_extras
from kenshin.office.ledger.decisions import write_decisions
from kenshin.office.ledger.giving_up import forgive
from kenshin.office.ledger.payments import reverse
from kenshin.office.reports.journal import postings
from kenshin.office.reports.scope import Scope
from kenshin.office.reports.tax import TaxHeading, tax_by_month, tax_by_rate
from kenshin.office.settings import save_issuer
from kenshin.office.settlements.moving_out import Departure, move_out
from kenshin.office.terms.prices import save_tax_rate
from kenshin.rating.bill import TaxClass
from kenshin.rating.prices import TaxRate
from kenshin.receivables.differences import Remedy
from kenshin.receivables.entries import EntryKind
from kenshin.receivables.parties import Issuer
from kenshin.records.billing import Extra
from tests.documents.reading import pages_of
from tests.office.test_water import WATER
from tests.offices import DEBIT, day
from tests.worked import bulk_bill

FEB = Month("2026-02")
YEAR = Scope(Month("2026-01"), Month("2026-12"))


@pytest.fixture
def home(office):
    office.building()
    office.contract()
    save_issuer(office.book, Issuer("みほん電力", "T7000012050002"))
    yield office
    assert check_book(office.book) == []


def billed(home, *kwh):
    """From February on."""
    for position in range(len(kwh)):
        home.read(f"{FEB.plus(position)}-10", 1000 + sum(kwh[: position + 1]))
        home.issue(FEB.plus(position))


def decide(home, remedy, on):
    return correct(home.book, ["101"], remedy, "指針の誤り", day(on))


def fuel(home, unit):
    home.load("prices", {"約款": "bulk-tokyo-2025", "請求月": FEB, "燃料費調整単価": unit})


def printed(home, write, items):
    write(home.book, items, path := home.book.path.with_suffix(".pdf"))
    return ["".join(page.split()) for page in pages_of(path)]


def given_up(home):
    rows = tax_by_rate(tax_by_month(home.book, YEAR))
    return {row.percent: (row.amount, row.tax) for row in rows if row.heading is TaxHeading.BAD_DEBTS}


@pytest.mark.parametrize(("first", "second"), list(product([*Remedy, "cancel"], repeat=2)))
def test_any_two_remedies_charge_each_difference_once(home, first, second):
    billed(home, 200)
    home.pay("2026-02-20", 5000)
    for month, remedy, unit in ((FEB.plus(1), first, 5), (FEB.plus(2), second, 8)):
        fuel(home, unit)
        if remedy == "cancel":
            cancel_month(home.book, "101", FEB, "単価の誤り", month.day(1))
            home.issue(FEB, f"{month}-02")
        else:
            decide(home, remedy, f"{month}-01")
        home.read(f"{month}-10", 1200 + 200 * month.since(FEB))
        home.issue(month)
    charged = 1000 * (first != Remedy.LEAVE) + 600 * (second != Remedy.LEAVE)
    assert home.account().balance == 3 * bulk_bill(200) + charged - 5000


def test_each_paper_of_a_batch_says_what_is_left_of_it_and_what_is_owed_in_all(home):
    billed(home, 400, 200)
    home.pay("2026-03-01", bulk_bill(400))
    home.read("2026-02-10", 1300)
    february, march = printed(
        home, write_invoices, [i.number for i in decide(home, Remedy.REISSUE, "2026-04-01")]
    )
    back, increase = bulk_bill(400) - bulk_bill(300), bulk_bill(300) - bulk_bill(200)
    first = bulk_bill(200) - back
    assert f"{bulk_bill(400):,}円{bulk_bill(300):,}円{bulk_bill(400):,}円{back:,}円" in february
    assert f"4月27日までに{first:,}円、2026年5月27日までに{increase:,}円" in march
    owed = f"お支払い残高の合計{home.account().balance:,}円"
    assert (owed in february, owed in march) == (True, True)
    assert home.book.invoice_papers.get(4).history == {FEB: 300, FEB.plus(1): 300}


@pytest.mark.parametrize(("kwh", "pages"), [(250, 1), (200, 2)])
@pytest.mark.parametrize("remedy", [Remedy.REISSUE, Remedy.CARRY, "cancel"])
def test_a_reduction_of_ten_thousand_yen_comes_with_a_return_invoice(home, remedy, kwh, pages):
    billed(home, 470)
    home.read("2026-02-10", 1000 + kwh)
    if remedy == "cancel":
        cancel_month(home.book, "101", FEB, "指針の誤り", day("2026-03-01"))
        home.issue(FEB, "2026-03-01")
    else:
        decide(home, remedy, "2026-03-01")
    letter, *returned = printed(home, write_decisions, home.book.decisions.where())
    less = bulk_bill(470) - bulk_bill(kwh)
    assert (f"{bulk_bill(470):,}円{bulk_bill(kwh):,}円" in letter, 1 + len(returned)) == (True, pages)
    for page in returned:
        facts = (
            "適格返還請求書",
            "T7000012050002",
            "2026年3月1日",
            "2026年1月10日",
            f"10%対象{less:,}円{less // 11:,}円",
            "重ねて計上しないで",
        )
        assert [fact for fact in facts if fact not in page] == []


def test_so_does_a_large_discount_but_no_write_off(home):
    billed(home, 600)
    forgive(home.book, "101", day("2026-03-01"), 10_000, EntryKind.WRITE_OFF, "回収不能")
    forgive(home.book, "101", day("2026-03-01"), 11_000, EntryKind.DISCOUNT, "漏電のため")
    (page,) = printed(home, write_decisions, home.book.decisions.where())
    assert ("10%対象11,000円1,000円" in page, "重ねて" in page) == (True, False)


def test_a_notice_names_the_increase_that_is_not_due_yet(home):
    billed(home, 200)
    fuel(home, 5)
    decide(home, Remedy.REISSUE, "2026-04-01")
    (notice,) = draft_notices(home.book, day("2026-04-10"), ["101"])
    assert (notice.unpaid, notice.not_due) == (bulk_bill(200), 1000)
    assert "まだ来ていない1,000円" in printed(home, write_notices, [notice])[0]
    (later,) = draft_notices(home.book, day("2026-06-10"), ["101"])
    assert (later.unpaid, later.not_due) == (bulk_bill(200) + 1000, 0)


def test_a_letter_gives_no_contract_number_where_the_commodity_tells_them_apart(home):
    home.contract("101W", **WATER)
    home.read("2026-02-10", 1043, "M101W")
    billed(home, 200)
    home.read("2026-02-10", 1040, "M101W")
    decide(home, Remedy.CARRY, "2026-02-20")
    (decision,) = home.book.decisions.where()
    assert [month.subject for month in decision.paper.months] == ["水道料金"]


def test_a_write_off_takes_tax_back_only_where_it_was_charged(home):
    rent = Extra(id=NEW, contract="101", label="家賃", amount=5000, tax_class=TaxClass.EXEMPT, reason="契約")
    save_extras(home.book, rent)
    billed(home, 200)
    home.pay("2026-03-01", bulk_bill(200) - 1100)
    entry = forgive(home.book, "101", day("2026-09-30"), None, EntryKind.WRITE_OFF, "回収不能")
    assert given_up(home) == {10: (-1100, -100), None: (-5000, 0)}
    journal = [(p.percent, p.amount) for p in postings(home.book, YEAR) if p.kind is PostingKind.WRITE_OFF]
    assert journal == [(10, 1100), (None, 5000)]

    fuel(home, "-2.75")
    decide(home, Remedy.REISSUE, "2026-10-01")
    assert (given_up(home), home.account().balance) == ({10: (-550, -50), None: (-5000, 0)}, 0)
    reverse(home.book, entry.id, day("2026-10-02"), "連絡がついた")
    assert (given_up(home), home.account().balance) == ({10: (0, 0), None: (0, 0)}, 5550)


def test_tax_goes_back_at_the_rate_of_the_original_line(home):
    save_tax_rate(home.book, TaxRate(day("2026-03-01"), Decimal(12)))
    billed(home, 200)
    fuel(home, "-5.5")
    decide(home, Remedy.CARRY, "2026-03-02")
    home.read("2026-03-10", 1400)
    taxes = {total.percent: total.tax for total in home.issue("2026-03").taxes}
    assert taxes == {12: bulk_bill(200) * 12 // 112, 10: -100}
    forgive(home.book, "101", day("2026-09-30"), 1100, EntryKind.WRITE_OFF, "回収不能")
    assert given_up(home) == {10: (-1100, -100)}


def test_an_increase_is_debited_though_its_month_was_dunned(home):
    home.contract(**DEBIT)
    billed(home, 200)
    issue_notices(home.book, day("2026-04-01"))
    fuel(home, 5)
    decide(home, Remedy.REISSUE, "2026-04-02")
    plan = plan_debits(home.book, day("2026-05-27"))
    assert [(bool(each.left_out), each.amount) for each in plan] == [(True, bulk_bill(200)), (False, 1000)]


def test_the_debit_discount_follows_a_charge_that_capped_it(office):
    office.building()
    office.contract(**DEBIT, 口座振替割引="あり", 開始日="2026-02-08", 前回検針日=None)
    billed(office, 0)
    office.read("2026-02-10", 1010)
    decide(office, Remedy.CARRY, "2026-02-20")
    (invoice,) = invoices_in_force(office.book)
    assert invoice.total == office.book.billed.get("101", FEB).amount - 55


def test_a_carried_line_is_not_the_clerks_to_remove(home):
    billed(home, 200)
    fuel(home, 5)
    decide(home, Remedy.CARRY, "2026-02-20")
    with pytest.raises(Refused, match="もとの指針や単価"):
        remove_extra(home.book, *home.book.extras.where())


@pytest.mark.parametrize(("end", "alarms"), [("2026-02-18", 0), ("2026-02-05", 1)])
def test_a_move_out_raises_an_alarm_only_within_a_billed_period(home, end, alarms):
    billed(home, 200)
    move_out(home.book, "101", Departure(wanted_end=day(end), index={"": Decimal(1200 if alarms else 1250)}))
    assert home.book.rechecks.count() == alarms
