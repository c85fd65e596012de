"""A room's water beside its electricity, and other lines, beyond what the commands' cases show."""

import csv

import pytest
from msgspec.structs import replace

from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.office.agenda.month import month_progress
from kenshin.office.arrears.notices import issue_notices
from kenshin.office.billing.cancelling import cancel_invoice
from kenshin.office.billing.invoices import write_invoices
from kenshin.office.contracts.terms_moves import Move, move_to_terms, take_back_move
from kenshin.office.reports.journal import export_journal
from kenshin.office.reports.scope import Scope
from kenshin.office.reports.summary import summary_report
from kenshin.office.rounds.rows import round_rows
from kenshin.office.rounds.rulings import estimates_for, save_estimates
from kenshin.office.settlements.moving_out import Departure, move_out, outstanding, undo_move_out
from kenshin.rating.bill import LineKind
from kenshin.receivables.parties import PaymentMethod
from kenshin.terms.commodities import Commodity
from tests.documents.reading import layout_faults, pages_of
from tests.offices import day

FEB, MAR, APR = map(Month, ("2026-02", "2026-03", "2026-04"))
WATER = {
    "部屋番号": "101",
    "請求先": "101",
    "約款": "water-tokyo",
    "契約種別": "上下水道",
    "契約容量": "20mm",
    "検針間隔": 2,
    "前回検針日": "2025-12-10",
}
LINES = (
    {"部屋番号": 101, "項目": "駐車場", "金額": 11000, "税区分": "課税", "勘定科目": "駐車場収入/平置き"},
    {"部屋番号": 101, "項目": "=管理費", "金額": 5000, "税区分": "不課税", "勘定科目": "管理費収入"},
)


@pytest.fixture
def flat(office):
    """February is read: 200 kWh for 8,223 yen, and 43 m³ for 10,767."""
    office.building()
    office.contract()
    office.contract("101W", **WATER)
    office.read("2026-02-10", 1200)
    office.read("2026-02-10", 1043, "M101W")
    return office


def add_lines(office, *lines):
    office.load("extras", *(line | {"開始月": "2026-02"} for line in lines))


def test_electricity_water_and_two_lines_fit_one_page(flat, tmp_path):
    flat.edit(method=PaymentMethod.SLIP, paper_invoice=True)
    flat.read("2026-02-10", 1350)
    flat.read("2026-02-10", 1064, "M101W")
    flat.load("prices", {"約款": "bulk-tokyo-2025", "請求月": FEB, "燃料費調整単価": -7.5, "値引き単価": 1.5})
    add_lines(flat, *LINES)
    write_invoices(flat.book, [flat.issue(FEB).number], tmp_path / "a.pdf")
    (page,) = pages_of(tmp_path / "a.pdf")
    expected = (
        "電気・水道料金等請求書",
        "350kWh",
        "1,000 → 1,350",
        "64m³",
        "1,000 → 1,064",
        "下水道",
        "駐車場",
    )
    assert [part for part in expected if part not in page] == []
    assert layout_faults(tmp_path / "a.pdf") == []


def test_cubic_metres_are_never_added_to_kwh(flat):
    invoice = flat.issue(FEB)
    assert (invoice.history[FEB], flat.book.invoices.get(1).usage) == (200, 200)
    assert invoice.usage_of(Commodity.WATER) == 43
    by_month = summary_report(flat.book, Scope(FEB, FEB)).tables[0]
    assert list(zip(by_month.headers, by_month.totals, strict=True))[2:4] == [
        ("使用量(kWh)", 200),
        ("水道(m³)", 43),
    ]


def test_a_month_between_readings_waits_for_no_water(flat):
    flat.issue(FEB)
    flat.read("2026-03-10", 1400)
    (march,) = month_progress(flat.book, MAR, day("2026-03-12"))
    (april,) = month_progress(flat.book, APR, day("2026-04-12"))
    assert [(each.unbilled, each.unread) for each in (march, april)] == [(1, 0), (2, 2)]
    assert [row.contract.number for row in round_rows(flat.book, "A", MAR)] == ["101"]


def test_water_is_compared_with_its_last_period_and_estimated_from_it(flat):
    flat.issue(FEB)
    row = round_rows(flat.book, "A", APR)[-1]
    save_estimates(flat.book, estimates_for(flat.book, [row], APR))
    assert "43m³" in flat.book.rulings.get("101W", APR).reason
    flat.read("2026-04-10", 1143, "M101W")
    row = round_rows(flat.book, "A", APR)[-1]
    assert (row.last_month, row.messages[0][:5]) == (43, "100m³")


def test_a_final_invoice_waits_for_the_leavers_water(flat):
    flat.issue(FEB)
    leaving = Departure(wanted_end=day("2026-02-25"), index={"": 1250}, along={"101W": None})
    assert move_out(flat.book, "101", leaving) == []
    assert "M101W" in str(outstanding(flat.book, "101", day("2026-02-26")).draft.problems[0])
    move_out(flat.book, "101", replace(leaving, along={"101W": {"": 1045}}))
    bills = outstanding(flat.book, "101", day("2026-02-26")).draft.invoice.bills
    assert [(bill.month, bill.final, bill.usage) for bill in bills] == [(MAR, True, 50), (MAR, True, 2)]
    assert (bills[1].lines[0].quantity, bills[1].lines[0].unit) == (15, "日分")
    undo_move_out(flat.book, "101", clear_address=True)
    assert flat.book.contracts.count(end=None) == 2


def test_ending_only_the_electricity_names_the_water(flat):
    (warning,) = flat.edit(end=day("2026-02-25"))
    assert "101W" in warning.message


def test_a_newcomer_without_the_rooms_water_is_named(flat):
    move_out(flat.book, "101", Departure(wanted_end=day("2026-02-25"), along={"101W": None}))
    arrival = {"部屋番号": "101", "氏名": "見本 次郎", "開始日": "2026-03-01", "前回検針日": None}
    (warning,) = flat.contract("102", **arrival).warnings
    assert "水道" in warning.message


def test_water_follows_the_households_name_and_payer(flat):
    flat.contract("900", 氏名="見本 家主")
    flat.change("2026-01-20", "名義変更", 氏名="見本 花子")
    flat.edit(payer="900")
    water = flat.book.contracts.get("101W")
    assert (water.name, water.payer) == ("見本 花子", "900")


@pytest.mark.parametrize("change", [{"interval": 1}, {"terms": None}, {"billed_from": day("2026-01-10")}])
def test_a_billed_contract_keeps_its_commodity_and_its_round(flat, change):
    flat.issue(FEB)
    with pytest.raises(Refused, match="請求済みの契約"):
        flat.edit("101W", **change)


def test_a_notice_names_what_was_billed(flat):
    flat.issue(FEB)
    (notice,) = issue_notices(flat.book, day("2026-04-20"))
    assert "下記の電気・水道料金につき" in notice.paper.wording


def test_the_journal_books_each_line_to_its_account_and_takes_it_back(flat, tmp_path):
    add_lines(flat, *LINES, {"部屋番号": 101, "項目": "家賃", "金額": 700, "税区分": "非課税"})
    invoice = flat.issue(FEB)
    cancel_invoice(flat.book, invoice.number, "誤り", day("2026-03-01"))
    export_journal(flat.book, Scope(FEB, MAR), tmp_path / "仕訳.csv")
    rows = list(csv.reader((tmp_path / "仕訳.csv").read_text(encoding="cp932").splitlines()))
    credits = [(row[16].split()[0], *row[10:12], *row[13:16]) for row in rows[:5]]
    assert credits == [
        ("電気料金", "売上高", "", "課税売上込10%", "8223", "748"),
        ("水道料金", "売上高", "水道", "課税売上込10%", "10767", "978"),
        ("駐車場", "駐車場収入", "平置き", "課税売上込10%", "11000", "1000"),
        ("管理費", "管理費収入", "", "対象外", "5000", "0"),
        ("家賃", "雑収入", "", "非課売上", "700", "0"),
    ]
    assert invoice.tax == 748 + 978 + 1000
    assert [row[4:10] for row in rows[5:]] == [row[10:16] for row in rows[:5]]


def test_a_move_holds_from_its_month_whatever_day_the_meter_was_read(office):
    office.building("tokyo-2023")
    office.load("prices", {"約款": "chubu-2025", "請求月": MAR, "燃料費調整単価": 0, "値引き単価": 0})
    office.contract()
    office.read("2026-02-08", 1200)
    office.read("2026-03-12", 1400)
    before = office.issue(FEB).total
    move = Move(building="A", old="tokyo-2023", new="chubu-2025", first=MAR)
    with pytest.raises(Refused, match="従量電灯B"):
        move_to_terms(office.book, move)
    move_to_terms(office.book, replace(move, plans={"従量電灯B": "おうちプラン1"}))
    (bill,) = office.draft(MAR).bills
    basic = [str(line.amount) for line in bill.lines if line.kind is LineKind.BASIC]
    assert (bill.plan, str(bill.size), bill.period.start, basic) == (
        "おうちプラン1",
        "30A",
        day("2026-02-08"),
        ["963.42"],
    )
    take_back_move(office.book, "A")
    assert (office.draft(MAR).bills[0].plan, office.book.invoices.get(1).total) == ("従量電灯B", before)


def test_water_stays_on_its_terms_when_the_building_moves(flat):
    flat.issue(FEB)
    with pytest.raises(Refused, match="電気の約款"):
        move_to_terms(flat.book, Move(building="A", old="bulk-tokyo-2025", new="water-tokyo", first=MAR))
    move_to_terms(flat.book, Move(building="A", old="bulk-tokyo-2025", new="tokyo-2023", first=FEB))
    building = flat.book.buildings.get("A")
    assert [c.terms_in(building, APR) for c in flat.book.contracts.where()] == ["tokyo-2023", "water-tokyo"]
    assert list(flat.book.rechecks.by_key()) == ["101"]
