"""From the first start to an overdue notice, in the window alone."""

from kenshin.base.periods import Month
from kenshin.formats.tables.writer import OutputTable, write_tables
from kenshin.office.audit import check_book
from tests.desktop.papers import paper_in_view
from tests.documents.reading import layout_faults, pages_of
from tests.offices import day
from tests.worked import BULK_30A, BULK_TIERS, F, half_up, sen, tiered, yen

NAMES = ("𠮷田 髙志", "Nguyễn Mihon", "<b>R&D</b>", "見本 退子")
FUEL, LEVY, SLIP_FEE = F("-6.77"), F("4.18"), 330


def bill(kwh, days=31):
    """30A in June 2026, whose period has 31 days, with 5% off and paid by 払込."""
    share = F(days, 31)
    charge = sen(BULK_30A * share) + tiered(kwh, BULK_TIERS, (half_up(120 * share), half_up(180 * share)))
    return yen(charge - sen(charge * F("0.05")) + kwh * FUEL) + yen(kwh * LEVY) + SLIP_FEE


def turn_calendar(user, today):
    session = user.window.session
    session.today = lambda: day(today)
    session.set_month(Month.of(day(today)))
    user.go("設定")
    user.go("今月の作業")


def set_up_the_office(user):
    user.click("自分の台帳を作る")
    user.fill_in({"発行者の名称": "見本管理組合", "登録番号": "T7123456789012"})
    user.click("次へ")
    user.fill_in({"金融機関名": "見本銀行", "支店名": "本店", "口座番号": "1234567", "口座名義": "ミホン"})
    user.click("台帳を作る")
    user.fill("建物名", "見本ハイツ")
    user.click("次へ")
    user.click("電力会社と同じ料金表")
    user.fill_in({"電力会社": "東京電力", "割引のしかた": "総額率", "率または額": "5"})
    user.click("次へ")
    user.fill("振込1回ごとの手数料", True)
    user.click("次へ")
    user.click("建物を登録")


def add_the_residents(user, folder):
    headers = ("お客さま番号", "氏名", "建物コード", "号室", "契約種別", "契約容量", "開始日", "前回検針日")
    rows = [
        (f"{room}", name, "A", room, "従量電灯B", "30A", "2025/4/1", "2026/5/10", f"M{room}", 1000, "払込")
        for room, name in enumerate(NAMES, 101)
    ]
    write_tables(
        folder / "名簿.xlsx", [OutputTable("名簿", (*headers, "計器番号", "開始指針", "支払方法"), rows)]
    )
    user.go("契約者")
    user.menu("取り込む", "契約者を取り込む")
    user.will_choose(folder / "名簿.xlsx")
    user.click("ファイルを選ぶ")
    user.click("取り込む")


def move_one_out_and_one_in(user):
    user.open("見本 退子")
    user.menu("変更・退去", "退去…")
    user.fill_in({"終了日": "2026/5/25", "最終指針": "1090"})
    user.click("保存して最終請求へ")
    user.click("単価を入力")
    user.type("▲6.77\n")
    user.click("最終請求書を発行")
    assert f"{bill(90, days=15):,}円" in paper_in_view(user)
    user.click("閉じる")

    user.click("一覧に戻る")
    user.click("入居を登録")
    user.fill_in({"部屋": "104", "氏名": "見本 入郎", "開始日": "2026/6/1"})
    user.type("\n\n")
    user.fill("支払方法", "振込")
    user.click("次へ")
    user.click("登録")


def test_a_first_month(launch, user, tmp_path):
    launch()
    set_up_the_office(user)
    turn_calendar(user, "2026-06-12")
    add_the_residents(user, tmp_path)
    move_one_out_and_one_in(user)

    user.go("検針")
    user.type("1250\n１４００\n999\n")
    assert "要修正" in user.text()
    user.select("見本 入郎")
    user.type("1140\n")
    user.click("請求へ進む")
    user.select(NAMES[0])
    assert "120kWh × 29.80円" in user.text()
    user.click("3件を発行")
    user.click("発行する")
    user.will_choose(tmp_path / "請求書.pdf")
    user.click("PDF")
    user.click("閉じる")
    pages = pages_of(tmp_path / "請求書.pdf")
    expected = (NAMES[0], bill(250)), (NAMES[1], bill(400)), ("見本 入郎", bill(50, days=9))
    for page, (name, amount) in zip(pages, expected, strict=True):
        assert (name in page, f"{amount:,}円" in page, "T7123456789012" in page) == (True, True, True)
    assert layout_faults(tmp_path / "請求書.pdf") == []

    user.go("検針")
    user.select(NAMES[2])
    user.type("1100\n")
    user.click("請求へ進む")
    user.tab("下書き")
    user.click("1件を発行")
    user.click("発行する")
    assert (NAMES[2] in paper_in_view(user), f"{bill(100):,}円" in paper_in_view(user)) == (True, True)
    user.will_print_to(tmp_path / "printed.pdf")
    user.click("印刷…")
    user.click("閉じる")
    assert len(pages_of(tmp_path / "printed.pdf")) == 1

    turn_calendar(user, "2026-08-03")
    user.go("入金")
    for name in (*NAMES[1:], "見本 入郎"):
        user.select(name)
        user.click("入金を記録")
        user.click("記録する")
    user.go("督促")
    assert [(row[0], row[2]) for row in user.rows()] == [(f"101 {NAMES[0]}", f"{bill(250):,}円")]
    user.click("督促を作る")
    user.click("発行して印刷")
    notice = paper_in_view(user)
    assert ("督促状" in notice.replace("　", ""), NAMES[0] in notice, f"{bill(250):,}" in notice) == (
        True,
    ) * 3
    book = user.window.session.office._book
    assert (book.invoices.count(), check_book(book)) == (5, [])
