"""An office can leave with all its data, and what it exports imports again without a change."""

import csv
import io
from collections import Counter
from decimal import Decimal

import pytest
from msgspec.structs import replace

from kenshin.metering.evidence import Reading
from kenshin.office.arrears.notices import issue_notices
from kenshin.office.books import open_book
from kenshin.office.change_log import glossary
from kenshin.office.exports import catalogue
from kenshin.office.exports.catalogue import EXPORTS, export_all, export_file, export_table
from kenshin.office.extras import NEW, save_extras
from kenshin.office.imports.running import import_file
from kenshin.office.ledger.payments import record_opening, reverse
from kenshin.office.terms.exchange import read_terms
from kenshin.rating.bill import LineKind
from kenshin.records.billing import Extra
from tests.offices import DEBIT, copy_book, day


def rows_of(ran):
    assert (ran.status, ran.err) == (0, "")
    return list(csv.DictReader(io.StringIO(ran.out)))


@pytest.fixture
def lived_in(office):
    """A swap, a new plan, a new name, a stop, time bands, a joint invoice, a move and a wrong reading."""
    office.building()
    office.load("buildings", {"建物コード": "B", "建物名": "見本台", "約款": "chubu-2025", "検針日": 10})
    extras = {
        "開始残高": 1200,
        "検定満了": "2030-03",
        "賦課金減免率": "80%",
        "損失率": "0.5%",
        "メモ": "=1+1",
    }
    office.contract("0101", **DEBIT, **extras, 専有面積="55.25", 検針順=2, 電話番号="03-0000-0000")
    office.contract("102", 請求先="0101", 乗率="2.5", 氏名="𠮷田　花子", 紙の請求書="あり", 部屋番号="1-2")
    office.contract("103", 終了日="2026-02-20")
    office.contract(
        "104", 部屋番号="103", 計器番号="M103", 開始日="2026-03-01", 前回検針日=None, 開始指針=1300
    )
    water = {"約款": "water-tokyo", "契約種別": "上下水道", "契約容量": "20mm", "検針間隔": 2}
    office.contract("101W", 部屋番号="0101", 請求先="0101", **water)
    bands = {"昼間": 100, "軽負荷": 200, "夜間": "300.5"}
    banded = {"建物コード": "B", "契約種別": "おうち電化プラン", "契約容量": "10kVA", "開始指針": None}
    office.contract("201", **banded, **{f"{band}開始指針": index for band, index in bands.items()})
    settled = {f"{band}使用量": 50 for band in bands}
    office.read("2026-02-10", None, "M201", **{f"{band}指針": 400 for band in bands})
    office.change("2026-02-01", "計器取替", "0101", 取外指針=1100, 計器番号="007", 開始指針=0)
    office.change("2026-03-10", "契約変更", "0101", 契約種別="従量電灯C", 契約容量="8kVA")
    office.change("2026-03-15", "名義変更", "102", 氏名="見本 次郎")
    office.change("2026-03-20", "供給停止", "104")
    for on, index, meter in (
        ("2026-02-10", "90.5", "007"),
        ("2026-02-10", 1100, "M102"),
        ("2026-03-10", 1030, "M101W"),
        ("2026-02-10", 1200, "M103"),
        ("2026-02-20", 1290, "M103"),
        ("2026-03-10", 1350, "M103"),
        ("2026-03-10", 1050, "M102"),
    ):
        office.read(on, index, meter)
    office.load(
        "usage", {"お客さま番号": "201", "請求月": "2026-03", "区分": "協定", "理由": "故障（雷）", **settled}
    )
    return office.book


def assert_nothing_changes(book, kind, file):
    export_file(book, kind, file)
    log = book.change_log.count()
    report = import_file(book, kind, file)
    assert (report.changed, report.warnings, book.change_log.count()) == (0, [], log)
    assert report.rows == len(list(export_table(book, kind).rows))


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_importing_an_export_changes_nothing(lived_in, tmp_path, suffix):
    for kind in ("buildings", "contracts", "changes", "readings", "prices"):
        assert_nothing_changes(lived_in, kind, tmp_path / f"out{suffix}")


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_nor_with_what_only_a_form_can_enter(lived_in, office, tmp_path, suffix):
    account = replace(
        lived_in.contracts.get("0101").account, bank_name="昔の銀行名", branch_name="昔の支店名"
    )
    office.edit("0101", account=account, memo="1行目\n2行目", honorific="御中")
    office.edit("103", name="合計 太郎", memo="※退去済み", phone="-")
    office.load("opening", {"お客さま番号": "201", "金額": 700})
    record_opening(lived_in, "104", day("2026-03-01"), 300)
    banded = lived_in.contracts.get("201")
    office.edit("201", meters=(replace(banded.meters[0], number="M210"),), room="")
    with lived_in.transaction():
        lived_in.readings.save(Reading("M102", day("2024-01-10"), {"": Decimal(5)}))
    for kind in ("contracts", "readings"):
        assert_nothing_changes(lived_in, kind, tmp_path / f"out{suffix}")


@pytest.mark.parametrize("kind", ["contracts", "readings", "common", "master"])
def test_nor_does_it_in_the_sample(sample, tmp_path, kind):
    assert_nothing_changes(sample, kind, tmp_path / "out.csv")


def test_the_exports_set_the_same_office_up_in_a_new_book(lived_in, empty_file, tmp_path):
    with open_book(copy_book(empty_file, tmp_path / "新.kenshin")) as new:
        for kind in ("buildings", "contracts", "changes", "readings", "prices", "usage"):
            export_file(lived_in, kind, tmp_path / "out.csv")
            import_file(new, kind, tmp_path / "out.csv")
        for table in ("buildings", "rooms", "readings", "prices", "rulings", "accounts"):
            assert getattr(new, table).where() == getattr(lived_in, table).where()
        for kind in ("contracts", "changes"):
            assert export_table(new, kind) == export_table(lived_in, kind)
        assert new.contracts.get("0101") == lived_in.contracts.get("0101")


def test_half_hours_leave_as_they_came(office):
    office.building()
    office.contract(開始指針=None)
    office.half_hours("2026-01-31", "2026-02-01", lambda on, slot: "" if slot == 3 else f"{on.day}.{slot:04}")
    first, second = export_table(office.book, "intervals").rows
    assert first[:6] == ("M101", day("2026-01-31"), 31, Decimal("31.0001"), Decimal("31.0002"), None)
    assert (second[1], second[-1], len(second)) == (day("2026-02-01"), Decimal("1.0047"), 50)


def test_an_invoices_lines_add_up_to_it(kenshin, sample):
    lines, totals = rows_of(kenshin("export", sample.path, "lines")), Counter()
    for line in lines:
        totals[line["請求書番号"]] += Decimal(line["金額"])
    invoices = rows_of(kenshin("export", sample.path, "invoices"))
    assert totals == {invoice["請求書番号"]: int(invoice["請求額"]) for invoice in invoices}
    assert set(LineKind) <= glossary("ja").values.keys()
    (sen,) = sample.connection.fetch("SELECT sum(sen) FROM invoice_lines")[0]
    assert sen == 100 * sum(invoice.total for invoice in sample.invoices.where())


def test_lines_payments_and_what_is_overdue(kenshin, office):
    office.building()
    office.contract()
    office.read("2026-02-10", 1200)
    office.issue("2026-02")
    office.pay("2026-04-10", 3000)
    reverse(office.book, office.pay("2026-04-11", 500).id, day("2026-04-12"), "誤り")

    def exported(kind, *columns, options=()):
        rows = rows_of(kenshin("export", office.book.path, kind, *options))
        return [tuple(row[column] for column in columns) for row in rows]

    assert exported("lines", "数量", "単価", "金額", "税区分")[1] == ("120", "29.80", "3576.00", "課税")
    assert exported("payments", "お客さま番号", "入金日", "金額", "入金方法") == [
        ("101", "2026-04-10", "3000", "振込")
    ]
    assert exported("ledger", "残高の増減") == [("8223",), ("-3000",), ("-500",), ("500",)]
    for on, owed in (("2026-03-27", []), ("2026-03-28", [("8223",)]), ("2026-04-30", [("5223",)])):
        assert exported("overdue", "未収額", options=("--date", on)) == owed


def test_notices_and_what_waits_for_an_invoice(kenshin, office):
    office.building()
    office.contract()
    office.read("2026-02-10", 1200)
    office.issue("2026-02")
    save_extras(office.book, Extra(id=NEW, contract="101", label="合鍵", amount=1100))
    issue_notices(office.book, day("2026-04-20"))
    (notice,), waiting = (rows_of(kenshin("export", office.book.path, k)) for k in ("notices", "waiting"))
    assert (notice["発行日"], notice["種類"], notice["未収額"]) == ("2026-04-20", "督促状", "8223")
    assert (waiting[0]["項目"], waiting[0]["金額"]) == ("合鍵", "1100")


def test_the_command_offers_every_table(kenshin, book):
    for kind in EXPORTS:
        assert rows_of(kenshin("export", book.path, kind)) == []


def test_all_tables_go_into_a_new_folder_and_a_huge_one_as_csv(lived_in, tmp_path, monkeypatch):
    monkeypatch.setattr(catalogue, "_MOST_WORKBOOK_CELLS", 100)
    first, second = (export_all(lived_in, tmp_path, ".xlsx") for _time in range(2))
    assert first != second
    assert {"建物.xlsx", "残高.xlsx", "契約者.csv"} <= {file.name for file in first.iterdir()}
    assert not read_terms(lived_in, first / "約款_water-tokyo.toml").changes_anything
    assert len((first / "契約者.csv").read_text(encoding="utf-8").splitlines()) == 7
