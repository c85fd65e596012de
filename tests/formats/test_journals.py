import csv
import io
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kenshin.base.problems import Refused
from kenshin.formats.journals import (
    Accounts,
    JournalSettings,
    Posting,
    PostingKind,
    Product,
    account_problems,
    write_journal,
)

DAY, TEN = date(2026, 7, 31), Decimal(10)
SALE = Posting(DAY, PostingKind.SALE, 11000, "見本 太郎", "7月分", TEN, 1000)


def rows(postings, product=Product.YAYOI, **settings):
    data = write_journal(product, postings, JournalSettings(**settings))
    text = data.decode("cp932" if product is Product.YAYOI else "utf-8-sig")
    return list(csv.reader(io.StringIO(text, newline="")))


def entries(postings, **settings):
    """Each as `debit tax-class amount tax / credit tax-class amount tax`."""
    return [" ".join(filter(None, [*row[4:10], "/", *row[10:16]])) for row in rows(postings, **settings)]


def test_yayoi_file():
    assert write_journal(Product.YAYOI, [SALE], JournalSettings()) == (
        "2000,,,2026/07/31,売掛金,,,対象外,11000,0,売上高,,,課税売上込10%,11000,1000,"
        "電気料金 見本 太郎 7月分,,,0,,,0,0,no\r\n"
    ).encode("cp932")


def test_freee_file():
    assert write_journal(Product.FREEE, [SALE], JournalSettings()) == (
        "[表題行],日付,伝票番号,決算整理仕訳,借方勘定科目,借方科目コード,借方補助科目,借方取引先,"
        "借方取引先コード,借方部門,借方品目,借方メモタグ,借方セグメント1,借方セグメント2,借方セグメント3,"
        "借方金額,借方税区分,借方税額,貸方勘定科目,貸方科目コード,貸方補助科目,貸方取引先,貸方取引先コード,"
        "貸方部門,貸方品目,貸方メモタグ,貸方セグメント1,貸方セグメント2,貸方セグメント3,貸方金額,貸方税区分,"
        "貸方税額,摘要\r\n"
        "[明細行],2026/07/31,1,,売掛金,,,,,,,,,,,11000,対象外,0,売上高,,,,,,,,,,,11000,課税売上10%,1000,"
        "電気料金 見本 太郎 7月分\r\n"
    ).encode("utf-8-sig")


def test_money_forward_file():
    assert write_journal(Product.MONEY_FORWARD, [SALE], JournalSettings()) == (
        "取引No,取引日,借方勘定科目,借方補助科目,借方部門,借方取引先,借方税区分,借方インボイス,借方金額(円),"
        "借方税額,貸方勘定科目,貸方補助科目,貸方部門,貸方取引先,貸方税区分,貸方インボイス,貸方金額(円),"
        "貸方税額,摘要,仕訳メモ,タグ,MF仕訳タイプ,決算整理仕訳,作成日時,作成者,最終更新日時,最終更新者\r\n"
        "1,2026/07/31,売掛金,,,,対象外,,11000,0,売上高,,,,課税売上 10%,,11000,1000,"
        "電気料金 見本 太郎 7月分,,,,,,,,\r\n"
    ).encode("utf-8-sig")


@pytest.mark.parametrize(
    ("kind", "debit", "credit"),
    [
        (PostingKind.OTHER_INCOME, "売掛金", "雑収入"),
        (PostingKind.RECEIPT, "普通預金", "売掛金"),
        (PostingKind.CARD_RECEIPT, "未収入金", "売掛金"),
        (PostingKind.REFUND, "売掛金", "普通預金"),
        (PostingKind.WRITE_OFF, "貸倒損失", "売掛金"),
        (PostingKind.DEPOSIT_IN, "普通預金", "預り保証金"),
        (PostingKind.DEPOSIT_OUT, "預り保証金", "普通預金"),
        (PostingKind.DEPOSIT_APPLIED, "預り保証金", "売掛金"),
        (PostingKind.DEPOSIT_INTEREST, "支払利息", "預り保証金"),
    ],
)
def test_postings_without_tax_and_their_reversals(kind, debit, credit):
    assert entries([Posting(DAY, kind, 500), Posting(DAY, kind, -500)]) == [
        f"{debit} 対象外 500 0 / {credit} 対象外 500 0",
        f"{credit} 対象外 500 0 / {debit} 対象外 500 0",
    ]


@pytest.mark.parametrize(
    ("kind", "sign", "debit"),
    [
        (PostingKind.CANCELLATION, 1, "売上高 課税売上込10%"),
        (PostingKind.SALE, -1, "売上高 課税売上込10%"),
        (PostingKind.DISCOUNT, 1, "売上値引高 課税売返込10%"),
        (PostingKind.WRITE_OFF, 1, "貸倒損失 課税売倒込10%"),
    ],
)
def test_tax_goes_back_with_what_lowers_a_sale(kind, sign, debit):
    posting = Posting(DAY, kind, sign * 440, percent=TEN, tax=sign * 40)
    assert entries([posting]) == [f"{debit} 440 40 / 売掛金 対象外 440 0"]


def test_tax_settings():
    interest = Posting(DAY, PostingKind.INTEREST, 27)
    assert entries([interest]) == ["売掛金 対象外 27 0 / 雑収入 非課売上 27 0"]
    assert entries([interest], interest_is_exempt=False) == ["売掛金 対象外 27 0 / 雑収入 対象外 27 0"]
    assert entries([SALE, interest], pays_tax=False) == [
        "売掛金 対象外 11000 0 / 売上高 対象外 11000 0",
        "売掛金 対象外 27 0 / 雑収入 対象外 27 0",
    ]


def test_the_office_names_its_accounts():
    accounts = Accounts(bank="当座預金／みほん銀行", receivable="未収金")
    assert entries([Posting(DAY, PostingKind.RECEIPT, 5)], accounts=accounts) == [
        "当座預金 みほん銀行 対象外 5 0 / 未収金 対象外 5 0"
    ]


@pytest.mark.parametrize("name", ["", " /補助", "あ" * 13, "=A1", "売上/@x", "𠮷田", "売上\n高"])
def test_an_unusable_account_name_is_refused(name):
    assert [problem.field for problem in account_problems(Accounts(sales=name))] == ["sales"]
    with pytest.raises(Refused, match="勘定科目"):
        rows([SALE], accounts=Accounts(sales=name))


def test_daily_sums_add_the_invoices_own_taxes():
    small = Posting(DAY, PostingKind.SALE, 109, percent=TEN, tax=9)
    earlier = Posting(date(2026, 7, 1), PostingKind.RECEIPT, 300)
    assert entries([small, earlier, small, small], sums_days=True) == [
        "普通預金 対象外 300 0 / 売掛金 対象外 300 0",
        "売掛金 対象外 327 0 / 売上高 課税売上込10% 327 27",
    ]


def test_yayoi_gets_a_summary_that_it_can_hold():
    (row,) = rows([Posting(DAY, PostingKind.RECEIPT, 1, "𠮷田" + "あ" * 40, "7月分 No.00000123")])
    assert row[16] == "入金 〓田" + "あ" * 18 + " 7月分 No.00000123"
    with pytest.raises(Refused, match="999,999,999"):
        rows([Posting(DAY, PostingKind.RECEIPT, 10**9)])


def test_nothing_to_export_is_said():
    with pytest.raises(Refused, match="仕訳がありません"):
        rows([Posting(DAY, PostingKind.SALE, 0)])


@given(st.sampled_from(Product), st.sampled_from(PostingKind), st.text(), st.text())
def test_any_text_stays_in_its_cell(product, kind, customer, memo):
    width, column = {Product.YAYOI: (25, 16), Product.FREEE: (33, 32), Product.MONEY_FORWARD: (27, 18)}[
        product
    ]
    written = rows([Posting(DAY, kind, 1, customer, memo)], product)
    assert [len(row) for row in written] == [width] * (1 if product is Product.YAYOI else 2)
    assert written[-1][column].startswith(kind)
