"""The lists by room and of the relief, which add up to the invoices in force whatever was corrected."""

from decimal import Decimal

import pytest

from kenshin.base.periods import Month
from kenshin.office.billing.cancelling import cancel_invoice
from kenshin.office.billing.invoices import invoices_in_force
from kenshin.office.billing.remedies import correct
from kenshin.office.reports.billing_list import billing_list
from kenshin.office.reports.relief import relief_report
from kenshin.office.reports.scope import Scope, year_until
from kenshin.office.reports.year_table import by_twelve_months, year_table
from kenshin.receivables.differences import Remedy
from kenshin.terms.commodities import Commodity
from kenshin.terms.rules import Voltage
from tests.office.test_water import LINES, WATER, add_lines
from tests.offices import TODAY, day
from tests.worked import bulk_bill

FEB, MAR = Month("2026-02"), Month("2026-03")
BOTH = Scope(FEB, MAR)


def rows_of(report):
    """By heading, without the empty cells. The totals come last."""
    (table,) = report.tables
    pairs = (zip(table.headers, row, strict=True) for row in (*table.rows, table.totals))
    return [{header: cell for header, cell in row if cell not in (None, "")} for row in pairs]


@pytest.fixture
def block(office):
    """Room 101 has water and two other lines, and pays for room 1001 too. February is issued."""
    office.building()
    office.contract()
    office.contract("101W", **WATER)
    office.contract("1001", 請求先="101")
    office.contract("201", 氏名="見本 花子")
    add_lines(office, *LINES)
    for meter, index in ("M101", 1200), ("M101W", 1043), ("M1001", 1100), ("M201", 1300):
        office.read("2026-02-10", index, meter)
    office.issue(FEB)
    return office


def issue_march(office):
    for meter in "M101", "M1001", "M201":
        office.read("2026-03-10", 1500, meter)
    office.issue(MAR)


def test_each_room_has_its_own_lines_and_water_is_not_added_to_kwh(block):
    first, second, third, totals = rows_of(billing_list(block.book, FEB))
    invoice = block.book.invoices.where(customer="101")[0]
    assert first == {
        "部屋": "101",
        "氏名": "見本 太郎",
        "請求書番号": "000001",
        "電気(kWh)": 200,
        "水道(m³)": 43,
        "基本料金": Decimal("935.25"),
        "電力量料金": 6488,
        "燃料費調整": 0,
        "端数": Decimal("-0.25"),
        "賦課金": 800,
        "水道料金": 10767,
        "駐車場": 11000,
        "=管理費": 5000,
        "請求額": bulk_bill(200) + 26767,
        "うち消費税": invoice.tax,
    }
    assert (second["部屋"], third["部屋"], third["請求額"]) == ("201", "1001", bulk_bill(100))
    assert (totals["請求書番号"], totals["電気(kWh)"], totals["水道(m³)"]) == ("2通", 600, 43)
    assert totals["うち消費税"] == sum(each.tax for each in block.book.invoices.where())


def test_a_room_keeps_its_bills_in_the_year_though_it_has_since_begun_to_pay_for_itself(block):
    block.edit("1001", payer=None)
    issue_march(block)
    rows = rows_of(year_table(block.book, BOTH))
    assert [(row["部屋"], row["2026/2"]) for row in rows[:3]] == [
        ("101", bulk_bill(200) + 26767),
        ("201", bulk_bill(300)),
        ("1001", bulk_bill(100)),
    ]
    assert rows[2]["合計"] == bulk_bill(100) + bulk_bill(400)
    assert rows_of(year_table(block.book, BOTH, Commodity.ELECTRICITY))[-1]["合計"] == 1500
    water, _totals = rows_of(year_table(block.book, BOTH, Commodity.WATER))
    assert water == {"部屋": "101", "氏名": "見本 太郎", "2026/2": 43, "合計": 43}


@pytest.mark.parametrize(
    ("remedy", "printed"), [(Remedy.REISSUE, 250), (Remedy.CARRY, 300), (Remedy.LEAVE, 300), (None, None)]
)
def test_the_lists_follow_a_correction(block, remedy, printed):
    block.read("2026-02-10", 1250, "M201")
    if remedy:
        correct(block.book, ["201"], remedy, "指針の誤り", day("2026-02-20"))
        issue_march(block)
    else:
        cancel_invoice(block.book, 2, "指針の誤り", day("2026-02-20"))
    assert {row["部屋"]: row["電気(kWh)"] for row in rows_of(billing_list(block.book, FEB))}.get(
        "201"
    ) == printed
    assert_adds_up(block.book, BOTH)


def assert_adds_up(book, scope):
    year = rows_of(year_table(book, scope))[-1]
    for month in scope.months:
        invoices = [i for i in invoices_in_force(book, month=month) if scope.building in (None, i.building)]
        *rows, totals = rows_of(billing_list(book, month, scope.building))
        total = sum(invoice.total for invoice in invoices)
        assert totals.get("請求額", 0) == year.get(f"{month.year}/{month.number}", 0) == total
        assert totals.get("電気(kWh)", 0) == sum(invoice.usage for invoice in invoices)
        for row in rows:
            amounts = [cell for name, cell in row.items() if not isinstance(cell, str) and "(" not in name]
            assert sum(amounts) - row.get("うち消費税", 0) == 2 * row["請求額"]


def test_the_samples_lists_add_up(sample):
    last = Month.of(TODAY)
    for building in (None, *sample.buildings.by_key()):
        assert_adds_up(sample, Scope(last.plus(-3), last, building))
    assert any("→" in row.get("氏名", "") for row in rows_of(year_table(sample, year_until(last))))


def test_a_long_period_is_printed_twelve_months_at_a_time(block):
    first, second = by_twelve_months(year_table(block.book, Scope(FEB, FEB.plus(13)))).tables
    assert (len(first.headers), second.headers) == (14, ["部屋", "氏名", "2027/2", "2027/3", "全期間の合計"])
    assert second.totals[-1] == first.totals[2]


def test_relief_is_summed_by_voltage_and_names_what_a_carried_difference_hides(office):
    office.building()
    office.own_terms("bulk-tokyo-2025", voltage=Voltage.HIGH)
    for terms, unit in ("bulk-tokyo-2025", 4.5), ("own", 2.3):
        prices = {"燃料費調整単価": 0, "値引き単価": unit, "再エネ賦課金単価": 4}
        office.load("prices", {"約款": terms, "請求月": FEB} | prices)
    for number, terms in ("101", None), ("102", None), ("103", None), ("201", "own"):
        office.contract(number, 約款=terms)
        office.read("2026-02-10", 1101, f"M{number}")
    office.issue(FEB)
    cancel_invoice(office.book, 3, "誤り", day("2026-02-20"))
    report = relief_report(office.book, BOTH)
    (table,) = report.tables
    assert table.rows[:2] == [
        (FEB, "低圧", Decimal("4.5"), 2, 202, 909),
        (FEB, "高圧", Decimal("2.3"), 1, 101, Decimal("232.3")),
    ]
    assert table.totals[3:] == (3, 303, Decimal("1141.3"))
    assert "訂正" not in report.notes
    office.read("2026-02-10", 1150)
    correct(office.book, ["101"], Remedy.CARRY, "指針の誤り", day("2026-02-20"))
    assert "2026年2月分 1件" in relief_report(office.book, BOTH).notes
