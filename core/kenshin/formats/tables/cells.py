"""Values from the text of a cell or an input field. Each parser takes non-empty text or raises `BadValue`."""

import re
import unicodedata
from decimal import Decimal

from kenshin.base.i18n import _
from kenshin.base.japanese import number
from kenshin.base.money import Yen
from kenshin.base.quantities import Size, SizeUnit
from kenshin.formats.tables.dates import parse_date, parse_day_of_month, parse_month
from kenshin.formats.tables.values import BadValue, excerpt, narrow

__all__ = [
    "BadValue",
    "parse_date",
    "parse_day_of_month",
    "parse_decimal",
    "parse_flag",
    "parse_identifier",
    "parse_int",
    "parse_kana",
    "parse_lines",
    "parse_month",
    "parse_multiplier",
    "parse_percent",
    "parse_postal_code",
    "parse_room",
    "parse_size",
    "parse_supply_point",
    "parse_text",
    "parse_yen",
]

MAX_DIGITS = 12
MAX_DECIMALS = 6
MAX_TEXT = 500
MAX_IDENTIFIER = 64

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_EXCEL_ERROR = re.compile(r"#(N/A|NAME\?|(ERROR|REF|VALUE|DIV/0|NUM|NULL|SPILL)!|##+)")
_EXPONENT = re.compile(r"[0-9](\.[0-9]+)?E\+[0-9]+", re.IGNORECASE)
_NEEDLESS_POINT = re.compile(r"^([0-9]+)\.0+$")
_MADE_A_DATE = re.compile(r"[0-9]{1,2}月[0-9]{1,2}日|20[0-9]{2}-[01][0-9]-[0-3][0-9]")
_LONG_VOWEL_AS_DASH = re.compile(r"(?<=[0-9A-Za-z])ー")
_ROOM_SUFFIX = re.compile(r"(?<=[0-9A-Za-z]) ?(号室|号|室)$")
_CLEAN_NUMBER = re.compile(rf"[0-9]{{1,{MAX_DIGITS}}}(\.[0-9]{{1,{MAX_DECIMALS}}})?")
_NUMBER = re.compile(
    r"(?P<sign>[-+ー▲△]?) ?[¥\\]? ?(?P<late_sign>-?)(?=\.?[0-9])"
    r"(?P<whole>[1-9][0-9]{0,2}(?:,[0-9]{3})+|[0-9]*)(?:\.(?P<decimals>[0-9]*))? ?(?P<unit>m[23]|[^0-9]*)"
)
_RECEIPT_DASH = re.compile(r"^([¥\\][0-9,]+)\.?-$")
_IN_BRACKETS = re.compile(r"^\(([¥\\]?[0-9,.]+)\)$")
"""How several of Japanese Excel's number formats write a negative."""
_MONEY_UNITS = frozenset({"", "円", "円也"})
_UNITS = _MONEY_UNITS | {
    "kwh",
    "kw",
    "m3",
    "立米",
    "m2",
    "倍",
    "桁",
    "日",
    "円/kwh",
    "円/kw",
    "円/kva",
    "円/kl",
    "円/t",
}
_PERCENT_UNITS = frozenset({"", "%", "パーセント"})
_SIZE_UNITS = {
    "a": SizeUnit.AMPERE,
    "アンペア": SizeUnit.AMPERE,
    "kva": SizeUnit.KVA,
    "キロボルトアンペア": SizeUnit.KVA,
    "kw": SizeUnit.KW,
    "キロワット": SizeUnit.KW,
    "mm": SizeUnit.BORE,
    "ミリ": SizeUnit.BORE,
}
_YES = (
    "あり",
    "有",
    "有り",
    "アリ",
    "はい",
    "する",
    "要",
    "必要",
    "○",
    "〇",
    "◯",
    "●",
    "✓",
    "1",
    "true",
    "yes",
    "y",
)
_NO = (
    "なし",
    "無",
    "無し",
    "ナシ",
    "いいえ",
    "しない",
    "否",
    "不要",
    "×",
    "✕",
    "-",
    "ー",
    "0",
    "false",
    "no",
    "n",
)
_FLAGS = dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)
_POSTAL_CODE = re.compile(r"〒? ?([0-9]{3}) ?[-ー]? ?([0-9]{4})")
_SPLIT_LETTER = re.compile("[A-Za-zぁ-ヺ][\u0300-\u036f\u3099\u309a]+")
_JOINING_MARKS = str.maketrans("゛゜", "\u3099\u309a")
_TO_KATAKANA = {code: code + ord("ア") - ord("あ") for code in range(ord("ぁ"), ord("ゖ") + 1)}
_DASH_AS_LONG_VOWEL = re.compile(r"(?<=[ァ-ヶ])-")
_KANJI = re.compile(r"[\u3400-\u9fff\U00020000-\U0003ffff]")


def _bounded(text: str, limit: int) -> str:
    if not text:
        raise BadValue(_("Only spaces or invisible characters are here. Enter a value."))
    if len(text) > limit:
        raise BadValue(_("The text is longer than {limit} characters. Shorten it.", limit=limit))
    return text


def parse_text(text: str) -> str:
    """Stripped and otherwise as typed, since a name's exact characters matter to its bearer.

    Only an accent or a 濁点 that came apart from its letter, as on a Mac, is joined to it again,
    and the no-break space of a web page becomes a plain one.
    """
    text = _SPLIT_LETTER.sub(lambda letter: unicodedata.normalize("NFC", letter[0]), text.strip())
    text = text.replace("\xa0", " ")
    if _CONTROL.search(text):
        raise BadValue(
            _('"{text}" holds a line break or a control character. Remove it.', text=excerpt(text))
        )
    if "\ufffd" in text:
        raise BadValue(_('"{text}" holds a garbled character. Type it again.', text=excerpt(text)))
    if _EXCEL_ERROR.fullmatch(text):
        raise BadValue(_("The cell shows an Excel error. Correct its formula, or type the value."))
    return _bounded(text, MAX_TEXT)


def parse_lines(text: str) -> str:
    """For an address or a memo, whose line breaks are only those of its cell."""
    return parse_text(" ".join(filter(None, map(str.strip, re.split(r"[\r\n]|_x000D_", text)))))


def parse_supply_point(text: str) -> str:
    """Bills print its 22 digits in groups."""
    point = parse_identifier(text)
    return digits if (digits := re.sub("[- ]", "", point)).isdecimal() else point


def _refuse_exponent(text: str) -> None:
    if _EXPONENT.fullmatch(text):
        message = _(
            'Excel has turned this number into "{text}", and its digits are lost. '
            "Format the column as text and enter the number again.",
            text=excerpt(text),
        )
        raise BadValue(message)


def parse_identifier(text: str) -> str:
    if text.isascii() and text.isalnum():
        return _bounded(text, MAX_IDENTIFIER)
    identifier = _LONG_VOWEL_AS_DASH.sub("-", narrow(parse_text(text))).removeprefix("'").strip()
    _refuse_exponent(identifier)
    return _bounded(_NEEDLESS_POINT.sub(r"\1", identifier), MAX_IDENTIFIER)


def parse_room(text: str) -> str:
    room = _ROOM_SUFFIX.sub("", parse_identifier(text))
    if _MADE_A_DATE.fullmatch(room):
        message = _(
            'Excel has turned this room number into the date "{text}". '
            "Format the column as text and enter the number again.",
            text=room,
        )
        raise BadValue(message)
    return room


def parse_kana(text: str) -> str:
    """In full-width katakana. Letters and digits may stand among them, as in a company's name."""
    kana = narrow(parse_text(text).translate(_JOINING_MARKS)).translate(_TO_KATAKANA)
    if _KANJI.search(kana):
        raise BadValue(_('"{text}" holds kanji. Write the reading in kana.', text=excerpt(text)))
    return _DASH_AS_LONG_VOWEL.sub("ー", " ".join(unicodedata.normalize("NFC", kana).split()))


def _quantity(text: str) -> tuple[Decimal, str] | None:
    """The number, and in lower case whatever follows it."""
    # Narrowing would read 10² as 102.
    text = text.replace("m³", "m3").replace("m²", "m2")
    if len(text) > MAX_TEXT or any(unicodedata.category(char) == "No" for char in text):
        return None
    found = _NUMBER.fullmatch(_IN_BRACKETS.sub(r"-\1", _RECEIPT_DASH.sub(r"\1", narrow(text))))
    if not found or (found["sign"] and found["late_sign"]):
        return None
    whole, decimals = found["whole"].replace(",", ""), found["decimals"] or ""
    if len(whole.lstrip("0")) > MAX_DIGITS:
        raise BadValue(_('"{text}" is too large. Check its digits.', text=excerpt(text)))
    if decimals[MAX_DECIMALS:].strip("0"):
        raise BadValue(
            _('"{text}" has more than {limit} decimals. Round it.', text=excerpt(text), limit=MAX_DECIMALS)
        )
    size = Decimal(f"0{whole}.{decimals[:MAX_DECIMALS]}")
    negative = (found["sign"] or found["late_sign"]) not in ("", "+")
    return -size if negative else size, found["unit"].lower()


def _number_in(text: str, units: frozenset[str]) -> tuple[Decimal, str]:
    if _CLEAN_NUMBER.fullmatch(text):
        return Decimal(text), ""
    if (quantity := _quantity(text)) and quantity[1] in units:
        return quantity
    _refuse_exponent(parse_text(text))  # names the cause if it is Excel's doing or an invisible character
    raise BadValue(_('"{text}" is not a number. Write it in digits, like 1234.', text=excerpt(text)))


def _whole(value: Decimal, text: str) -> int:
    if value != int(value):
        raise BadValue(_('"{text}" has decimals. Write a whole number.', text=excerpt(text)))
    return int(value)


def parse_decimal(text: str) -> Decimal:
    return _number_in(text, _UNITS)[0]


def parse_multiplier(text: str) -> Decimal:
    """A meter's plate says ×10."""
    return parse_decimal(text.lstrip("×xXｘＸ*＊") or text)


def parse_int(text: str) -> int:
    return _whole(parse_decimal(text), text)


def parse_yen(text: str) -> Yen:
    return Yen(_whole(_number_in(text, _MONEY_UNITS)[0], text))


def parse_percent(text: str) -> Decimal:
    """5 for both `5%` and `5`. A bare `0.8` may be 0.8% or a fraction, and is refused."""
    value, unit = _number_in(text, _PERCENT_UNITS)
    if not 0 <= value <= 100:
        raise BadValue(_('"{text}" is not between 0% and 100%. Check the rate.', text=excerpt(text)))
    if not unit and 0 < value <= 1:
        message = _(
            '"{text}" could mean {small}% or {large}%. Write it with the % sign, '
            "and save an old .xls workbook as .xlsx.",
            text=excerpt(text),
            small=number(value),
            large=number(value * 100),
        )
        raise BadValue(message)
    return value


def parse_size(text: str) -> Size:
    if (quantity := _quantity(text)) and quantity[0] > 0 and quantity[1] in _SIZE_UNITS:
        return Size(quantity[0], _SIZE_UNITS[quantity[1]])
    raise BadValue(
        _(
            '"{text}" is not a contract size. Write it with its unit: 30A, 8kVA, 5kW or 20mm.',
            text=excerpt(text),
        )
    )


def parse_flag(text: str) -> bool:
    if (flag := _FLAGS.get(narrow(text).lower())) is None:
        raise BadValue(_('"{text}" is neither yes nor no. Write あり or なし.', text=excerpt(text)))
    return flag


def parse_postal_code(text: str) -> str:
    """As `100-0001`."""
    if found := _POSTAL_CODE.fullmatch(narrow(text)):
        return f"{found[1]}-{found[2]}"
    raise BadValue(
        _('"{text}" is not a postal code. Write all seven digits, like 060-0001.', text=excerpt(text))
    )
