"""Terms built and changed through the forms alone."""

import pytest
from msgspec.structs import replace

from kenshin.office.terms.library import store_terms, terms_of
from kenshin.rating.bill import LineKind
from kenshin.terms.files import parse_terms, presets
from kenshin.terms.model import Version
from kenshin_desktop.widgets.field import Field
from tests.offices import TODAY, day
from tests.records import field_paths
from tests.worked import BULK_30A, F, amounts, bulk_bill, tiered, yen

HOKKAIDO = ("35.35", "41.64", "45.36")
GAS = """
id = "gas"
name = "都市ガス"
[[versions]]
effective = 2024-04-01
commodity = "gas"
plans = [
    { name = "一般", tables = [{ up_to = 20, basic = 759, price = 145 }, { basic = 1056, price = 130 }] },
    { name = "実費", at_cost = true },
]
"""
SURCHARGED = """
id = "own"
name = "加算つき"
[[versions]]
effective = 2024-04-01
adjustments = ["levy"]
tax = { prices = "excluded", rounding = "up" }
surcharges = [{ name = "託送料金相当額", per = "kW", deemed_kw = 3 }]
[[versions.plans]]
name = "時間帯別"
bands = [{ name = "終日", hours = [{ start = "00:00", end = "24:00" }], tiers = [{ price = 30 }] }]
"""


def open_terms(user, book, today=TODAY):
    user.start(book, today)
    user.go("料金・約款")
    user.tab("約款・料金表")


def add_terms(user, name, source):
    user.menu("約款を追加", "ひな形・コピー・白紙から")
    user.fill_in({"約款の名前": name, "元にする約款": source})
    user.click("追加")


def test_hokkaidos_tiers_are_built_from_blank_and_billed(office, user):
    open_terms(user, office.book, day("2026-02-15"))
    add_terms(user, "北海道", "白紙から作る")
    user.tab("料金表")
    user.fill("契約種別の名前", "従量電灯B")
    for row, (limit, price) in enumerate(zip(("120", "100", ""), HOKKAIDO, strict=True)):
        if row:
            user.click("行を追加")
        user.fill("上限（kWh）", limit, row)
        user.fill("1kWhの単価", price, row)
    user.fill_in({"基本料金の決め方": "契約容量ごとの金額", "契約容量の単位": "A"})
    user.fill_in({"契約容量": "30", "1か月の基本料金": "1,207.80"})
    assert list(user.faults()) == ["上限（kWh）"]
    user.fill("上限（kWh）", "280", 1)
    charge = yen(F("1207.80") + tiered(300, HOKKAIDO, (120, 160)))
    user.fill("賦課金単価", "4")
    assert f"{charge + 1200:,}円" in user.text()
    user.tab("期日・手数料")
    user.fill("期日までの日数", "14")
    user.click("保存")

    office.building("北海道")
    office.contract()
    office.read("2026-02-10", 1300)
    invoice = office.issue("2026-02")
    assert (invoice.total, invoice.due) == (charge + 1200, day("2026-02-24"))


def test_every_setting_has_an_input_and_opening_every_form_changes_nothing(book, user):
    keys = set()
    for preset in ("chubu-2025", "tokyo-2023", "hokuriku-hv-2019", "bulk-kansai-2025", "water-tokyo"):
        terms = presets()[preset]
        store_terms(book, replace(terms, versions=terms.versions[:1]))
    for text in (GAS, SURCHARGED):
        store_terms(book, parse_terms(text.encode()))
    stored = [row.version for row in book.terms_versions.where()]
    open_terms(user, book)
    for name in [row[0] for row in user.rows()]:
        user.open(name)
        plans = user.input("契約種別")
        for plan in [plans.itemText(i) for i in range(plans.count())]:
            user.fill("契約種別", plan)
        for tab in ("毎月の加算", "使用量・日割", "期日・手数料", "延滞・督促", "契約・保証金", "条項"):
            user.tab(tab)
        keys |= {field.key for field in user.dialog.findChildren(Field)}
        user.click("保存")
        assert user.dialog is None
    assert [row.version for row in book.terms_versions.where()] == stored
    paths = set(field_paths(Version))
    leaves = {path for path in paths if not any(other.startswith(f"{path}.") for other in paths)}
    in_rows = ("plans.", "stages.", "surcharges.")
    wanted = {path.rpartition(".")[2] if path.startswith(in_rows) else path for path in leaves}
    # The commodity is chosen with the blank form, and "at_cost" is the choice of how usage is priced.
    assert wanted - keys == {"clauses", "commodity", "awaits_prices"}
    assert "clauses.interest" in keys


@pytest.mark.parametrize(
    ("end", "said"), [("18:00", "17:00～18:00 が複数の時間帯"), ("16:00", "16:00～17:00")]
)
def test_bands_that_overlap_or_leave_a_gap_are_named_in_place(book, user, end, said):
    open_terms(user, book)
    add_terms(user, "中部の写し", "中部エリア")
    user.click("この版を編集")
    user.fill("契約種別", "おうち電化プラン")
    user.fill("終了時刻", end)
    user.click("保存")
    assert said in " ".join(user.faults().values())
    assert terms_of(book, "中部の写し").versions == presets()["chubu-2025"].versions


@pytest.fixture
def billed(office, user):
    office.building(office.own_terms("bulk-tokyo-2025"))
    office.contract()
    office.read("2026-02-10", 1200)
    office.issue("2026-02")
    open_terms(user, office.book, day("2026-02-15"))
    return office


def test_a_revision_shows_its_effect_and_applies_from_its_date(billed, user):
    user.click("改定を追加")
    user.fill_in({"適用開始日": "2026/3/1", "開始日をまたぐ期間": "日割"})
    user.tab("料金表")
    user.fill("1か月の基本料金", "1000", 3)
    user.click("建物への影響")
    assert user.rows()[0][4:7] == [f"{bulk_bill(200):,}円", f"{bulk_bill(200) + 65:,}円", "+65円"]
    user.click("閉じる")
    user.click("保存")
    assert user.button("この改定の影響とお知らせ").isEnabled()  # the new version is the one in view
    billed.read("2026-03-10", 1400)
    before, after = amounts(billed.draft("2026-03"), LineKind.BASIC)
    assert (yen(before), yen(after)) == (yen(BULK_30A * 19 / 28), 1000 * 9 // 28)


def test_a_used_version_is_frozen_and_putting_it_right_lists_the_invoices(billed, user):
    user.click("この版を表示")
    assert not user.input("1kWhの単価").isEnabled()
    user.click("誤りを直す")
    user.fill("1kWhの単価", "30.80")
    user.click("保存")
    assert [str(row.version.plans[0].tiers[0].price) for row in billed.book.terms_versions.where()] == [
        "29.80",
        "30.80",
    ]
    user.click("訂正を確認")
    assert "+120円" in user.rows()[0]


def test_a_plan_in_use_cannot_be_removed(billed, user):
    user.click("改定を追加")
    user.tab("料金表")
    user.menu("契約種別の追加・削除", "この契約種別を削除")
    user.click("削除")
    user.click("保存")
    assert ("101 見本 太郎" in user.text(), billed.book.terms_versions.count()) == (True, 1)


def test_terms_go_out_as_a_file_and_new_prices_come_back(billed, user, tmp_path):
    path = tmp_path / "約款.toml"
    user.will_choose(path)
    user.menu("その他", "約款ファイルに保存")
    revised = path.read_text("utf-8").replace("2024-04-01", "2026-04-01").replace("935.25", "999.99")
    path.write_text(revised, "utf-8")
    user.will_choose(path)
    user.menu("約款を追加", "約款ファイルから")
    assert user.rows() == [["2026/04/01", "追加", "従量電灯B"]]
    user.click("取り込む")
    assert [row[1] for row in user.rows()] == ["2026/04/01", "2024/04/01"]
    user.select("2026/04/01")
    assert "999.99" in user.text()
    user.menu("その他", "この版を削除")
    user.click("削除")
    user.menu("その他", "この約款を削除")
    user.click("削除")
    assert ("見本ハイツ" in user.text(), billed.book.terms_versions.count()) == (True, 1)


def test_a_customers_months_are_priced_on_each_plan(office, user):
    office.building("tokyo-2023")
    office.contract()
    office.read("2026-02-10", 1200)
    actual = office.issue("2026-02").total
    user.start(office.book, day("2026-02-15"))
    user.go("契約者")
    user.open("見本 太郎")
    user.menu("料金・入金", "契約種別を比較")
    costs = {row[0]: row[2:] for row in user.rows()}
    gas_set = yen(858 + tiered(200, ("19.88", "26.48", "30.57"))) + 800
    assert costs["ガスセット割電灯B"] == [f"{gas_set:,}円", f"{gas_set - actual:,}円", ""]


def test_a_plan_is_copied_and_given_time_bands_and_closing_asks_first(billed, user):
    user.click("改定を追加")
    user.tab("料金表")
    user.menu("契約種別の追加・削除", "コピーして追加")
    user.fill_in({"契約種別の名前": "夜得", "電力量料金の決め方": "時間帯別"})
    for row, (name, price, start, end) in enumerate((("昼", "40", "8", "22"), ("夜", "20", "22時", "8:00"))):
        user.click("時間帯を追加")
        for label, typed in (
            ("時間帯の名前", name),
            ("1kWhの単価", price),
            ("開始時刻", start),
            ("終了時刻", end),
        ):
            user.fill(label, typed, row)
    user.fill("賦課金単価", "4")
    assert f"{yen(BULK_30A + 150 * 40 + 150 * 20) + 1200:,}円" in user.text()
    user.click("キャンセル")
    assert "破棄しますか" in user.text()
    user.click("キャンセル")
    user.click("保存")
    assert terms_of(billed.book, "own").versions[1].plans[-1].energy_names == ["昼", "夜"]


def test_terms_are_renamed_and_removed_while_unused(book, user):
    open_terms(user, book)
    add_terms(user, "写し", "東京エリア")
    user.menu("その他", "約款の名前を変更")
    user.fill("約款の名前", "tokyo-2023")
    user.click("保存")
    assert "すでにあります" in user.faults()["約款の名前"]
    user.fill("約款の名前", "当社の約款")
    user.click("保存")
    assert user.rows()[0][0] == "当社の約款"
    user.menu("その他", "この約款を削除")
    user.click("削除")
    assert book.terms.count() == book.terms_versions.count() == 0


def test_water_with_its_sewer_is_built_from_blank_without_a_word_of_electricity(book, user):
    open_terms(user, book)
    add_terms(user, "市の水道", "白紙から作る（水道）")
    user.fill("消費税", "税抜")
    user.tab("料金表")
    user.fill("契約種別の名前", "一般")
    user.fill_in({"1m³の単価": "101", "下水道料金も請求する": True, "下水道の基本料金": "555"})
    user.fill("1m³の単価", "50", 1)
    assert ("kWh" in user.text(), f"{2222 + 1710:,}円" in user.text()) == (False, True)
    user.click("保存")
    assert ("555.00" in user.text(), "未確認" in user.text()) == (True, False)
    assert terms_of(book, "市の水道").commodity == "water"


def test_shipped_prices_show_their_source_until_they_are_edited(office, user):
    office.building("bulk-hokuriku-2025")
    open_terms(user, office.book)
    assert user.rows(1)[0][2:] == ["302.50", "2024/11/01", "公表額と一致"]
    user.click("この版を編集")
    user.fill("1kWhの単価", "27")
    user.click("保存")
    sources = {row[0]: row[4] for row in user.rows(1)}
    assert (sources["従量電灯B"], sources["従量電灯C"], "規制料金" in user.text()) == ("", "推定", False)
