"""Each table: what it puts in the book, all of its faults at once, and a second import."""

from decimal import Decimal

import pytest

from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.office.imports.running import import_file
from kenshin.office.terms.prices import entered_prices
from tests.offices import day
from tests.worked import bulk_bill

CONTRACTS = "お客さま番号,氏名,建物コード,部屋番号,契約種別,契約容量,開始日,計器番号,開始指針"
CHANGES = "お客さま番号,異動日,異動,契約容量,氏名,取外指針,計器番号,開始指針"
SLOTS = ",".join(f"{slot // 2:02}:{slot % 2 * 30:02}" for slot in range(48))

GOOD = {
    "buildings": [
        "建物コード,建物名,約款,検針日,削減方式,削減値",
        "B,さくら荘,tokyo-2023,末,総額率,5%",
        "C,もみじ荘,bulk-kansai-2025,15,単価額,1.2",
    ],
    "contracts": [
        f"{CONTRACTS},開始残高,検針順,賦課金減免率,請求先",
        "201,山田 太郎,A,201,従量電灯B,30A,2026-02-01,M201,10,1500,2,80%,",
        "202,山田 花子,A,202,従量電灯Ｃ,8kVA,2026-02-01,M202,20,,1,,201",
    ],
    "readings": ["計器番号,検針日,指針", "M101,2026-03-10,1350", "M101,2026-02-10,1200"],
    "intervals": [f"計器番号,日付,{SLOTS}", "H1,2026-02-01" + ",0.5" * 48],
    "changes": [
        CHANGES,
        "000101,2026-05-01,供給再開,,,,,",
        "000101,2026-04-01,供給停止,,,,,",
        "000101,2026-02-01,契約変更,40A,,,,",
        "000101,2026-03-01,計器取替,,,1300,N101,0",
        "000101,2026-06-01,名義変更,,見本 花子,,,",
    ],
    "prices": ["約款,請求月,燃料費調整単価,値引き単価", "tokyo-2023,2026-08,▲6.77,0"],
    "payments": ["お客さま番号,入金日,金額", "000101,2026-03-02,500", "000101,2026-03-02,500"],
}

FAULTY = {
    "buildings": [
        ("D,だめ荘,no-such-terms,15,,", "約款", "no-such-terms"),
        ("E,だめ荘,tokyo-2023,32,,", "検針日", "32"),
        ("F,,tokyo-2023,15,,", "建物名", "空です"),
        ("G,だめ荘,tokyo-2023,15,単価額,5%", "削減値", "円"),
        ("H,だめ荘,tokyo-2023,15,半額,5%", "削減方式", "総額率"),
        ("B,別の名前,tokyo-2023,15,,", "建物コード", "2行目"),
    ],
    "contracts": [
        ("301,甲,A,301,深夜電力,30A,2026-02-01,M301,0,,,,", "契約種別", "深夜電力"),
        ("302,乙,A,302,従量電灯B,35A,2026-02-01,M302,0,,,,", "契約容量", "35A"),
        ("303,丙,A,101,従量電灯B,30A,2026-02-01,M101,0,,,,", "計器番号", "見本 太郎"),
        ("304,丁,A,304,従量電灯B,30A,2026-02-30,M304,0,,,,", "開始日", "2026-02-30"),
        ("305,戊,Z,305,従量電灯B,30A,2026-02-01,M305,0,,,,", "建物コード", "Z"),
        ("306,己,A,306,従量電灯B,30A,2026-02-01,3.00E+20,0,,,,", "計器番号", "Excel"),
        ("307,庚,A,307,従量電灯B,30A,2026-02-01,M307,0,,,,999", "請求先", "999"),
        ("101,辛,A,308,従量電灯B,30A,2026-02-01,M308,0,,,,", "お客さま番号", "見本 太郎"),
        ("309,,A,309,従量電灯B,30A,2026-02-01,M309,0,,,,", "氏名", "空です"),
    ],
    "readings": [
        ("M999,2026-04-10,1", "計器番号", "M999"),
        ("M101,2026-04-31,1", "検針日", "2026-04-31"),
        ("M101,2026-05-10,千二百", "指針", "千二百"),
        ("M101,2026-06-10,123456", "指針", "5"),
        ("M101,2026-02-10,1201", "指針", "3行目"),
    ],
    "changes": [
        ("999,2026-07-01,供給停止,,,,,", "お客さま番号", "999"),
        ("000101,2026-07-01,引越し,,,,,", "異動", "契約変更"),
        ("000101,2026-07-02,契約変更,35A,,,,", "契約容量", "35A"),
        ("000101,2026-07-03,計器取替,,,,N102,0", "取外指針", "N101"),
        ("000101,2026-07-04,供給再開,,,,,", "異動日", "停止"),
        ("000101,2020-01-01,供給停止,,,,,", "異動日", "契約"),
    ],
    "prices": [
        ("no-such-terms,2026-08,1,", "約款", "no-such-terms"),
        ("tokyo-2023,2026-13,1,", "請求月", "2026-13"),
        ("tokyo-2023,2026-09,-677,", "燃料費調整単価", "1kWh"),
        ("tokyo-2023,2026-10,1,-2", "値引き単価", "マイナス"),
    ],
    "payments": [
        ("999,2026-03-02,500", "お客さま番号", "999"),
        ("000101,3/2/2026,500", "入金日", "3/2/2026"),
        ("000101,2026-03-02,0", "金額", "1円"),
        ("000101,2026-03-02,12.5", "金額", "小数"),
    ],
}


@pytest.fixture
def load(office):
    office.building()
    office.contract(お客さま番号="000101")
    office.contract("1", 計器番号="H1", 開始指針=None)

    def load(kind, *lines):
        path = office.book.path.with_name("表.csv")
        path.write_text("\r\n".join(lines), encoding="cp932", newline="")
        return import_file(office.book, kind, path)

    return load


def contents(book):
    tables = (book.terms, book.buildings, book.rooms, book.contracts, book.readings, book.prices)
    return [table.where() for table in (*tables, book.entries, book.change_log)]


def placed(problems):
    return [(problem.row, problem.place) for problem in problems]


@pytest.mark.parametrize("kind", GOOD)
def test_importing_again_changes_nothing(load, book, kind):
    rows = len(GOOD[kind]) - 1
    first = load(kind, *GOOD[kind])
    after_first = contents(book)
    second = load(kind, *GOOD[kind])
    assert (first.rows, first.changed, second.rows, second.changed) == (rows, rows, rows, 0)
    assert contents(book) == after_first


@pytest.mark.parametrize("kind", FAULTY)
def test_every_faulty_row_is_named_and_nothing_changes(load, book, kind):
    before = contents(book)
    with pytest.raises(Refused) as caught:
        load(kind, *GOOD[kind], *(line for line, _column, _cause in FAULTY[kind]))
    problems, first_row = caught.value.problems, len(GOOD[kind]) + 1
    assert placed(problems) == [(row, fault[1]) for row, fault in enumerate(FAULTY[kind], first_row)]
    for problem, (_line, _column, cause) in zip(problems, FAULTY[kind], strict=True):
        assert cause in problem.message
    assert contents(book) == before


def test_faulty_half_hours_name_an_unknown_meter_once(load, book):
    before = contents(book)
    strangers = [f"H9,2026-02-0{n}" + ",1" * 48 for n in (1, 2)]
    with pytest.raises(Refused) as caught:
        load("intervals", *GOOD["intervals"], *strangers)
    assert [(problem.row, "H9" in problem.message) for problem in caught.value.problems] == [(3, True)]
    assert contents(book) == before
    assert load("intervals", *GOOD["intervals"]).changed == 1


@pytest.mark.parametrize("kind", FAULTY)
def test_a_header_alone_or_a_missing_column_is_refused(load, kind):
    with pytest.raises(Refused, match="データの行がありません"):
        load(kind, GOOD[kind][0])
    with pytest.raises(Refused) as caught:
        load(kind, *(line.partition(",")[2] for line in GOOD[kind]))
    assert [problem.place for problem in caught.value.problems] == GOOD[kind][0].split(",")[:1]


def test_buildings(load, book):
    load("buildings", *GOOD["buildings"])
    sakura = book.buildings.get("B")
    assert (sakura.name, sakura.terms, sakura.reading_day) == ("さくら荘", "tokyo-2023", 31)
    assert [dated.reduction.value for dated in sakura.reductions] == [5]
    report = load("buildings", "建物コード,建物名,約款,検針日", "D,暦月ビル,tohoku-2020,")
    assert placed(report.warnings) == [(2, "検針日")]


def test_contracts(load, office):
    load("contracts", *GOOD["contracts"])
    hanako = office.book.contracts.get("202")
    assert (hanako.services[0].plan, hanako.payer) == ("従量電灯C", "201")
    assert office.account("201").balance == 1500
    assert office.book.rooms.get("A", "202").walking_order == 1


def test_a_known_customer_keeps_what_the_file_leaves_out(load, book):
    report = load("contracts", CONTRACTS, "101,見本 太朗,A,,従量電灯B,,2025-08-01,M101,")
    contract = book.contracts.get("000101")
    assert (contract.name, contract.room, str(contract.services[0].size)) == ("見本 太朗", "101", "30A")
    assert placed(report.warnings) == [(2, "氏名")]


def test_an_old_list_does_not_undo_later_changes(load, office):
    load("changes", *GOOD["changes"])
    changed = office.book.contracts.get("000101")
    assert office.contract(お客さま番号="000101").changed == 0
    assert office.book.contracts.get("000101") == changed


def test_a_forgotten_opening_index_is_pointed_out(load):
    rows = [f"{n},甲,A,{n},従量電灯B,30A,2026-02-01,M{n},{index}" for n, index in ((201, 5), (202, ""))]
    assert placed(load("contracts", CONTRACTS, *rows).warnings) == [(3, "開始指針")]


@pytest.mark.parametrize(
    ("header", "plan", "size"), [("アンペア", "従量電灯B", "30A"), ("契約容量(kVA)", "従量電灯C", "30kVA")]
)
def test_a_size_takes_its_unit_from_the_header(load, book, header, plan, size):
    row = f"201,甲,A,201,{plan},30,2026-02-01,M201,0"
    with pytest.raises(Refused, match="単位"):
        load("contracts", CONTRACTS, row)
    load("contracts", CONTRACTS.replace("契約容量", header), row)
    assert str(book.contracts.get("201").services[0].size) == size


def test_changes_apply_in_the_order_of_their_dates(load, book):
    load("changes", *GOOD["changes"])
    contract = book.contracts.get("000101")
    assert [str(service.size) for service in contract.services] == ["30A", "40A"]
    assert [(stop.start, stop.end) for stop in contract.stops] == [(day("2026-04-01"), day("2026-05-01"))]
    assert [meter.number for meter in contract.meters] == ["M101", "N101"]
    assert contract.name == "見本 花子"


@pytest.mark.parametrize(
    "lines",
    [
        ["メーター番号,検針日,前回指針,今回指針(kWh)", "M101,R8.2.10,1000,１２００"],
        ["お客様番号,検針日,指針", "101,2026/2/10,1200"],
        ["建物コード,号室,請求月,指針", "A,101号室,2026年2月分,1200"],
        ["2025年度 検針表", "部屋番号,氏名,1月,2月,3月", "101,見本,,1200,", "合計,,,1200,"],
        ["2026年2月,部屋番号", "1200,101.0"],
    ],
)
def test_readings_in_any_shape_give_the_same_bill(load, office, lines):
    load("readings", *lines)
    draft = next(draft for draft in office.drafts("2026-02") if not draft.problems)
    assert draft.composed.invoice.bills[0].amount == bulk_bill(200)


def test_a_fault_in_a_sheet_of_months_names_its_cell(load):
    with pytest.raises(Refused) as caught:
        load("readings", "部屋番号,2026年2月,2026年3月", "101,1200,13O0")
    (problem,) = caught.value.problems
    assert (problem.row, "C2" in problem.place) == (2, True)


def test_lost_zeros_that_fit_two_customers_are_refused(load):
    load("contracts", CONTRACTS, *(f"{n},甲,A,{n},従量電灯B,30A,2026-02-01,M{n},0" for n in ("07", "007")))
    with pytest.raises(Refused, match="007、07"):
        load("payments", "お客さま番号,入金日,金額", "7,2026-03-02,500")


def test_a_corrected_reading_or_price_says_what_it_replaces(load, book):
    load("readings", *GOOD["readings"])
    (warning,) = load("readings", "計器番号,検針日,指針", "M101,2026-02-10,1210").warnings
    assert "1200" in warning.message
    load("prices", *GOOD["prices"])
    (warning,) = load("prices", "約款,請求月,燃料費調整単価", "tokyo-2023,2026-08,(6.78)").warnings
    assert "-6.77" in warning.message
    entered = entered_prices(book, "tokyo-2023", Month("2026-08"))
    assert (entered.fuel_unit, entered.relief) == (Decimal("-6.78"), 0)


def test_a_month_that_the_prices_leave_empty_is_not_priced_at_zero(office):
    office.load("buildings", {"建物コード": "A", "建物名": "見本", "約款": "tokyo-2023", "検針日": 10})
    office.load("prices", {"約款": "tokyo-2023", "請求月": "2026-02", "燃料費調整単価": "", "値引き単価": 0})
    office.contract()
    office.read("2026-02-10", 1200)
    with pytest.raises(Refused, match="燃料費調整"):
        office.draft("2026-02")


def test_equal_payments_both_count_and_a_longer_file_adds_only_the_new(load, office):
    load("payments", *GOOD["payments"])
    assert load("payments", *GOOD["payments"], "101,2026-03-02,500").changed == 1
    assert office.account("000101").balance == -1500


def test_a_payment_entered_by_hand_is_pointed_out(load, office):
    office.pay("2026-03-02", 500, "000101")
    assert placed(load("payments", *GOOD["payments"][:2]).warnings) == [(2, "金額")]
