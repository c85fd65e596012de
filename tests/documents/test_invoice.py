from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest
from msgspec.structs import replace
from pypdf import PdfReader

from kenshin.base.problems import Refused
from kenshin.base.progress import Cancelled
from kenshin.documents.envelope import Envelope
from kenshin.documents.invoice import write_invoices
from kenshin.metering.usage import Basis
from kenshin.rating.bill import Line, LineKind
from kenshin.receivables.invoice import DRAFT, Standing
from kenshin.receivables.parties import BankAccount, PaymentMethod
from kenshin.terms.commodities import Commodity
from tests.documents.reading import boxes_on, layout_faults, pages_of, text_of
from tests.documents.samples import BILL, INVOICE, ISSUER, LONG, RECIPIENT, WORDY_ISSUER, WORDY_RECIPIENT


@pytest.fixture
def printed(path):
    def print_one(cancelled=(), **changes):
        write_invoices(path, [replace(INVOICE, **changes)], 1, Envelope(), cancelled=cancelled)
        assert layout_faults(path) == []
        return text_of(path)

    return print_one


def test_an_ordinary_invoice_says_everything_on_one_page(printed, path):
    text = printed()
    expected = (
        "見本 太郎 様",
        "請求書番号 000123",
        "発行日 2026年11月18日",
        "登録番号 T7123456789012",
        "2026年12月28日",
        "10%対象（税込） 11,175円　うち消費税 1,015円",
        "消費税対象外 24円",
        "2026年10月15日～2026年11月14日（31日間）",
        "M-0101 12,040.5 12,390.5 1 350kWh",
        "燃料費調整額 350kWh -7.65 -2,677.50",
        "延滞利息＊",
        "ご請求金額 11,199円",
        "繰越額 800円",
        "お支払い残高の合計 11,999円",
        "普通 ****567",
        "次回の検針予定日 2026年12月15日",
        INVOICE.remarks,
    )
    assert [part for part in expected if part not in text] == []
    assert len(pages_of(path)) == 1


def test_a_working_is_printed_only_where_it_adds_something(printed):
    text = printed()
    assert "935.25円 × 12日 ÷ 31日 = 362.03円（銭未満切捨て）" in text
    assert "120kWh × 29.80円" not in text


@pytest.mark.parametrize("name", ["𠮷田 髙子", "Nguyễn Văn A", "<b>R&D</b>", "葛\U000e0100城", "a\\b (c"])
def test_a_name_extracts_as_typed(printed, name):
    assert f"{name} 様" in printed(recipient=replace(RECIPIENT, name=name))


def test_a_variation_selector_takes_no_room(printed, path):
    layouts = []
    for name in ("葛城", "葛\U000e0100城\ufe00"):
        printed(recipient=replace(RECIPIENT, name=name))
        layouts.append(boxes_on(PdfReader(path).pages[0]))
    assert layouts[0] == layouts[1]


def test_a_character_that_no_font_holds_is_marked(printed):
    assert "〓田 様" in printed(recipient=replace(RECIPIENT, name="김田"))


def test_every_font_is_embedded(printed, path):
    printed(recipient=replace(RECIPIENT, name="𠮷"))
    fonts = PdfReader(path).pages[0]["/Resources"]["/Font"]
    assert len(fonts) >= 3
    assert all("/FontFile2" in fonts[name]["/FontDescriptor"] for name in fonts)


def test_drafts_and_cancelled_invoices_are_marked(printed):
    assert "下書き" in printed(number=DRAFT)
    assert "取消済" in printed(cancelled={123})
    issued = printed(cancelled={124})
    assert "下書き" not in issued
    assert "取消済" not in issued


def test_a_replacement_names_the_old_invoice_and_the_reason(printed):
    text = printed(replaces=77, reason="検針値の誤り")
    assert "電気料金請求書（修正）" in text
    assert "請求書番号 000077" in text
    assert "修正の理由：検針値の誤り" in text


def test_an_unregistered_issuer_gets_a_plain_invoice(printed):
    text = printed(issuer=replace(ISSUER, registration=""))
    assert "登録番号" not in text
    assert "うち消費税" not in text


def test_dates_in_the_japanese_era(printed):
    text = printed(era=True)
    assert "令和8年12月28日" in text
    assert "2026" not in text


@pytest.mark.parametrize(
    ("change", "mark"),
    [
        ({"basis": Basis.ESTIMATED}, "350kWh（推定）"),
        ({"basis": Basis.AGREED}, "350kWh（協定）"),
        ({"final": True}, "最終のご請求"),
        ({"notes": ("計器を取り替えました。",)}, "※計器を取り替えました。"),
        ({"demand": Decimal(0), "power_factor": 95}, "最大需要電力 0kW"),
    ],
)
def test_what_is_unusual_about_a_bill_is_marked(printed, change, mark):
    assert mark in printed(bills=(replace(BILL, **change),))


def test_a_credit_asks_for_no_payment(printed):
    credit = Line(LineKind.CORRECTION, "10月分の訂正", Decimal(-2000))
    text = printed(bills=(), lines=(credit,), taxes=(), total=-2000, standing=Standing())
    assert "ご請求金額 -2,000円" in text
    assert "お預かりしている金額 2,000円" in text
    assert "お支払い不要" in text
    assert "振り替えます" not in text


def test_a_prepayment_lowers_what_is_left_to_pay(printed):
    assert "お支払いは 10,199円です" in printed(standing=Standing(received=1000))


def test_a_transfer_gets_the_whole_account(printed):
    assert "見本銀行　本店　普通 7654321" in printed(method=PaymentMethod.SLIP)
    yucho = replace(ISSUER, account=BankAccount("9900", "ゆうちょ銀行", "10000", number="00000001"))
    assert "記号 10000　番号 00000001" in printed(method=PaymentMethod.SLIP, issuer=yucho)


def test_contracts_paid_together_each_have_their_subtotal(printed):
    text = printed(bills=(BILL, replace(BILL, contract="B-0202")))
    assert text.count("小計 11,230.00") == 2
    assert "お客さま番号 B-0202" in text


SWAPPED = replace(BILL, meters=(BILL.meters[0], replace(BILL.meters[0], meter="M-0102")))


def test_a_swapped_meter_is_labelled(printed):
    for bills in ((SWAPPED,), (SWAPPED, BILL)):
        text = printed(bills=bills)
        assert "M-0101（取替前）" in text
        assert "M-0102（取替後）" in text


def test_the_total_owed_stands_beside_the_amount_where_they_differ(printed):
    assert "繰越額を含むお支払い残高" in printed()
    assert "前受金を充てた後のお支払い額" in printed(standing=Standing(received=1000))
    assert "繰越額を含む" not in printed(standing=Standing())


def test_the_first_layout_keeps_its_words(printed):
    parking = Line(LineKind.EXTRA, "駐車場", Decimal(100))
    text = printed(layout=1, bills=(SWAPPED, BILL), lines=(parking,), method=PaymentMethod.SLIP)
    assert [
        word for word in ("電気料金請求書", "（2/2）", "ご請求の合計", "払込　") if word not in text
    ] == []
    assert [word for word in ("取替", "繰越額を含む", "等請求書") if word in text] == []


@pytest.mark.parametrize(
    ("commodities", "kind", "title"),
    [
        (["water"], LineKind.FEE, "水道料金請求書"),
        (["electricity", "gas", "water"], LineKind.FEE, "電気・水道・ガス料金請求書"),
        (["electricity"], LineKind.EXTRA, "電気料金等請求書"),
        ([], LineKind.INTEREST, "請求書"),
    ],
)
def test_the_title_fits_what_it_holds(printed, commodities, kind, title):
    bills = tuple(replace(BILL, commodity=Commodity(each)) for each in commodities)
    assert title in printed(bills=bills, lines=(Line(kind, "明細", Decimal(100)),)).split()


@pytest.mark.parametrize("count", [20, 26, 29, 60])
def test_many_lines_run_on_to_numbered_pages(printed, path, count):
    text = printed(lines=tuple(Line(LineKind.EXTRA, f"工事{n}番", Decimal(n)) for n in range(count)))
    assert all(f"工事{n}番 {n}.00" in text for n in range(count))
    pages = pages_of(path)
    assert "000123" in pages[1]
    assert pages[-1].endswith(f"{len(pages)} / {len(pages)}")


def test_long_texts_wrap_or_shrink(printed):
    line = Line(LineKind.EXTRA, LONG, Decimal(10**12), LONG * 2, "", Decimal(10**9), "kWh", Decimal(10**9))
    bill = replace(BILL, place=LONG, plan=LONG, notes=(LONG,), lines=(line,))
    text = printed(
        issuer=WORDY_ISSUER, recipient=WORDY_RECIPIENT, bills=(bill,), remarks=LONG * 30 + "終", total=10**12
    )
    assert "終" in text


def test_the_same_invoices_give_the_same_bytes_even_from_several_threads(tmp_path):
    def written(name):
        write_invoices(tmp_path / name, [replace(INVOICE, remarks="𠮷")] * 3, 3, Envelope())
        return (tmp_path / name).read_bytes()

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(written, "abcd")) == {written("e")}


def test_more_kanji_than_one_font_subset_holds(printed):
    kanji = "".join(
        bytes([row, cell]).decode("cp932") for row in range(0x89, 0x8F) for cell in range(128, 253)
    )
    assert kanji in printed(remarks=kanji).replace("\n", "")


def test_a_cancelled_run_leaves_the_old_file(path):
    def stop_at_the_third(done, total):
        if (done, total) == (2, 5):
            raise Cancelled

    path.write_bytes(b"old")
    with pytest.raises(Cancelled):
        write_invoices(path, iter([INVOICE] * 5), 5, Envelope(), stop_at_the_third)
    assert [file.read_bytes() for file in path.parent.iterdir()] == [b"old"]


def test_nothing_to_print_or_nowhere_to_put_it_is_refused(path):
    with pytest.raises(Refused):
        write_invoices(path, [], 0, Envelope())
    with pytest.raises(Refused):
        write_invoices(path / "absent.pdf", [INVOICE], 1, Envelope())
    assert list(path.parent.iterdir()) == []
