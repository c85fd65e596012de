"""A 25-room building with a flat price, water and parking: its set-up and three months, in the window."""

from types import SimpleNamespace

from kenshin.base.periods import Month
from kenshin.formats.tables.writer import OutputTable, write_tables
from kenshin.office.audit import check_book
from tests.desktop.papers import paper_in_view
from tests.documents.reading import layout_faults, pages_of
from tests.offices import day

ROOMS = [floor * 100 + door for floor in range(1, 6) for door in range(1, 6)]
VACANT, PARKING = (203, 405), {101: 8000, 104: 8000, 303: 6000}
NAMES = {room: "空室" if room in VACANT else f"見本 {room}" for room in ROOMS}
NAMES |= {101: "𠮷田 髙志", 102: "Nguyễn Mihon", 103: "<b>R&D</b>"}
KWH, CUBIC = 200, 15


def bill(kwh=KWH, cubic=CUBIC, days=30):
    return 500 * days // 30 + 31 * kwh + 1000 * days // 30 + 250 * cubic


def sheet(path, title, *rows):
    width = max(map(len, rows))
    padded = [(*row, *[""] * (width - len(row))) for row in ((title,), *rows)]
    write_tables(path, [OutputTable("Sheet1", padded[0], padded[1:])])
    return path


def resident_list(folder):
    rows = (
        (
            *(place, f"{room}号室", NAMES[room], "" if room in VACANT else "R3.4.1"),
            *((f"P{place}", PARKING[room]) if room in PARKING else ("－", "")),
        )
        for place, room in enumerate(ROOMS, 1)
    )
    head = ("No.", "部屋番号", "入居者氏名", "入居日", "駐車場", "駐車料金(税込)", "備考")
    total = ("", "合計", "23世帯", "", "3台", sum(PARKING.values()))
    return sheet(folder / "名簿.xlsx", "見本ハイツ　入居者名簿", (), head, *rows, total, ("※退去は要連絡",))


def reading_sheet(folder, month, odd):
    """`odd` has the two electricity indexes of the rooms where something happened."""
    rows = []
    for room in ROOMS:
        last, water = 1000 + KWH * (month - 9), 100 + CUBIC * (month - 9)
        rows.append((room, *odd.get(room, (last, last + KWH)), water, water + CUBIC))
    heads = ("部屋", "電気（kWh）", "", "水道（㎥）"), ("", "前回", "今回", "前回", "今回")
    return sheet(folder / f"{month}.xlsx", f"検針表　検針日：2026年{month}月30日", *heads, *rows)


def come_back_on(user, today):
    """As if the program had been started again."""
    session = user.window.session
    session.today = session.office._book.today = lambda: day(today)
    session.set_month(session.office.agenda.working_month(day(today)))
    user.go("設定")
    user.go("今月の作業")
    user.clicks = 0


def set_up(user, folder):
    user.click("自分の台帳を作る")
    user.fill_in({"発行者の名称": "見本管理組合", "住所": "見本町1-1", "登録番号": "T7123456789012"})
    user.click("次へ")
    user.fill_in({"金融機関名": "見本銀行", "支店名": "本店", "口座番号": "1234567", "口座名義": "ミホン"})
    user.click("台帳を作る")
    user.fill_in({"建物名": "見本ハイツ", "検針日": "毎月30日"})
    user.click("次へ")
    user.fill_in({"1kWhの単価": "31", "基本料金": "500"})
    for button in ("次へ", "次へ", "建物を登録", "名簿を取り込む"):
        user.click(button)
    user.will_choose(resident_list(folder))
    user.click("ファイルを選ぶ")
    user.click("2026/08/30")
    user.click("取り込む")
    user.fill("税区分", "課税")
    user.click("取り込む")
    user.click("水道・ガスを追加")
    user.fill_in({"基本料金": "1000", "単価": "250"})
    user.click("追加")


def import_readings(user, path):
    user.will_choose(path)
    user.click("検針表を取り込む")


def finish_import(user):
    user.click("取り込む")
    assert all(f"「{room} " in user.text() for room in VACANT)
    user.click("閉じる")


def issue(user, path):
    """Returns the printed pages, by room."""
    user.click("23件を発行")
    user.click("発行する")
    user.will_choose(path)
    user.click("PDFで保存")
    user.click("閉じる")
    return dict(zip((room for room in ROOMS if room not in VACANT), pages_of(path), strict=True))


def tick_off(user, paid_on, but=None):
    user.click("まとめて入金")
    user.fill("入金日", paid_on)
    user.click("全員にチェック")
    if but:
        user.select(but)
    user.click("入金を登録")


def move_out_and_in(user):
    user.go("契約者")
    user.open("見本 104")
    user.menu("変更・退去", "退去…")
    user.fill_in({"退去日": "10/10", "最終指針": "1300", "水道の最終指針": "121"})
    user.click("保存して最終請求へ")
    user.click("最終請求書を発行")
    assert f"{bill(100, 6, days=10) + PARKING[104]:,}円" in paper_in_view(user)
    user.click("閉じる")
    user.go("契約者")
    user.click("入居を登録")
    user.fill_in({"部屋": "104", "氏名": "見本 入郎", "開始日": "10/21"})
    user.type("\n" * 5)
    user.go("今月の作業")


def swap_the_meter(user):
    user.select("A-402")
    user.click("計器取替")
    user.fill_in({"変更日": "10/15", "取外指針": "1290", "開始指針": "0"})
    assert "2026/09/30 の指針は 1,200" in user.text()
    user.click("保存")
    assert ["A-402-2", "0", "120", "210 kWh"] in [row[3:7] for row in user.rows()]


def correct_the_misreading(user):
    user.select("A-302")
    user.press("Left")
    user.type("1200\n")
    assert ["A-302", "1,300", "1,400"] in [row[3:6] for row in user.rows()]
    user.select("A-302")
    user.press("Left")
    user.click("前回指針を直す")
    user.type("1200\n")
    user.click("訂正へ進む")
    assert "おすすめは「繰り越す」" in user.text()
    user.click("選択した分を訂正")
    user.fill_in({"訂正の方法": "修正請求書", "理由": "検針値の読み誤り"})
    user.click("実行する")
    corrected = paper_in_view(user)
    assert [text in corrected for text in (f"{bill():,}円", "3,100円", "次回の検針")] == [True, True, False]
    user.click("お詫び状へ")
    assert "検針値の読み誤り" in paper_in_view(user)
    user.click("閉じる")


def test_three_months(launch, user, tmp_path, monkeypatch):
    monkeypatch.setattr("kenshin.store.book.date", SimpleNamespace(today=lambda: day("2026-10-01")))
    launch()
    set_up(user, tmp_path)
    assert user.clicks <= 20
    user.go("今月の作業")
    assert (user.window.session.month, "未発行\n23件" in user.text()) == (Month("2026-09"), True)

    import_readings(user, reading_sheet(tmp_path, 9, {302: (1000, 1300)}))
    user.click("誤りのある2行を除く")
    finish_import(user)
    for room, page in issue(user, tmp_path / "9.pdf").items():
        amount = bill(300 if room == 302 else KWH) + PARKING.get(room, 0)
        assert (NAMES[room] in page, f"{amount:,}円" in page, "T7123456789012" in page) == (True,) * 3
    assert layout_faults(tmp_path / "9.pdf") == []

    come_back_on(user, "2026-11-12")
    tick_off(user, "10/27", but="見本 502")
    move_out_and_in(user)
    import_readings(user, reading_sheet(tmp_path, 10, {402: (1200, 120)}))
    user.click("このままでよい")
    finish_import(user)
    swap_the_meter(user)
    correct_the_misreading(user)
    user.go("今月の作業")
    assert "2026年10月分の請求書が23件" in user.text()
    user.click("その月を開く")
    user.click("下書きを確認")
    pages = issue(user, tmp_path / "10.pdf")
    owed = {104: bill(100, 9, days=9), 302: bill() - 3100, 402: bill(210), 502: 2 * bill()}
    assert all(f"{amount:,}円" in pages[room] for room, amount in owed.items())

    user.go("督促")
    user.click("督促を作る")
    user.click("発行して印刷")
    notice = paper_in_view(user)
    assert [text in notice for text in ("見本 502", f"{bill():,}円", "延滞利息")] == [True, True, False]
    user.click("閉じる")

    come_back_on(user, "2026-12-01")
    tick_off(user, "11/27")
    import_readings(user, reading_sheet(tmp_path, 11, {402: (120, 320)}))
    finish_import(user)
    user.click("23件を発行")
    user.will_print_to(tmp_path / "11.pdf")
    user.click("発行して印刷")
    assert user.clicks <= 10
    user.click("閉じる")
    assert len(pages_of(tmp_path / "11.pdf")) == 23
    user.go("入金")
    assert f"未収 {23 * bill() + PARKING[101] + PARKING[303]:,}円（うち期日超過 0円）" in user.text()
    assert check_book(user.window.session.office._book) == []
