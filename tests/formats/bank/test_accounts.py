import pytest
from hypothesis import given
from hypothesis import strategies as st

from kenshin.base.problems import Refused
from kenshin.formats.bank.accounts import YuchoRule, as_filed, debit_problems, directory_doubts
from kenshin.formats.bank.directory import find_bank, find_branch, search_banks, search_branches
from kenshin.formats.bank.kana import cut_kana, holder_kana
from kenshin.receivables.parties import BankAccount


def account(bank, branch, number):
    return BankAccount(bank, branch_code=branch, number=number, holder="ミホン")


@pytest.mark.parametrize(
    ("name", "kana"),
    [
        ("みほん　きょうこ", "ﾐﾎﾝ ｷﾖｳｺ"),
        ("ルーシー・サンプル", "ﾙ-ｼ- ｻﾝﾌﾟﾙ"),
        ("ｼｹﾝ ｼｮｰﾀ", "ｼｹﾝ ｼﾖ-ﾀ"),
        ("ヴィヶヮヲ", "ｳﾞｲｹﾜｵ"),
        ("ﾜﾞｲｵﾘﾝ ヺ", "ｳﾞｱｲｵﾘﾝ ｳﾞｵ"),
        ("ａｂｃ１２３", "ABC123"),
        ("株式会社みほん", "ｶ)ﾐﾎﾝ"),
        ("ミホン 有限会社", "ﾐﾎﾝ(ﾕ"),
        ("ミホン株式会社チバシテン", "ﾐﾎﾝ(ｶ)ﾁﾊﾞｼﾃﾝ"),
    ],
)
def test_names_become_the_banks_kana(name, kana):
    assert holder_kana(name) == kana


def test_kanji_are_named_and_refused():
    with pytest.raises(Refused, match="「見本」"):
        holder_kana("見本 タロウ")


@given(st.text(st.characters(min_codepoint=ord("ァ"), max_codepoint=ord("ヶ")), min_size=1))
def test_any_katakana_takes_only_bytes_that_banks_accept(name):
    assert set(holder_kana(name).encode("cp932")) <= {*range(0xB1, 0xE0), *b"()"}


@pytest.mark.parametrize("name", ["ｱﾞﾍﾞ", "カ゜ン", "ﾞｱ", "A゛", "ｶﾞﾞ"])
def test_a_voicing_mark_on_a_letter_that_takes_none_is_refused(name):
    with pytest.raises(Refused, match=r"[ﾞﾟ]"):
        holder_kana(name)


def test_a_cut_never_parts_a_letter_from_its_mark():
    assert [cut_kana("ｱｶﾞｻ", width) for width in (2, 3, 9)] == ["ｱ", "ｱｶﾞ", "ｱｶﾞｻ"]


@pytest.mark.parametrize(
    ("symbol", "number", "rule", "filed"),
    [
        ("14030", "12345671", YuchoRule.DEBIT, ("403", "普通", "1234567")),
        ("14030", "12345671", YuchoRule.TRANSFER, ("408", "普通", "1234567")),
        ("１４０３０", "３４５６７１", YuchoRule.DEBIT, ("403", "普通", "0034567")),
        ("00120", "98765", YuchoRule.TRANSFER, ("019", "当座", "0098765")),
    ],
)
def test_yucho_symbols_become_branches(symbol, number, rule, filed):
    converted = as_filed(account("9900", symbol, number), rule)
    assert (converted.branch_code, converted.type, converted.number) == filed


@pytest.mark.parametrize(
    ("codes", "fields"),
    [
        (("０００１", "001", "1"), []),
        (("1", "01", "0000000"), ["bank_code", "branch_code", "number"]),
        (("0001", "14030", "12345671"), ["branch_code", "number"]),
        (("9900", "14030", "12345672"), ["number"]),
    ],
)
def test_faults_name_their_field(codes, fields):
    assert [problem.field for problem in debit_problems(account(*codes))] == fields


@pytest.mark.parametrize(
    ("bank", "branch", "fields"),
    [
        ("0001", "001", []),
        ("9900", "403", []),
        ("0000", "001", ["bank_code"]),
        ("0001", "000", ["branch_code"]),
    ],
)
def test_unlisted_codes_raise_a_doubt(bank, branch, fields):
    assert [problem.field for problem in directory_doubts(account(bank, branch, "1"))] == fields


def test_directory_by_code_name_and_reading():
    assert find_bank("0001").name == "みずほ"
    assert find_branch("../banks", "0001") is None
    assert [search_banks(text)[0].code for text in ("みずほ銀行", "ﾐﾂｲｽﾐﾄﾓ", "9900")] == [
        "0001",
        "0009",
        "9900",
    ]
    assert search_branches("0005", "本店")[0].code == "001"
