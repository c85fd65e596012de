import pytest
from hypothesis import given
from hypothesis import strategies as st

from kenshin.receivables.matching import (
    MOST_GUESSES,
    Certainty,
    Debtor,
    Remittance,
    fold_name,
    match_remittances,
)

TARO = Debtor("A-101", ("見本 太郎", "みほん たろう"), (5000, 6000, 7000))
HANAKO = Debtor("A-102", ("レイダイ ハナコ",), (5000,))


def judged(debtors, *remittances):
    matches = match_remittances([Remittance(*remittance) for remittance in remittances], debtors)
    return [(match.verdict, *(candidate.number for candidate in match.candidates)) for match in matches]


@pytest.mark.parametrize(
    ("registered", "payer"),
    [
        ("みほん たろう", "ﾐﾎﾝ ﾀﾛｳ"),
        ("ミホン　タロウ", "ﾐﾎﾝﾀﾛｳ"),
        ("シケン キョウコ", "ｼｹﾝ ｷﾖｳｺ"),
        ("サンプル ルーシー", "サンフ゜ル　ル－シ－"),
        ("レイダイ カヲル", "レイタ゛イ カオル"),
        ("ミホン シヅカ", "ﾐﾎﾝ ｼｽﾞｶ"),
        ("John Sample", "ＪＯＨＮ　ＳＡＭＰＬＥ"),
        ("株式会社ミホン", "ｶ)ﾐﾎﾝ"),
        ("ミホン㈱", "ﾐﾎﾝ(ｶ"),
        ("カブシキガイシャ ミホン", "カ）ミホン"),
        ("ミホン", "ｶ)ﾐﾎﾝ"),
        ("医療法人社団ミホンカイ", "ｲ)ﾐﾎﾝｶｲ"),
        ("ミホン タロウ", "305 ﾐﾎﾝ ﾀﾛｳ"),
    ],
)
def test_spellings_of_one_name(registered, payer):
    assert judged([Debtor("1", (registered,), (100,))], (payer, 100)) == [(Certainty.CERTAIN, "1")]


@pytest.mark.parametrize(
    ("registered", "payer"),
    [
        ("ミホン タロウ", "ﾐﾎﾝ ｼﾞﾛｳ"),
        ("カトウ", "ｶﾄﾞｳ"),
        ("株式会社ミホン", "ﾕ)ﾐﾎﾝ"),
        ("", ""),
        ("ミホン", "ｶﾐﾎﾝ"),
    ],
)
def test_under_another_name_the_amount_alone_goes_to_the_clerk(registered, payer):
    assert judged([Debtor("1", (registered,), (100,))], (payer, 100)) == [(Certainty.AMOUNT_ONLY, "1")]


@pytest.mark.parametrize(
    ("amount", "verdict"),
    [
        (6000, Certainty.CERTAIN),
        (11000, Certainty.CERTAIN),
        (18000, Certainty.CERTAIN),
        (4560, Certainty.AMOUNT_DIFFERS),
    ],
)
def test_the_amount_is_one_invoice_or_the_oldest_few(amount, verdict):
    assert judged([TARO, HANAKO], ("ﾐﾎﾝ ﾀﾛｳ", amount)) == [(verdict, "A-101")]


def test_a_bill_paid_twice_goes_to_the_clerk():
    assert judged([HANAKO], ("ﾚｲﾀﾞｲ ﾊﾅｺ", 5000), ("ﾚｲﾀﾞｲ ﾊﾅｺ", 5000)) == [
        (Certainty.CERTAIN, "A-102"),
        (Certainty.AMOUNT_DIFFERS, "A-102"),
    ]


def test_namesakes_go_to_the_clerk_unless_a_number_tells_them_apart():
    namesake = Debtor("A-001", ("ミホン タロウ",))
    assert judged([namesake, TARO], ("ﾐﾎﾝ ﾀﾛｳ", 5000), ("A101 ﾐﾎﾝ ﾀﾛｳ", 5000)) == [
        (Certainty.SEVERAL_CUSTOMERS, "A-101", "A-001"),
        (Certainty.CERTAIN, "A-101"),
    ]


def test_a_number_that_contradicts_the_name_goes_to_the_clerk():
    assert judged([TARO, HANAKO], ("A102 ﾐﾎﾝ ﾀﾛｳ", 5000)) == [(Certainty.SEVERAL_CUSTOMERS, "A-101", "A-102")]


def test_a_payer_code_under_an_unknown_name_is_only_a_hint():
    debtor = Debtor("000123", ("ミホン タロウ",), (100,))
    assert judged([debtor], ("ﾀﾞﾚｶ", 100, "123")) == [(Certainty.NUMBER_ONLY, "000123")]


def test_a_confirmed_other_name_matches():
    debtor = Debtor("1", ("ミホン タロウ", "ﾚｲﾀﾞｲ ｲﾁﾛｳ"), (100,))
    assert judged([debtor], ("レイダイ　イチロウ", 100)) == [(Certainty.CERTAIN, "1")]


def test_guesses_are_few_and_start_with_the_family():
    crowd = [Debtor(str(number), ("シケン",), (5000,)) for number in range(30)]
    (verdict, first, *others), nobody = judged([*crowd, TARO], ("ﾐﾎﾝ ﾊﾅｺ", 5000), ("ﾐﾎﾝ ﾊﾅｺ", 1))
    assert (verdict, first, len(others)) == (Certainty.AMOUNT_ONLY, "A-101", MOST_GUESSES - 1)
    assert nobody == (Certainty.NOBODY,)


@given(st.text())
def test_any_name_with_a_letter_matches_itself(name):
    ((verdict, _number),) = judged([Debtor("Z", (name,), (100,))], (name, 100))
    assert (verdict is Certainty.CERTAIN) == bool(fold_name(name).letters)
