"""立替金精算書, 支払証明書, the notice of a price change, and why a month differs from the last."""

import shutil
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

import pytest
from msgspec.structs import replace

from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.office.billing.cancelling import cancel_invoice
from kenshin.office.books import open_book
from kenshin.office.ledger.payments import reverse
from kenshin.office.pricing.comparison import Revision
from kenshin.office.pricing.rebilling import reworked
from kenshin.office.reports.scope import calendar_year_of
from kenshin.office.terms.library import terms_of
from kenshin.rating.first_wording import with_pricing
from kenshin.rating.reading_back import price_name
from kenshin.rating.variance import Driver
from kenshin.receivables.differences import Remedy
from kenshin.receivables.entries import Channel
from kenshin.records.shared_meters import CommonAreas, MasterBill, Split
from kenshin.records.suppliers import Supplier
from kenshin.terms.commodities import Commodity
from tests.documents.reading import layout_faults, pages_of
from tests.office.test_water import LINES, WATER, add_lines
from tests.offices import TODAY, day, door_to
from tests.store.test_released_terms import SAMPLE
from tests.worked import bulk_bill

FEB, MAR = Month("2026-02"), Month("2026-03")
SUPPLIER = Supplier("A", Commodity.ELECTRICITY, "みほん電力株式会社", "T7000012050002")


@pytest.fixture
def door(book):
    return door_to(book, TODAY)


@pytest.fixture
def at_cost(office, door):
    """Two rooms have used 100 and 200 of 400 kWh, which cost 12,000 yen. They share the rest equally."""
    office.building("bulk-unit-cost")
    for room, index in ("101", 1100), ("102", 1200):
        office.contract(room, 契約種別="実費", 契約容量=None)
        office.read("2026-02-10", index, f"M{room}")
    office.contract("101W", **WATER)
    office.read("2026-02-10", 1043, "M101W")
    add_lines(office, *LINES)
    door.shared_meters.save_master_bill(MasterBill("A", FEB, Decimal(400), 12_000))
    door.shared_meters.save_common_areas(
        CommonAreas(building="A", first=FEB, remainder=True, split=Split.EQUAL)
    )
    office.issue(FEB)
    return office


def shares(door):
    return {
        each.recipient.number: [item.amount for item in each.items]
        for each in door.letters.advances(SUPPLIER, FEB)
    }


def test_an_advance_holds_only_the_tenants_part_of_the_suppliers_bill(at_cost, door, tmp_path):
    assert shares(door) == {"101": [3000, 1500], "102": [6000, 1500]}
    door.letters.write_advances(door.letters.advances(SUPPLIER, FEB), tmp_path / "a.pdf")
    first, _second = pages_of(tmp_path / "a.pdf")
    expected = (
        SUPPLIER.name,
        SUPPLIER.registration,
        "2026年1月10日～2026年2月9日",
        "10%対象",
        "4,500円",
        "409円",
    )
    assert [part for part in expected if part not in first] == []
    assert layout_faults(tmp_path / "a.pdf") == []


@pytest.mark.parametrize("remedy", [Remedy.REISSUE, Remedy.CARRY])
def test_an_advance_is_of_what_stands_billed_after_a_correction(at_cost, door, remedy):
    at_cost.read("2026-02-10", 1160, "M102")
    door.corrections.correct(["101", "102"], remedy, "指針の誤り", day("2026-02-20"))
    assert {number: sum(parts) for number, parts in shares(door).items()} == {"101": 5100, "102": 6900}


def test_no_advance_is_stated_above_cost_or_while_a_share_is_unknown(at_cost, door):
    with pytest.raises(Refused, match="親メーター"):
        door.letters.advances(SUPPLIER, MAR)
    door.shared_meters.save_master_bill(MasterBill("A", FEB, Decimal(400), 11_999))
    with pytest.raises(Refused, match=r"12,000円.*11,999円.* 1円上回"):
        shares(door)
    cancel_invoice(at_cost.book, 2, "誤り", day("2026-02-20"))
    with pytest.raises(Refused, match="発行してください：102"):
        shares(door)


def test_a_supplier_is_checked_and_proposed_for_other_buildings_of_the_same_commodity(door):
    for wrong in {"name": " "}, {"registration": "7000012050002"}, {"registration": "T7000012050003"}:
        with pytest.raises(Refused) as refusal:
            door.letters.save_supplier(replace(SUPPLIER, **wrong))
        assert [problem.field for problem in refusal.value.problems] == list(wrong)
    door.letters.save_supplier(replace(SUPPLIER, registration="ｔ7-0000-1205-0002"))
    assert door.letters.supplier_of("B", Commodity.ELECTRICITY) == SUPPLIER
    assert door.letters.supplier_of("A", Commodity.WATER) is None


@pytest.fixture
def home(office):
    """February has 200 kWh and water. March has 250 kWh in three days less, and a parking space."""
    office.building()
    office.contract()
    office.contract("101W", **WATER)
    office.read("2026-02-10", 1200)
    office.read("2026-02-10", 1043, "M101W")
    office.read("2026-03-10", 1450)
    office.load("extras", LINES[0] | {"開始月": MAR})
    office.issue(FEB)
    return office


def test_a_certificate_counts_money_that_stayed_by_the_day_it_came(home, door):
    february = bulk_bill(200) + 10_767
    home.pay("2026-02-20", february + 1000)
    reverse(home.book, home.pay("2026-02-21", 700).id, TODAY, "誤入力")
    door.ledger.refund("101", day("2026-02-25"), 400, Channel.CASH, "過入金")
    (found,) = door.letters.certificates(calendar_year_of(FEB))
    assert [(each.settles, each.amount) for each in found.payments] == [
        (f"2026年2月分 {february:,}円、前受金 1,000円", february + 1000),
        ("", -400),
    ]
    assert (found.total, found.period.last_day, found.purpose) == (february + 600, TODAY, "電気・水道料金等")
    with pytest.raises(Refused, match="入金はありません"):
        door.letters.certificates(calendar_year_of(FEB.plus(-12)), ["101"])


def test_a_notice_has_the_customers_own_prices_and_leaves_out_whom_nothing_changes(home, door, tmp_path):
    home.contract("102", 契約容量="40A")
    home.contract("103", 契約種別="従量電灯C", 契約容量="8kVA")
    before = terms_of(home.book, "bulk-tokyo-2025").versions[0]
    dearer = before.plans[0].repriced(lambda _name, price: price + 1)
    after = replace(before, effective=day("2026-12-01"), plans=(dearer, *before.plans[1:]))
    billed, newcomer = door.letters.price_notices("A", Revision("bulk-tokyo-2025", before, after), "ご案内")
    door.letters.write_price_notices([billed], tmp_path / "a.pdf")
    assert "2026年12月1日を含むご使用期間" in pages_of(tmp_path / "a.pdf")[0]
    assert billed.prices[0] == ("基本料金", "月額935.25円", "月額936.25円")
    assert [(old.amount, new.amount) for old, new in billed.bills] == [(bulk_bill(200), bulk_bill(200) + 201)]
    assert (newcomer.recipient.number, newcomer.prices[0][2], newcomer.bills) == ("102", "月額1,248.00円", ())
    with pytest.raises(Refused, match="料金が変わる契約者"):
        door.letters.price_notices("A", Revision("bulk-tokyo-2025", before, before), "")


def explained(door):
    found = door.letters.compare_months("101", FEB, MAR)
    assert sum(part.amount for part in found.parts) == found.change
    return [(part.driver, part.amount, part.detail) for part in found.parts]


def test_a_month_without_water_and_a_new_line_are_named(home, door):
    home.issue(MAR)
    assert explained(door) == [
        (Driver.USAGE, 2020, "200kWh → 250kWh（1日あたり 6.5kWh → 8.9kWh）"),
        (Driver.OTHER, -10_767, "水道料金　10,767円 → なし"),
        (Driver.OTHER, 11_000, "駐車場　なし → 11,000円"),
    ]


@pytest.mark.parametrize(
    ("remedy", "usage", "carried"), [(Remedy.REISSUE, 1212, 0), (Remedy.CARRY, 1616, 404)]
)
def test_a_corrected_month_is_compared_as_its_invoices_stand(home, door, remedy, usage, carried):
    home.read("2026-02-10", 1210)
    door.corrections.correct(["101"], remedy, "指針の誤り", day("2026-02-20"))
    home.issue(MAR)
    parts = explained(door)
    assert parts[0][:2] == (Driver.USAGE, usage)
    assert sum(amount for _driver, amount, detail in parts if "（2026年2月分）" in detail) == carried


def test_every_change_in_the_sample_adds_up(sample):
    letters = door_to(sample, TODAY).letters
    for customer in list(sample.contracts.by_key())[::3]:
        for later, earlier in pairwise(letters.billed_months(customer)):
            found = letters.compare_months(customer, earlier, later)
            assert sum(part.amount for part in found.parts) == found.change


def test_invoices_of_the_first_release_are_read_from_their_words(tmp_path):
    with open_book(Path(shutil.copy(SAMPLE, tmp_path))) as book:
        rows = book.billed.where(month=[Month("2026-04"), Month("2026-07")])
        again = {
            (month.old.contract, month.old.month): month.rated.bill
            for each in reworked(book, {row.contract: Month("2026-04") for row in rows})
            for month in each.months
        }
        for invoice in book.invoice_papers.each(sorted({row.invoice for row in rows})):
            for old in invoice.bills:
                new = again[old.contract, old.month]
                assert list(map(priced, with_pricing(old).lines)) == list(map(priced, new.lines))


def priced(line):
    return replace(line.pricing, name=price_name(line), prorated=False)
