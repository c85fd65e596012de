from datetime import date

import pytest

from kenshin.base.problems import Refused
from kenshin.formats.bank.statements import read_statement
from kenshin.formats.bank.transfers import StatementKind, Transfer
from tests.formats.bank.zengin_files import TODAY, joined, ledger, notice, patched, result, saved

NOTICE = notice(("000007", "081218", 11000, "ﾐﾎﾝ ﾀﾛｳ"), ("000008", "081221", 4321, "ｶ)ﾚｲﾀﾞｲ"))
LEDGER = ledger(
    50000,
    ("081218", 11000, "11", "ﾐﾎﾝ ﾀﾛｳ"),
    ("081218", -30000, "14", "0001"),
    ("081219", 3, "18", "ｵﾘｿｸ"),
    ("081221", -11000, "19", "ﾐﾎﾝ ﾀﾛｳ"),
    ("081221", 30000, "19", ""),
)


@pytest.fixture
def read(tmp_path):
    return lambda records, separator=b"\r\n": read_statement(
        saved(tmp_path, joined(records, separator)), TODAY
    )


@pytest.mark.parametrize("separator", [b"\r\n", b""])
def test_notice(read, separator):
    statement = read(patched(NOTICE, 2, 39, "0000000123"), separator)
    kind, where = StatementKind.ZENGIN_NOTICE, {"bank_code": "0009", "account": "001-7654321"}
    assert statement.kind is kind
    assert statement.transfers == (
        Transfer(date(2026, 12, 18), 11000, "ﾐﾎﾝ ﾀﾛｳ", kind, serial=7, **where),
        Transfer(date(2026, 12, 21), 4321, "ｶ)ﾚｲﾀﾞｲ", kind, payer_code="123", serial=8, **where),
    )


@pytest.mark.parametrize(
    "totals",
    ["000002000000015321000001000000004321", "0000010000000110000000010000004321"],
    ids=["counted in the total", "not counted, and ten digits wide"],
)
def test_a_cancelled_notice(read, totals):
    transfers = read(patched(patched(NOTICE, 2, 127, "1"), 3, 1, totals)).transfers
    assert [(transfer.amount, transfer.cancellation) for transfer in transfers] == [
        (11000, False),
        (4321, True),
    ]


def test_format_b_carries_a_long_amount(read):
    records = patched(notice(("", "081218", 0, "ﾐﾎﾝ")), 1, 128, "012345678901" + "0" * 12)
    assert read(patched(records, 2, 7, "012345678901")).transfers[0].amount == 12_345_678_901


def test_the_accounts_of_one_file_are_merged_by_day(read):
    other = patched(notice(("000001", "081219", 500, "ｼｹﾝ")), 0, 60, "1111111")
    assert [(transfer.amount, transfer.account) for transfer in read(NOTICE[:-1] + other).transfers] == [
        (11000, "001-7654321"),
        (500, "001-1111111"),
        (4321, "001-7654321"),
    ]


def test_ledger_keeps_deposits_and_their_reversals_alone(read):
    statement = read(LEDGER)
    assert statement.kind is StatementKind.ZENGIN_LEDGER
    assert [(t.day.day, t.amount, t.payer, t.cancellation, t.balance) for t in statement.transfers] == [
        (18, 11000, "ﾐﾎﾝ ﾀﾛｳ", False, 61000),
        (21, 11000, "ﾐﾎﾝ ﾀﾛｳ", True, 20003),
    ]


@pytest.mark.parametrize(
    ("records", "reason"),
    [
        (NOTICE[:-1], "途中で切れています"),
        (NOTICE[:-2] + NOTICE[-1:], "全銀形式に合っていません"),
        (patched(NOTICE, 1, 19, "0000011001"), "15,321円ですが、明細を合計すると2件・15,322円"),
        (patched(NOTICE, 1, 7, "261218"), "「261218」は最近の令和の日付ではありません"),
        (patched(NOTICE, 1, 7, "080230"), "「080230」"),
        (LEDGER[:2] + LEDGER[3:], "2件・41,000円ですが、明細を合計すると1件・11,000円"),
        (patched(LEDGER, 0, 62, "6"), "定期性預金"),
        (result((1, 5, "0")), "これは口座振替のファイル.*振込入金通知 / 入出金取引明細を選んで"),
    ],
)
def test_a_faulty_statement_is_refused_whole(read, records, reason):
    with pytest.raises(Refused, match=reason):
        read(records)
