"""The grid, worked from the keyboard."""

import pytest
from PySide6.QtWidgets import QApplication

from kenshin.base.periods import Month
from kenshin.formats.tables.reader import read_sheets
from kenshin.rating.bill import LineKind
from tests.desktop.papers import paper_in_view
from tests.offices import day, door_to
from tests.worked import F, amounts, bulk_bill, half_up

ROOMS = ("101", "102", "201")
INDEX, USAGE, STATE = 4, 5, 6


@pytest.fixture
def march(office, user):
    """Three rooms that used 200 kWh each in February's 31 days, and stand at 1200. March has 28 days."""
    office.building()
    for room in ROOMS:
        office.contract(room)
        office.read("2026-02-10", 1200, f"M{room}")
    office.issue("2026-02")
    user.start(office.book, day("2026-03-12"))
    user.go("検針")
    return office


def column(user, place):
    return [row[place] for row in user.rows()]


def saved(book):
    return {r.meter: r.dials[""] for r in book.readings.where() if r.dials and r.day.month == 3}


def test_type_enter_next_row_and_each_is_saved_at_once(march, user):
    user.type("1410\n１，３９０\n")
    assert saved(march.book) == {"M101": 1410, "M102": 1390}
    assert [row[USAGE:8] for row in user.rows()] == [
        ["210", "検針済み", "200"],
        ["190", "検針済み", "200"],
        ["", "未検針", "200"],
    ]


def test_enter_first_confirms_the_imes_conversion(march, user):
    user.compose("１４")
    user.press("Return")
    assert saved(march.book) == {}
    user.type("１４００\n")
    assert saved(march.book) == {"M101": 1400}


def test_what_is_no_index_stays_in_its_cell_with_the_reason(march, user):
    user.type("14o0\n")
    assert ("保存していません" in user.text(), "14o0" in user.text(), saved(march.book)) == (True, True, {})
    user.type("1400\n")
    assert saved(march.book) == {"M101": 1400}


def test_undo_and_redo(march, user):
    user.type("1400\n")
    user.press("Up")
    user.type("1450\n")
    user.press("Ctrl+Z")
    assert saved(march.book) == {"M101": 1400}
    user.press("Ctrl+Z")
    assert saved(march.book) == {}
    user.press("Ctrl+Y")
    assert column(user, INDEX) == ["1,400", "", ""]


def paste(user, *lines):
    QApplication.clipboard().setText("".join(f"{line}\r\n" for line in lines))
    user.press("Ctrl+V")


def test_a_plain_paste_is_saved_at_once_and_any_other_is_shown_first(march, user):
    paste(user, 1400, "", "1,420")
    assert saved(march.book) == {"M101": 1400, "M201": 1420}
    paste(user, 1410, "不在", 1420, 1430)
    assert [row[5] for row in user.rows()] == ["書き換えます", "入れません", "今と同じ", "入れません"]
    assert saved(march.book)["M101"] == 1400
    user.click("1件を貼り付ける")
    assert saved(march.book) == {"M101": 1410, "M201": 1420}


def test_a_column_with_a_row_for_each_room_passes_over_an_invoiced_leaver(march, user):
    march.edit("102", end=day("2026-02-25"))
    march.read("2026-02-25", 1300, "M102")
    door_to(march.book).billing.issue(Month("2026-03"), day("2026-02-26"), ["102"])
    march.contract("202", 部屋番号=102, 計器番号="M102", 開始日="2026-02-25", 前回検針日=None, 開始指針=1300)
    user.wait()
    user.select("101")
    paste(user, 1400, 1390, 1420)
    assert [row[4] for row in user.rows()] == ["200", "90", "220"]
    user.fill("貼り付け先", "退去した人の行にも")
    assert [row[5] for row in user.rows()] == ["入ります", "確定済みのため残します", "入ります"]
    user.fill("貼り付け先", "1部屋1行")
    user.click("3件を貼り付ける")
    assert column(user, INDEX) == ["1,400", "1,300", "1,390", "1,420"]


def test_an_invoiced_reading_is_pasted_over_only_on_request(march, user):
    user.click("前の月")
    paste(user, 1200, 1250)
    assert not user.button("0件を貼り付ける").isEnabled()
    user.fill("請求済み・退去時の指針も書き換える", True)
    user.click("1件を貼り付ける")
    assert column(user, INDEX) == ["1,200", "1,250", "1,200"]


def test_typing_meets_the_checks_of_an_import(march, user):
    march.edit("102", end=day("2026-02-25"))
    march.contract("202", 部屋番号=102, 計器番号="M102", 開始日="2026-02-25", 前回検針日=None, 開始指針=1290)
    user.wait()
    user.select("退去")
    user.type("1300\n")
    assert user.dialog
    assert "1,290" in user.text()
    user.click("閉じる")
    user.select("101")
    user.press("End")
    user.type("3/13\n")
    assert "保存していません" in user.text()


def test_copied_rows_that_name_their_room_go_there(march, user):
    paste(user, "201号室\t見本\t1420", "101\t見本\t1400")
    assert saved(march.book) == {"M101": 1400, "M201": 1420}


def test_a_list_without_opening_indexes_asks_for_them_in_the_grid(office, user):
    office.building()
    for room in ROOMS:
        office.contract(room, 開始指針=None)
    user.start(office.book, day("2026-02-12"))
    user.go("検針")
    assert column(user, STATE) == ["前回指針なし"] * 3
    user.type("100\n2000\n")
    user.press("Ctrl+Z")
    assert column(user, STATE) == ["未検針", "前回指針なし", "前回指針なし"]
    paste(user, 200, 300)
    user.select("101")
    user.type("310\n420\n530\n")
    assert [draft.composed.invoice.usage for draft in office.drafts("2026-02")] == [210, 220, 230]


def test_readings_older_than_the_book_are_shown_as_past_usage(office, user):
    office.building()
    office.contract()
    for on, index in (("2025-07-10", 100), ("2025-10-10", 450), ("2025-11-10", 600), ("2025-12-09", 790)):
        office.read(on, index)
    office.read("2026-02-10", 1200)
    user.start(office.book, day("2026-02-12"))
    user.go("検針")
    past = {"2025-11": 150, "2025-12": 190, "2026-01": 210, "2026-02": 200}
    assert (user.rows()[0][7], office.issue("2026-02").history) == ("210", past)
    shown = door_to(office.book).contracts.profile("101", day("2026-02-12")).usage
    assert {month: kwh for month, kwh in shown.items() if kwh} == past


@pytest.mark.parametrize(
    ("index", "state", "said"),
    [
        ("1601", "要確認", "2倍を超えて"),
        ("1299", "要確認", "半分未満"),
        ("1200", "要確認", "使用量が0"),
        ("3300", "要確認", "使える量（2,016kWh）"),
        ("1199", "要修正", "1,200"),
    ],
)
def test_a_doubtful_or_backward_index_is_flagged_as_it_is_typed(march, user, index, state, said):
    user.type(f"{index}\n")
    assert (column(user, STATE)[0], said in user.text()) == (state, True)


def test_a_doubt_stays_until_it_is_confirmed_and_returns_with_another_index(march, user):
    user.type("1700\n")
    user.click("この値で正しい")
    assert column(user, STATE)[0] == "確認済み"
    user.select("101")
    user.type("1800\n")
    assert column(user, STATE)[0] == "要確認"


def test_a_mistyped_index_of_an_issued_month_leads_to_the_corrections(march, user):
    user.click("前の月")
    user.select("102")
    user.type("1250\n")
    user.click("訂正へ進む")
    assert f"{bulk_bill(250):,}円" in user.rows(1)[0]


def test_the_walking_order_holds_for_the_grid_the_sheet_and_the_export(march, user, tmp_path):
    user.menu("その他", "検針順を設定")
    user.click("上の階からにする")
    user.click("保存")
    assert column(user, 0) == ["201", "101", "102"]
    user.will_choose(tmp_path / "検針.csv")
    user.menu("その他", "Excel・CSV")
    assert [row[0] for row in read_sheets(tmp_path / "検針.csv")[0].rows[1:]] == ["201", "101", "102"]
    user.menu("印刷", "検針表")
    paper = paper_in_view(user)
    assert paper.index("M201") < paper.index("M101")


def test_the_slip_tells_the_usage(march, user):
    user.type("1433\n")
    user.menu("印刷", "電気ご使用量のお知らせ")
    assert "233" in paper_in_view(user)


def test_a_round_walked_on_another_day_is_scaled_to_the_scheduled_one(march, user):
    user.type("1500\n")
    user.menu("その他", "実際に検針した日")
    user.fill("検針日", "2026/3/12")
    user.click("保存")
    assert column(user, USAGE)[0] == str(300 * 28 // 30)


def test_the_scheduled_day_moves_for_one_month(march, user):
    user.menu("その他", "検針予定日を変更")
    user.fill("検針予定日", "2026/3/12")
    user.click("保存")
    user.type("1500\n")
    assert user.rows()[0][USAGE::4] == ["300", "3/12"]


def test_an_estimate_is_billed_and_settled_by_the_next_reading(march, user):
    user.menu("その他", "未検針をまとめて推定")
    user.click("3件を推定する")
    assert (column(user, USAGE), column(user, STATE)) == (["200"] * 3, ["推定"] * 3)
    user.select("102")
    user.click("決めた使用量を取り消す")
    user.click("取り消す")
    assert column(user, STATE) == ["推定", "未検針", "推定"]
    user.type("1400\n")
    march.issue("2026-03")
    march.read("2026-04-10", 1700)
    (april,) = (draft.composed.invoice for draft in march.drafts("2026-04") if draft.ready)
    assert (april.usage, april.total) == (250, 2 * bulk_bill(250) - bulk_bill(200))


@pytest.mark.parametrize(
    ("method", "facts", "kwh"),
    [
        ("前月の実績", {}, F(200 * 28, 31)),
        ("取替後の計器", {"取替後の計器の使用量": "77", "計量した日数": "10"}, F(77 * 28, 10)),
        ("参考計器", {"参考計器の使用量": "222.5"}, F("222.5")),
        (
            "誤差率で修正",
            {"計量された使用量": "230", "誤差率": "4", "申出・発見の日": "2026/3/1"},
            230 / F("1.04"),
        ),
    ],
)
def test_usage_is_agreed_by_a_method_and_the_invoice_says_how(march, user, method, facts, kwh):
    user.click("協定")
    user.select(method)
    user.fill_in(facts | {"話し合いで決める理由": "計器の故障"})
    user.click("この使用量に決める")
    (draft,) = (draft.composed.invoice for draft in march.drafts("2026-03") if draft.ready)
    assert draft.total == bulk_bill(half_up(kwh))
    assert "計器の故障" in str(draft.bills[0])


def test_appliances_give_load_times_hours_and_a_short_replacement_is_not_offered(march, user):
    user.click("協定")
    user.select("取替後の計器")
    user.fill_in({"取替後の計器の使用量": "77", "計量した日数": "9"})
    assert "10日以上" in user.text()
    user.select("負荷設備")
    user.click("行を追加")
    user.fill_in({"容量（kW）": "1.5", "期間中の使用時間": "120"})
    assert user.input("決める使用量").text() == "180"


def test_a_year_of_history_offers_last_year_and_the_last_three_months(office, user):
    office.building()
    office.load("prices", {"約款": "bulk-tokyo-2025", "請求月": "2027-01", "燃料費調整単価": 0})
    office.contract()
    for count in range(1, 13):
        month = f"{2026 + count // 12}-{count % 12 + 1:02}"
        office.read(f"{month}-10", 1000 + 150 + 200 * count)
        office.issue(month)
    user.start(office.book, day("2027-02-12"))
    user.go("検針")
    user.click("協定")
    assert column(user, 1)[:3] == ["200", "350", str(half_up(F(600 * 31, 92)))]


def test_a_meter_with_a_register_for_each_band_is_read_band_by_band(office, user):
    office.building("chubu-2025")
    user.start(office.book, day("2026-01-10"))
    user.go("契約者")
    user.click("入居を登録")
    user.fill("氏名", "見本 電化")
    user.click("次へ")
    user.fill_in({"契約種別": "おうち電化", "契約容量": "10", "計器番号": "T1", "計量方法": "時間帯別"})
    user.fill_in({f"開始指針 {band}": "0" for band in ("昼間", "軽負荷", "夜間")})
    for button in ("次へ", "次へ", "登録"):
        user.click(button)
    user.go("検針")
    user.click("次の月")
    user.select("T1")
    user.type("10\n20\n30\n")
    energy = amounts(office.draft("2026-02"), LineKind.ENERGY)
    assert energy == [10 * F("38.80"), 20 * F("28.61"), 30 * F("16.52")]


def test_a_day_is_typed_without_its_year_and_cells_are_copied_and_cleared(march, user):
    user.type("1500\n")
    user.select("101")
    user.press("Ctrl+C")
    assert QApplication.clipboard().text() == "1500\n"
    user.press("End")
    user.type("4/9\n")
    assert "2026年4月分になります" in user.text()
    user.type("3/12\n")
    assert column(user, USAGE)[0] == "280"
    user.select("101")
    user.press("Delete")
    assert saved(march.book) == {}


def test_high_voltage_asks_for_demand_and_power_factor(office, user):
    office.building("hokuriku-hv-2019")
    prices = {"基本料金単価": 1000, "ピーク単価": 20, "昼間単価": 20, "夜間単価": 10}
    indexes = {f"{band}開始指針": 0 for band in ("ピーク", "昼間", "夜間")}
    office.contract(契約種別="高圧", 契約容量="500kW", 開始指針=None, **prices, **indexes)
    user.start(office.book, day("2026-02-12"))
    user.go("検針")
    user.type("0\n520\n95%\n9000\n7000\n")
    draft = office.draft("2026-02")
    assert amounts(draft, LineKind.BASIC) == [500 * 1000 * F("0.90")]
    assert amounts(draft, LineKind.EXCESS) == [20 * 1000 * F("0.90") * F("1.5")]


def test_enter_passes_over_a_leaver_whose_final_index_is_in(march, user):
    march.edit("102", end=day("2026-02-25"))
    march.read("2026-02-25", 1300, "M102")
    user.wait()
    user.type("1400\n1410\n")
    assert column(user, INDEX) == ["1,400", "1,300", "1,410"]
