"""Buildings, moves and changes, entered on the customers screen and checked on the next bill."""

import pytest

from kenshin.rating.bill import LineKind
from tests.desktop.papers import paper_in_view
from tests.offices import day
from tests.worked import BULK_30A, BULK_TIERS, F, amounts, bulk_bill, half_up, sen, tiered, yen

CHANGES = "変更・退去"


@pytest.fixture
def open_page(office, user):
    def start(today="2026-01-25", terms="bulk-tokyo-2025", **columns):
        office.building(terms)
        office.contract(**columns)
        user.start(office.book, day(today))
        user.go("契約者")
        user.open("見本 太郎")

    return start


def test_a_building_is_added_with_its_reduction(window, user, book):
    user.go("契約者")
    user.click("入居を登録")
    user.click("建物を追加")
    user.fill_in({"建物コード": "ａ１", "建物名": "見本荘", "検針日": "末日"})
    user.click("次へ")
    user.click("電力会社と同じ料金表")
    user.fill_in({"電力会社": "東京電力", "割引のしかた": "総額率", "割引率": "120"})
    user.click("次へ")
    assert list(user.faults()) == ["割引率"]
    user.fill("割引率", "5")
    for button in ("次へ", "次へ", "建物を登録"):
        user.click(button)
    user.tab("建物・部屋")
    assert user.rows()[0][1:5] == ["見本荘", "東京電力の料金表", "毎月末日", "総額率 5%"]
    user.click("部屋を追加")
    user.fill_in({"部屋": "101号室", "専有面積": "55.5"})
    user.click("保存")
    assert user.rows(1) == [["", "101", "55.5", "", "空室"]]
    user.click("建物を削除")
    user.click("削除")
    assert book.buildings.count() == book.rooms.count() == 0


def test_a_move_in_takes_a_breaker_and_a_bank_account(office, user):
    office.building()
    user.start(office.book, day("2026-01-10"))
    user.go("契約者")
    user.click("入居を登録")
    user.fill_in({"部屋": "201", "氏名": "見本\U0001f600", "フリガナ": "みほん じょう"})
    user.click("次へ")
    assert "U+1F600" in user.faults()["氏名"]
    user.fill("氏名", "見本 丈")
    user.click("次へ")
    user.fill("契約種別", "従量電灯C")
    user.click("ブレーカーから計算")
    user.fill("定格電流", "40")
    user.click("この容量にする")
    user.fill_in({"計器番号": "M201", "開始指針": "１０"})
    user.click("次へ")
    user.fill_in({"支払方法": "口座振替", "金融機関": "0001", "支店": "001", "口座番号": "1234567"})
    user.click("次へ")
    user.click("登録")
    (contract,) = office.book.contracts.where()
    assert (str(contract.services[0].size), contract.account.bank_name) == ("8kVA", "みずほ")
    assert contract.account.holder in ("ﾐﾎﾝ ｼﾞﾖｳ", "ミホン ジヨウ")
    office.read("2026-02-10", 110, "M201")
    assert amounts(office.draft("2026-02"), LineKind.BASIC) == [8 * F("311.75")]


def test_a_second_contract_on_the_rooms_meter_is_refused_where_it_was_typed(open_page, user, book):
    open_page()
    user.click("一覧に戻る")
    user.click("入居を登録")
    user.fill_in({"部屋": "101", "氏名": "見本 次郎"})
    user.click("次へ")
    user.fill_in({"契約容量": "30A", "計器番号": "M101", "開始指針": "1100"})
    for button in ("次へ", "次へ", "登録"):
        user.click(button)
    assert "見本 太郎" in " ".join(user.faults().values())
    assert book.contracts.count() == 1


def test_a_move_out_ends_with_its_final_invoice_and_the_room_is_offered_to_the_next(open_page, user, book):
    open_page()
    user.menu(CHANGES, "退去…")
    user.fill_in({"最終指針": "1100", "住所": "見本市転居町1"})
    user.click("保存して最終請求へ")
    user.click("最終請求書を発行")
    share = F(15, 31)
    widths = half_up(120 * share), half_up(180 * share)
    total = yen(sen(BULK_30A * share) + tiered(100, BULK_TIERS, widths)) + 400
    paper = paper_in_view(user)
    assert (f"{total:,}円" in paper, "見本市転居町1" in paper) == (True, True)
    user.click("閉じる")
    user.menu(CHANGES, "契約終了を取り消す")
    user.click("取り消す")
    assert "最終請求書" in user.text()
    assert book.contracts.get("101").end == day("2026-01-25")
    user.click("キャンセル")

    user.click("一覧に戻る")
    user.click("入居を登録")
    user.fill_in({"部屋": "101", "氏名": "見本 次郎", "開始日": "2026/2/1"})
    user.click("次へ")
    assert (user.input("計器番号").text(), user.input("開始指針").text()) == ("M101", "1,100")


def test_a_late_notice_ends_the_contract_later_and_a_move_out_can_be_taken_back(open_page, user, book):
    open_page()
    user.menu(CHANGES, "退去…")
    user.fill_in({"終了日": "2026/1/20", "届出の受付日": "2026/1/23"})
    user.click("保存して最終請求へ")
    assert not user.button("最終請求書を発行").isEnabled()
    user.click("あとで")
    assert book.contracts.get("101").end == day("2026-01-23")
    user.menu(CHANGES, "契約終了を取り消す")
    user.click("取り消す")
    assert book.contracts.get("101").end is None


def test_a_meter_swap_adds_both_meters_and_can_be_corrected(open_page, user, office):
    open_page(検定満了="2026-03")
    user.click("一覧に戻る")
    user.tab("計器の検定満了")
    user.select("M101")
    user.click("計器取替")
    user.fill_in({"取外指針": "1080", "計器番号": "N1", "開始指針": "5"})
    user.click("保存")
    assert "6か月以内に検定満了となる計器はありません" in user.text()
    office.read("2026-02-10", 125, "N1")
    assert office.draft("2026-02").total == bulk_bill(200)
    user.tab("契約者")
    user.open("見本 太郎")
    user.tab("履歴")
    user.open("計器取替")
    user.fill("取外指針", "1090")
    user.click("保存")
    assert office.draft("2026-02").usage == 210


def test_a_change_of_size_starts_with_the_next_period_and_can_be_removed(open_page, user, office):
    open_page()
    user.menu(CHANGES, "契約種別・容量の変更")
    assert user.input("変更日").text() == "2026/02/10"
    user.fill_in({"契約容量": "40A", "電流制限器": True})
    user.click("保存")
    office.read("2026-02-10", 1100)
    assert amounts(office.issue("2026-02"), LineKind.FEE) == [5500]
    office.book.today = lambda: day("2026-03-15")
    office.read("2026-03-10", 1200)
    assert amounts(office.draft("2026-03"), LineKind.BASIC) == [1247]
    user.tab("履歴")
    user.select("契約変更")
    user.click("この変更を削除")
    user.click("削除")
    assert amounts(office.draft("2026-03"), LineKind.BASIC) == [BULK_30A]


def test_a_stop_and_a_restart_with_its_fee(open_page, user, office):
    open_page()
    user.menu(CHANGES, "供給停止")
    user.fill("変更日", "2026/1/20")
    user.click("保存")
    user.menu(CHANGES, "供給再開")
    user.fill("供給再開手数料", True)
    user.click("保存")
    office.read("2026-02-10", 1050)
    draft = office.draft("2026-02")
    assert (sum(amounts(draft, LineKind.BASIC)), amounts(draft, LineKind.FEE)) == (
        sen(BULK_30A * 26 / 31),
        [22000],
    )


def test_a_change_of_name_carries_the_debt_and_the_old_name_is_still_found(open_page, user, office):
    open_page("2026-02-20")
    office.read("2026-02-10", 1200)
    office.issue("2026-02")
    user.menu(CHANGES, "名義変更")
    user.fill("新しい名義", "例示 花子")
    user.click("保存")
    assert f"未収 {bulk_bill(200):,}円" in user.text()
    user.tab("請求書")
    user.open("2026年2月")
    assert "見本 太郎" in paper_in_view(user)
    user.click("閉じる")
    user.click("一覧に戻る")
    user.fill("検索", "たろう")
    assert user.rows()[0][1] == "例示 花子"


def test_allowances_come_off_the_bill(open_page, user, office):
    open_page()
    user.menu(CHANGES, "割引・賦課金減免")
    user.fill("月額", "300")
    user.click("行を追加")
    user.fill("割引の種類", "賦課金", 1)
    user.fill("割引率", "80", 1)
    user.click("保存")
    office.read("2026-02-10", 1200)
    assert office.draft("2026-02").total == bulk_bill(200) - 300 - 640


def test_editing_a_billed_contract_leads_to_the_corrections(open_page, user, office):
    open_page("2026-02-20")
    office.read("2026-02-10", 1020)
    office.issue("2026-02")
    user.click("編集")
    user.tab("契約種別と計器")
    user.fill("乗率", "10")
    user.click("保存")
    user.click("訂正を確認")
    assert {f"{bulk_bill(20):,}円", f"{bulk_bill(200):,}円"} <= set(user.rows(1)[0])


def test_cooling_off_cancels_every_charge(open_page, user, office):
    open_page("2026-02-12", "tokyo-2023", 開始日="2026-02-06", 前回検針日=None)
    office.read("2026-02-10", 1020)
    assert office.issue("2026-02", "2026-02-11").total
    user.menu(CHANGES, "クーリング・オフ")
    user.fill("通知の発信日", "2026/2/14")
    user.click("すべての請求を取り消す")
    assert "2026/02/13" in user.faults()["通知の発信日"]
    user.fill("通知の発信日", "2026/2/12")
    user.click("すべての請求を取り消す")
    assert (office.account().balance, office.drafts("2026-02")) == (0, [])


def test_an_agreed_reduction_restarts_the_demand_window(open_page, user, office):
    open_page("2026-02-10", "chubu-2025", 契約種別="節約応援プラン", 契約容量=None)
    office.read("2026-02-10", 1200, 最大需要電力=9)
    office.issue("2026-02")
    user.menu(CHANGES, "協議減少")
    user.fill("協議契約電力", "5")
    user.click("保存")
    office.read("2026-03-10", 1400, 最大需要電力=4)
    assert amounts(office.draft("2026-03"), LineKind.BASIC) == [5 * F("398.14")]


def test_a_contract_registered_by_mistake_is_removed(open_page, user, book):
    open_page()
    user.menu(CHANGES, "契約を削除")
    user.click("削除")
    assert (book.contracts.count(), "表示する契約者がいません" in user.text()) == (0, True)


@pytest.mark.parametrize(
    ("item", "printed"), [("契約書面", "935.25"), ("宛名ラベル", "101号室"), ("取引明細書", "お取引明細書")]
)
def test_the_customers_papers(open_page, user, item, printed):
    open_page(供給地点特定番号="0300000000000000000001")
    user.menu("書類", item)
    if item != "取引明細書":
        user.click("プレビュー")
    paper = paper_in_view(user)
    assert ("見本 太郎" in paper, printed in paper) == (True, True)


def test_the_load_curve_names_a_gap(open_page, user, office):
    open_page(開始指針=None, 桁数=None)
    office.half_hours("2026-01-10", "2026-01-24", lambda d, slot: "" if (d.day, slot) == (12, 3) else "0.5")
    user.tab("負荷曲線")
    assert ("01/12 01:30～01/12 02:00" in user.text(), "359.5 kWh" in user.text()) == (True, True)


def test_enter_in_the_search_box_first_confirms_the_conversion(open_page, user):
    open_page()
    user.press("Ctrl+F")
    user.compose("みほん")
    user.press("Return")
    assert user.input("検索").hasFocus()
    user.type("見本\n")
    assert user.button(CHANGES)


def test_a_buildings_reduction_differs_by_plan_and_price(open_page, user, office):
    open_page()
    user.click("一覧に戻る")
    user.tab("建物・部屋")
    user.click("建物を編集")
    user.fill_in({"割引のしかた": "単価額", "率または額": "1"})
    user.click("行を追加")
    user.fill("対象の単価", "第2段階")
    user.fill("率または額", "3", 1)
    user.click("保存")
    office.read("2026-02-10", 1200)
    assert office.draft("2026-02").total == bulk_bill(200) - 120 * 1 - 80 * 3


def test_the_list_says_whom_a_contract_is_billed_with(office, user):
    office.building()
    office.contract()
    office.contract("102", 請求先="101")
    user.start(office.book, day("2026-02-15"))
    user.go("契約者")
    assert "101 とまとめて請求" in user.rows()[1]
