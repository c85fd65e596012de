"""What offices write in a cell in place of a value."""

import re

from kenshin.formats.tables.headers import bare, fold

DITTOS = frozenset(
    {"〃", "同上", "同", "々", "仝", "″", "〝", "〟", '"', "”", "“", "＂", "↑", "上に同じ", "同じ"}
)

_DASH = re.compile(r"[-‐‑‒–—―−ーｰ－─━/／\\＼・*＊×\s]+")
_NOTHING = re.compile(r"(該当|特に)?(なし|無し?)|n/?a")
_NOT_YET = re.compile(r"未\D{0,4}|不明|不在|確認中|入居中|継続中?")
_VACANCY = (
    r"空き?(室|部屋|屋|家|店舗|区画|テナント|戸)?中?|(入居者?|テナント)?募集中?|未(入居|契約|使用)"
    r"|(入居者|契約者|該当者?)?(なし|無し|未定)|(入居者|契約者)無|([退転][去居出]|解約)(済み?|予定)?"
    r"|(リフォーム|リノベ(ーション)?|改[装修]|内装|修繕|原状回復|清掃|クリーニング|工事)(工事)?中"
    r"|入居(予定|待ち)|あき|アキ|vacant"
)
_VACANT = re.compile(rf"(現在|[0-9/年月日]+(より|から|末|~)?)?(({_VACANCY})\W*){{1,3}}")
_WORD = re.compile(
    r"[^\d#〇零一二三四五六七八九十百千万]*[ぁ-ヺ\u4e00-\u9fff][^\d〇零一二三四五六七八九十百千万]*"
)
_BRACKETS = "()[]【】〔〕<>〈〉「」-―ー"
_LONGEST = 30


def is_dash(text: str) -> bool:
    return bool(_DASH.fullmatch(text))


def is_nothing(text: str) -> bool:
    """A dash, or なし: the writer says that there is no value."""
    return is_dash(text) or bool(_NOTHING.fullmatch(fold(text[:_LONGEST])))


def is_not_yet(text: str) -> bool:
    """未定, 不明 and their like: there may be a value, and the writer does not have it."""
    return bool(_NOT_YET.fullmatch(fold(text[:_LONGEST]).strip(_BRACKETS)))


def is_word(text: str) -> bool:
    """Japanese with no figure in it, such as 故障 or 犬のため入れず, or a question mark."""
    return len(text) <= _LONGEST and bool(_WORD.fullmatch(text) or not text.strip("?？"))


def is_vacancy(name: str) -> bool:
    if len(name) > _LONGEST:
        return False
    return is_dash(name) or any(map(_VACANT.fullmatch, (bare(name), fold(name).strip(_BRACKETS))))
