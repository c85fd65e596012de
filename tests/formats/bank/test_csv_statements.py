import re
from datetime import date
from pathlib import Path

import pytest

from kenshin.base.problems import Refused
from kenshin.formats.bank.csv_statements import UnknownColumns
from kenshin.formats.bank.statements import read_statement
from kenshin.formats.bank.transfers import StatementKind as Kind
from tests.formats.bank.csv_files import OTHER_LAYOUTS, STATEMENTS, downloaded
from tests.formats.bank.zengin_files import TODAY, saved

SAMPLES = Path(__file__).resolve().parents[4] / "shared" / "samples"
needs_samples = pytest.mark.skipif(not SAMPLES.is_dir(), reason="the banks' own sample files are absent")


@pytest.fixture
def read(tmp_path):
    return lambda text: read_statement(saved(tmp_path, downloaded(text), "bank.csv"), TODAY)


@pytest.mark.parametrize("kind", STATEMENTS, ids=lambda kind: kind.name)
def test_each_bank_reports_the_same_deposits(read, kind):
    statement = read(STATEMENTS[kind])
    assert statement.kind is kind
    assert [transfer.fingerprint for transfer in statement.transfers] == [
        "2026-12-18+11000 ミホンタロウ",
        "2026-12-21+4321 レイダイ",
    ]
    balances = [None, None] if kind in (Kind.BIZSTATION, Kind.OTHER) else [11000, 14821]
    assert [transfer.balance for transfer in statement.transfers] == balances
    assert statement.doubts == ()


@pytest.mark.parametrize("layout", OTHER_LAYOUTS)
def test_other_layouts_report_them_too(read, layout):
    statement = read(OTHER_LAYOUTS[layout])
    fingerprints = [transfer.fingerprint for transfer in statement.transfers]
    assert fingerprints == ["2026-12-18+11000 ミホンタロウ", "2026-12-21+4321 レイダイ"]
    assert statement.doubts == ()


def test_a_date_with_no_year_is_the_latest_that_has_come(read):
    statement = read("日付,摘要,入金額\n12/22,ｱ,1\n1/5,ｲ,2\n12/21,ｳ,3\n2/29,ｴ,4\n")
    days = [str(transfer.day) for transfer in statement.transfers]
    assert days == ["2024-02-29", "2025-12-22", "2026-01-05", "2026-12-21"]


def test_what_is_not_taken_is_named(read):
    assert read("日付,摘要,入金額,部屋\n12/1,ｱ,5,101\n").left_out == ("取り込まない列：部屋",)
    assert read(STATEMENTS[Kind.MIZUHO]).routine == (
        "出金 1件",
        "取り込まない列：明細通番",
        "入出金のない行：8",
    )


@pytest.mark.parametrize(
    ("kind", "old", "new", "doubt"),
    [
        (Kind.MIZUHO, ",4321,", ",4312,", "^6行目.*4,321円.*4,312円"),
        (Kind.ANSER, "500,15321", "500,25321", "^6行目.*25,321円.*15,321円"),
    ],
)
def test_the_balance_and_the_total_are_checks(read, kind, old, new, doubt):
    (found,) = read(STATEMENTS[kind].replace(old, new)).doubts
    assert re.search(doubt, str(found))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("日付,摘要,金額\n2026/12/18,ﾐﾎﾝ,500\n", "どれが入金か"),
        ("日付,摘要,入金額,残高\n2026/12/18,ｱ,500,900\n2026/12/19,ｲ,100,800\n", "残高が減って"),
        ("日付,摘要,入金額(千円)\n2026/12/18,ﾐﾎﾝ,5\n", "入金額"),
        ("日付,摘要,入金額,入金額\n2026/12/18,ﾐﾎﾝ,500,900\n", "2つ"),
    ],
)
def test_a_doubt_about_the_columns_is_a_question(read, text, reason):
    with pytest.raises(UnknownColumns, match=reason):
        read(text)


def test_chosen_columns_read_a_table_with_no_header(tmp_path):
    path = saved(tmp_path, downloaded("20261218,ﾐﾎﾝ,,11000\n20261221,ﾃｽｳﾘﾖｳ,500,\n"), "bank.csv")
    chosen = {"day": 0, "payer": 1, "paid_out": 2, "paid_in": 3}
    (transfer,) = read_statement(path, TODAY, lambda _sheet: (0, chosen)).transfers
    assert transfer.fingerprint == "2026-12-18+11000 ミホン"


@pytest.mark.parametrize(
    ("kind", "row"),
    [
        (Kind.ANSER, "本店,004,2026年12月22日,,,4321,,10500,振込入金,取消,,,ｶ)ﾚｲﾀﾞｲ"),
        (Kind.ANSER, "本店,004,2026年12月22日,,,-4321,,10500,振込入金,,,,ｶ)ﾚｲﾀﾞｲ"),
        (Kind.BIZSTATION, "0005,,001,,1,0007654321,,081222,2,19,000000004321,0,,,,ｶ)ﾚｲﾀﾞｲ,,,,"),
    ],
)
def test_a_deposit_that_the_bank_takes_back(read, kind, row):
    assert read(STATEMENTS[kind] + row).transfers[-1].fingerprint == "2026-12-22-4321 レイダイ"


def test_a_statement_without_movements_is_empty(read):
    assert read("取引日,入出金(円),残高(円),入出金先内容\n").transfers == ()


@pytest.mark.parametrize(
    ("kind", "old", "new", "reason"),
    [
        (Kind.YUCHO, "明細件数：3", "明細件数：4", "4件.*3件"),
        (Kind.YUCHO, "4321,,振込,カ）レイダイ,14821,\n", "43", "^7行目.*この行は途中で切れている"),
        (Kind.RAKUTEN, "20261221,4321", "20261221,4,321", "^4行目.*列に合っていません"),
        (Kind.RAKUTEN, "20261218", "20261318", "^2行目.*20261318"),
        (Kind.RAKUTEN, "20261218", "", "^2行目"),
        (Kind.SMBC, ",,4321", ",,43x1", "^2行目.*43x1"),
        (Kind.SMBC, ",,4321", ",1,4321", "^2行目"),
        (Kind.YUCHO_BIZ, "払出", "その他", "^3行目"),
        (Kind.BIZSTATION_ALL, "9,1,2,,500,15321,0,14821\n", "", "途中で切れています"),
        (Kind.BIZSTATION_ALL, "0,4321", "0,4322", "15,321円ですが.*15,322円"),
        (Kind.OTHER, "入金額", "部屋番号", "入金額"),
    ],
)
def test_a_faulty_statement_is_refused_whole(read, kind, old, new, reason):
    with pytest.raises(Refused, match=reason):
        read(STATEMENTS[kind].replace(old, new))


@needs_samples
@pytest.mark.parametrize(
    ("name", "kind", "deposits"),
    [
        ("MitsubishiUfjBank.csv", Kind.MUFG, [(date(2018, 1, 9), 230090, "給料", 414679)]),
        ("MitsuiSumitomoBank.csv", Kind.SMBC, [(date(2018, 1, 15), 5000, "カ－ドｷﾔﾏ ｸﾛ", 35432)]),
        # These two hold only interest and withdrawals.
        ("SbiNetBank.csv", Kind.SBI, []),
        ("YuuchoBank.csv", Kind.YUCHO, []),
    ],
)
def test_real_statements(name, kind, deposits):
    statement = read_statement(SAMPLES / name, TODAY)
    assert statement.kind is kind
    assert [(t.day, t.amount, t.payer, t.balance) for t in statement.transfers] == deposits


@needs_samples
def test_a_real_order_for_outgoing_transfers_is_the_wrong_kind():
    with pytest.raises(Refused, match="これは総合振込の依頼ファイル"):
        read_statement(SAMPLES / "zengin-type21.txt", TODAY)
