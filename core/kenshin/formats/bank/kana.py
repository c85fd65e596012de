"""Names in the characters that banks accept: half-width katakana, capitals and digits, a byte each."""

import re
import unicodedata

import jaconv

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.receivables.matching import plain_kana

_VOICING_MARKS = ("ﾞ", "ﾟ")
_STRAY_MARK = r"(?<![ｳｶ-ﾄﾊ-ﾎ])ﾞ|(?<![ﾊ-ﾎ])ﾟ"
_NOT_IN_A_NAME = re.compile(rf".?(?:{_STRAY_MARK})|[^ 0-9A-Zｱ-ﾟ().\-]")
_NOT_IN_A_BANK_NAME = re.compile(rf"{_STRAY_MARK}|[^ 0-9A-Zｱ-ﾟ\-]")
_OLD_V_SOUNDS = str.maketrans({"ヷ": "ヴア", "ヸ": "ヴイ", "ヹ": "ヴエ", "ヺ": "ヴオ"})


def _half_width(name: str) -> str:
    # Some banks want a space for ・ and some a full stop, but all of them accept the space.
    text = " ".join(plain_kana(name).translate(_OLD_V_SOUNDS).replace("・", " ").split())
    marked = re.sub("[ァ-ヺ]", lambda kana: unicodedata.normalize("NFD", kana[0]), text)
    return str(jaconv.z2h(marked)).replace("\u3099", "ﾞ").replace("\u309a", "ﾟ")


def holder_problems(name: str, field: str) -> list[Problem]:
    """Why `name` cannot go into a bank file, if it cannot."""
    kana = _half_width(name)
    if unusable := "".join(dict.fromkeys(_NOT_IN_A_NAME.findall(kana))):
        message = _(
            "Banks cannot take “{characters}”. Enter the name in katakana as the passbook shows it. "
            "Letters, digits and ( ) - . may be used too.",
            characters=unusable,
        )
    elif not kana:
        message = _("Enter the name in katakana as the passbook shows it.")
    else:
        return []
    return [Problem(message, field)]


def holder_kana(name: str) -> str:
    """A person's or a company's name: `株式会社みほん` becomes `ｶ)ﾐﾎﾝ`. Refuses kanji."""
    if problems := holder_problems(name, "holder"):
        raise Refused(*problems)
    return _half_width(name)


def institution_kana(reading: str) -> str:
    """A bank's or a branch's reading. Banks go by the code, so a mark they do not take is left out."""
    return _NOT_IN_A_BANK_NAME.sub("", _half_width(reading))


def cut_kana(kana: str, width: int) -> str:
    """At most `width` bytes of `kana`, never parting a letter from its voicing mark."""
    return kana[: width - 1] if kana[width:].startswith(_VOICING_MARKS) else kana[:width]
