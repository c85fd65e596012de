from datetime import date

import pytest
from msgspec.structs import replace

from kenshin.base.problems import Refused
from kenshin.formats.bank.debit_request import Collector, Debit, Mandate, write_request
from kenshin.formats.bank.debit_result import read_results, result_reason
from kenshin.receivables.parties import AccountType, BankAccount
from tests.formats.bank.zengin_files import joined, notice, patched, record, result, saved

DAY = date(2026, 11, 27)
OFFICE = Collector("12345", "株式会社みほん", BankAccount("0005", branch_code="001", number="7654321"))
MIZUHO = BankAccount(
    "0001", branch_code="001", type=AccountType.CURRENT, number="12345", holder="みほん　じょう"
)
YUCHO = BankAccount("9900", branch_code="14030", number="12345671", holder="レイダイ ハナコ")
DEBITS = [
    Debit(f"{1:020}", "見本 丈", MIZUHO, 11000, Mandate.NEW),
    Debit(f"{2:020}", "例題 花子", YUCHO, 4321),
]
RESULT = result((1, 11000, "0"), (2, 4321, "1"))


@pytest.mark.parametrize("separator", [b"\r\n", b""])
def test_request_byte_for_byte(separator):
    header = {0: "1", 1: "91", 3: "0", 4: "0000012345", 14: "ｶ)ﾐﾎﾝ", 54: "1127"}
    header |= {58: "0005", 62: "ﾐﾂﾋﾞｼﾕ-ｴﾌｼﾞｴｲ", 77: "001", 80: "ﾎﾝﾃﾝ", 95: "1", 96: "7654321"}
    first = {0: "2", 1: "0001", 5: "ﾐｽﾞﾎ", 20: "001", 23: "ﾄｳｷﾖｳ", 42: "2", 43: "0012345", 50: "ﾐﾎﾝ ｼﾞﾖｳ"}
    first |= {80: "0000011000", 90: "1", 91: "00000000000000000001", 111: "0"}
    second = {0: "2", 1: "9900", 5: "ﾕｳﾁﾖ", 20: "403", 42: "1", 43: "1234567", 50: "ﾚｲﾀﾞｲ ﾊﾅｺ"}
    second |= {80: "0000004321", 90: "0", 91: "00000000000000000002", 111: "0"}
    trailer = {0: "8", 1: "000002", 7: "000000015321", 19: "0" * 6, 25: "0" * 12, 37: "0" * 6, 43: "0" * 12}
    expected = joined(
        [record(120, fields) for fields in (header, first, second, trailer, {0: "9"})], separator
    )
    assert write_request(replace(OFFICE, line_breaks=bool(separator)), DAY, DEBITS) == expected


def test_every_fault_of_a_request_is_listed_with_its_customer():
    debits = [
        replace(DEBITS[0], account=replace(MIZUHO, holder="見本", number="12345678")),
        replace(DEBITS[1], amount=0),
    ]
    with pytest.raises(Refused) as refusal:
        write_request(replace(OFFICE, code=""), DAY, debits)
    assert [(problem.place, problem.field) for problem in refusal.value.problems] == [
        ("口座振替の設定", "code"),
        ("見本 丈", "number"),
        ("見本 丈", "holder"),
        ("例題 花子", "amount"),
    ]


def test_an_empty_request_is_refused():
    with pytest.raises(Refused, match="請求するものがありません"):
        write_request(OFFICE, DAY, [])


@pytest.mark.parametrize(
    "data",
    [
        joined(RESULT),
        joined(RESULT, b""),
        joined(RESULT, b"\n"),
        joined(RESULT) + b"\x1a",
        joined([line.rstrip() for line in RESULT]),
    ],
    ids=["CRLF", "no separator", "LF", "EOF byte", "short records"],
)
def test_result_tells_paid_from_failed(tmp_path, data):
    (read,) = read_results(saved(tmp_path, data))
    assert [(o.customer_code, o.amount, o.paid, result_reason(o.code)) for o in read.outcomes] == [
        (f"{1:020}", 11000, True, "振替済"),
        (f"{2:020}", 4321, False, "資金不足"),
    ]


def test_result_answers_only_its_own_request(tmp_path):
    (read,) = read_results(saved(tmp_path, joined(RESULT)))
    assert read.answers("12345", DAY, DEBITS[::-1])
    assert not read.answers("54321", DAY, DEBITS)
    assert not read.answers("12345", date(2026, 12, 27), DEBITS)
    assert not read.answers("12345", DAY, [DEBITS[0], replace(DEBITS[1], amount=4322)])


def test_an_unknown_result_code_is_unpaid_and_shown(tmp_path):
    ((outcome,),) = (read.outcomes for read in read_results(saved(tmp_path, joined(result((1, 5, "7"))))))
    assert (outcome.paid, result_reason(outcome.code)) == (False, "振替不能（結果コード 7）")


def test_the_request_fed_back_is_refused_but_a_result_paid_in_full_is_not(tmp_path):
    with pytest.raises(Refused, match=r"bank\.txt: .*依頼ファイルで、振替結果は入っていません"):
        read_results(saved(tmp_path, write_request(OFFICE, DAY, DEBITS)))
    (read,) = read_results(saved(tmp_path, joined(result((1, 11000, "0"), (2, 4321, "0")))))
    assert [outcome.paid for outcome in read.outcomes] == [True, True]


@pytest.mark.parametrize(
    ("records", "reason"),
    [
        (RESULT[:-1], "途中で切れています"),
        (RESULT[:2] + RESULT[3:], "2件・15,321円ですが、明細を合計すると1件・11,000円"),
        (patched(RESULT, 1, 80, "0000011001"), "15,322円"),
        (patched(RESULT, 2, 111, "0"), "1件・11,000円ですが、明細を合計すると2件"),
        (patched(RESULT, 1, 80, "0000O11000"), "全銀形式に合っていません"),
        (patched(RESULT, 0, 3, "1"), "EBCDIC"),
        (patched(RESULT, 0, 1, "21"), "総合振込"),
        (notice(), "これは振込入金通知.*口座振替のファイルを選んで"),
        ([], "全銀形式のファイルではありません"),
    ],
)
def test_a_faulty_result_is_refused_whole(tmp_path, records, reason):
    with pytest.raises(Refused, match=reason):
        read_results(saved(tmp_path, joined(records)))
