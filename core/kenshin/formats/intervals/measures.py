"""What the figures of a sheet measure, by all that stands above them: header, units and title."""

import re
from collections.abc import Sequence
from enum import StrEnum

from kenshin.formats.tables.headers import fold
from kenshin.formats.tables.qualifiers import ELECTRICITY, commodities_in


class Measure(StrEnum):
    KWH = "kwh"
    WH = "wh"
    KW = "kw"
    """The half hour's mean power, which is twice its energy."""
    RUNNING = "running"
    """An index in kWh at that time. A half hour's use is its step to the next."""
    OTHER = "other"


_RUNNING = re.compile("(積算|累計|累積)(?!電力量計)|指針|指示[値数]|メーター?値")
_OTHER_UNIT = re.compile("mwh?|kva|パルス|カウント|m3")
_KWH = re.compile("kwh|kw/h|kw時|キロワット時")
_WH = re.compile(r"(?<![a-z])wh(?![a-z])")
_POWER = re.compile("kw|キロワット|デマンド|需要電力|平均電力(?!量)")
_NOT_USE = re.compile(
    "売電|発電(?!機)|逆潮|余剰|無効|充電量|放電|前[年月日週回]|昨年|比較|目標|予測|計画|料金|金額|円|力率|co2|ガス|水道"
    "|合計|日計|最小|最大(?!需要)"
)
_IS_USE = re.compile("買電|使用|消費|受電|順潮|購入")
_STATED_UNIT = re.compile(r"単位[=は]?[(\[]?([a-z/]+3?|キロワット時?)")
# A title may quote a contract's size or its peak, which says nothing of the figures below.
_QUOTED_POWER = re.compile(r"(契約|最大)\D{0,6}(\(kw\))?[\d,.]*(kw|kva)?|[\d,.]+(kwh?|kva)")
_LONGEST = 200

# The likeliest first. What was bought is billed, not what was consumed with the help of a roof's panels.
_USE_HEADERS = tuple(
    map(
        re.compile,
        (
            "ご?使用量|ご?使用電力量|電力使用量",
            "(買電|購入|受電|順潮流?)(電力)?量?",
            "電力量|30分(値|電力量|使用量)|kwh",
            ".*(使用|消費|電力量|30分値|計[量測]値|デマンド|需要電力|積算|累計).*|(平均)?電力",
        ),
    )
)


def measure_in(text: str) -> Measure | None:
    signs = {
        Measure.RUNNING: _RUNNING,
        Measure.OTHER: _OTHER_UNIT,
        Measure.KWH: _KWH,
        Measure.WH: _WH,
        Measure.KW: _POWER,
    }
    folded = fold(text[:_LONGEST])
    return next((measure for measure, sign in signs.items() if sign.search(folded)), None)


def is_not_use(text: str) -> bool:
    """Of a header or a row's label: it names something else than electricity that was used."""
    return bool(_NOT_USE.search(fold(text[:_LONGEST])))


def other_subject(title: str) -> str:
    """The word by which a title is about something else than electricity that was used."""
    folded, commodities = fold(title[:_LONGEST]), commodities_in(title[:_LONGEST])
    # The word alone may be part of the seller's or the customer's name.
    if ELECTRICITY not in commodities and (found := re.search("(ガス|水道)(使用|メータ|検針)", folded)):
        return found[1]
    found = re.search("売電|発電(量|電力)|逆潮|余剰", folded)
    return found[0] if found and not _IS_USE.search(folded) else ""


def rank_as_use(name: str, whole: str) -> tuple[bool, int] | None:
    """Lower for a surer column of use. `name` is its own header, and `whole` has the rest too."""
    stem = re.sub(r"[(\[].*?[)\]]|(?<=[^a-z])k?wh?$", "", fold(name[:_LONGEST])) or fold(name).strip("()[]")
    ranks = [rank for rank, names in enumerate(_USE_HEADERS) if names.fullmatch(stem)]
    if not ranks or is_not_use(whole) or re.search("日|時|番号|場所|者|名", stem.replace("kw時", "")):
        return None
    is_bought = stem not in ("使用量", "ご使用量") and re.search("買電|購入|受電|順潮", fold(whole))
    return measure_in(whole) not in (None, Measure.KWH), min(ranks[0], 1) if is_bought else ranks[0]


def stated_measure(headers: Sequence[str], title: Sequence[Sequence[str]]) -> tuple[Measure, str]:
    """With the words that say so. The headers outweigh the title, except that an index is in kWh too."""
    lines = ["".join(row).strip()[:_LONGEST] for row in title]
    headings = [line for row, line in zip(title, lines, strict=True) if sum(map(bool, row)) == 1]
    plain = {_QUOTED_POWER.sub("", fold(line)): line for line in headings}
    own = [(measure_in(header), header) for header in headers]
    units = [(measure_in(unit), line) for line in lines for unit in _STATED_UNIT.findall(fold(line))]
    titled = [(measure_in(words), line) for words, line in plain.items()]
    if not any(_IS_USE.search(header) for header in headers):
        own += [said for said in titled if said[0] is Measure.RUNNING]
    for said in (own, units, titled):
        if found := [(measure, words) for measure, words in said if measure]:
            return next((each for each in found if each[0] is not Measure.KWH), found[0])
    return Measure.KWH, ""
