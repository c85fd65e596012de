from datetime import date
from pathlib import Path

import pytest

from kenshin.base.problems import Refused
from kenshin.formats.bank.statements import read_statement
from kenshin.formats.bank.transfers import StatementKind as Kind
from tests.formats.bank.csv_files import STATEMENTS, downloaded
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
        (Kind.OTHER, "出金額", "部屋番号", "入出金明細として読み込めません"),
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
