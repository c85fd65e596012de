from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kenshin.base.periods import LAST_DAY
from kenshin.base.quantities import Size, SizeUnit
from kenshin.formats.tables import cells
from kenshin.formats.tables.cells import BadValue
from kenshin.formats.tables.identifiers import Identifiers

READ = [
    ("text", "𠮷田　﨑\U000e0100 ﾀﾛｳ", "　𠮷田　﨑\U000e0100 ﾀﾛｳ "),
    ("text", "ç ễ が \ufa19", "c\u0327 e\u0302\u0303 か\u3099 \ufa19"),
    ("identifier", "M-001", "Ｍ－００１|Mー001| M‐001 |'M-001"),
    ("identifier", "3E20", "3E20"),
    ("room", "101", "101号室|１０１ 号|101室|101"),
    ("room", "管理室", "管理室"),
    ("kana", "ヤマダ ルーシー", "ﾔﾏﾀﾞ ﾙｰｼｰ|やまだ　るーしー|ヤマタ゛  ル－シ－"),
    ("decimal", Decimal("1234.5"), "1234.5|1,234.50|１，２３４．５|+1234.5| 1234.5 kWh|1234.500000000"),
    ("decimal", Decimal("-1.23"), "▲1.23|△ 1.23|-1.23|−1.23円|－１．２３|-1.23円/kWh"),
    ("int", 40, "40|40.0|４０倍"),
    ("yen", 1234, "1234|¥1,234|￥１，２３４|\\1,234|1,234円|¥1,234-|1234.00"),
    ("yen", -1234, "▲1,234|-¥1,234|¥-1,234"),
    ("percent", Decimal(5), "5%|５％|5|5.0 %"),
    ("percent", Decimal("0.5"), "0.5%"),
    ("percent", Decimal(0), "0"),
    (
        "date",
        date(2026, 11, 5),
        "2026-11-05|2026/11/5|20261105|2026年11月5日|２０２６．１１．５|46331|46331.5",
    ),
    ("date", date(2026, 11, 5), "令和8年11月5日|R8.11.5|r08/11/05|㋿8年11月5日（木）|令和 8年 11月 5日"),
    ("date", date(2026, 11, 5), "2026/11/5 9:30|2026-11-05T09:30:00+09:00|2026年11月5日9時30分"),
    ("date", date(2019, 5, 1), "令和元年5月1日|H31.5.1"),
    ("month", "2026-11", "2026-11|2026/11|202611|2026年11月分|令和8年11月|R8.11|2026-11-01|Nov-26"),
    ("day_of_month", LAST_DAY, "末|月末|末日|毎月末|31"),
    ("day_of_month", 5, "5|５日|毎月5日"),
    ("size", Size(Decimal(30), SizeUnit.AMPERE), "30A|30アンペア|３０Ａ|30 a|30ｱﾝﾍﾟｱ|30㌂"),
    ("size", Size(Decimal("0.5"), SizeUnit.KW), "0.5kW|0.5KW|0.5㎾"),
    ("size", Size(Decimal(8), SizeUnit.KVA), "8kVA|８ｋＶＡ"),
    ("flag", True, "あり|有|○|TRUE|1"),
    ("flag", False, "なし|無|×|FALSE|0"),
    ("postal_code", "060-0001", "060-0001|0600001|〒０６０ー０００１"),
]
REFUSED = [
    ("text", "a\nb|a\x00|a\u202eb", "制御文字"),
    ("text", "山\ufffd", "文字化け"),
    ("text", "あ" * 501, "500 文字"),
    ("text", "#N/A|#REF!|#####", "Excel のエラー"),
    ("identifier", "3.00E+20|3e+20|１．２３Ｅ＋１１", "桁が失われ"),
    ("room", "1月2日|2026-01-02", "日付"),
    ("kana", "山田", "漢字"),
    (
        "decimal",
        "NaN|Infinity|1e999999|1_000|1,23|0,123|1.234,5|1 2|-|.|--1|5%|10²|①|12-|٣|1万",
        "数値として",
    ),
    ("decimal", "1234567890123", "大きすぎ"),
    ("decimal", "0.1234567", "小数点以下"),
    ("decimal", "#DIV/0!", "Excel のエラー"),
    ("yen", "1.5", "整数"),
    ("yen", "5kWh", "数値として"),
    ("percent", "0.8", "0.8% とも 80% とも"),
    ("percent", "1", "1% とも 100% とも"),
    ("percent", "101|-5%", "範囲"),
    ("date", "2026/2/30|2026/13/1|20260000", "暦に"),
    ("date", "1989/12/31|2101/1/1|12345|R0.1.1", "範囲"),
    ("date", "11/5|26/11/5|11/5/2026|2026-11|2026/11/5x", "日付として"),
    ("month", "2026.1|11月|2026/11/26", "年月として"),
    ("day_of_month", "0|32|初", "1～31"),
    ("size", "30|0A|-5kW|30V", "単位"),
    ("flag", "たぶん", "あり"),
    ("postal_code", "600001|060-00011", "7 桁"),
]
PARSERS = [getattr(cells, name) for name in cells.__all__ if name.startswith("parse_")]


@pytest.mark.parametrize(("kind", "value", "spellings"), READ, ids=[case[0] for case in READ])
def test_spellings(kind, value, spellings):
    parse, texts = getattr(cells, f"parse_{kind}"), spellings.split("|")
    assert {text: parse(text) for text in texts} == dict.fromkeys(texts, value)


@pytest.mark.parametrize(("kind", "texts", "cause"), REFUSED, ids=[case[0] for case in REFUSED])
def test_refusals_name_the_cause(kind, texts, cause):
    for text in texts.split("|"):
        with pytest.raises(BadValue, match=cause):
            getattr(cells, f"parse_{kind}")(text)


def test_zero_has_no_sign():
    assert str(cells.parse_decimal("▲0.00")) == "0.00"


@settings(max_examples=300)
@given(st.text() | st.text("0123456789０９,.-+/:年月日元R令和eE%¥▲円kWA ", max_size=14))
def test_any_text_gives_a_value_or_a_short_message(text):
    for parse in PARSERS:
        try:
            result = parse(text)
        except BadValue as error:
            result = str(error)
            assert len(result) < 200
        assert result is not None


def test_identifiers_that_lost_their_zeros():
    known = Identifiers(["000123", "045", "0045", "45A", "000"])
    found = [known.find(text) for text in ("123", "0000123", "045", "0", "12", "")]
    assert found == ["000123", "000123", "045", "000", None, None]
    with pytest.raises(BadValue, match="0045、045"):
        known.find("45")


def test_a_no_break_space_is_a_space():
    assert cells.parse_text("見本\xa0太郎") == "見本 太郎"
