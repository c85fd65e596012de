"""Whose money a bank transfer is, judged by the payer's name and the amount."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from enum import StrEnum
from functools import lru_cache
from itertools import accumulate, chain, islice
from typing import NamedTuple

from msgspec import Struct

from kenshin.base.money import Yen

# As banks abbreviate it: the ways it is written and read, with small kana made large.
_COMPANY_FORMS = {
    "カ": "株式会社 (株) カブシキガイシヤ カブシキカイシヤ",
    "ユ": "有限会社 (有) ユウゲンガイシヤ ユウゲンカイシヤ",
    "メ": "合名会社 (名) ゴウメイガイシヤ ゴウメイカイシヤ",
    "シ": "合資会社 (資) ゴウシガイシヤ ゴウシカイシヤ",
    "ド": "合同会社 (同) ゴウドウガイシヤ ゴウドウカイシヤ",
    "ソ": "相互会社 ソウゴガイシヤ ソウゴカイシヤ",
    "イ": "医療法人 医療法人社団 医療法人財団 "
    "イリヨウホウジン イリヨウホウジンシヤダン イリヨウホウジンザイダン",
    "ザイ": "財団法人 一般財団法人 公益財団法人 "
    "ザイダンホウジン イツパンザイダンホウジン コウエキザイダンホウジン",
    "シヤ": "社団法人 一般社団法人 公益社団法人 "
    "シヤダンホウジン イツパンシヤダンホウジン コウエキシヤダンホウジン",
    "シユウ": "宗教法人 シユウキヨウホウジン",
    "ガク": "学校法人 ガツコウホウジン",
    "フク": "社会福祉法人 シヤカイフクシホウジン",
    "トクヒ": "特定非営利活動法人 トクテイヒエイリカツドウホウジン",
    "ドク": "独立行政法人 ドクリツギヨウセイホウジン",
    "ベン": "弁護士法人 ベンゴシホウジン",
    "ギヨ": "行政書士法人 ギヨウセイシヨシホウジン",
    "シホウ": "司法書士法人 シホウシヨシホウジン",
    "ゼイ": "税理士法人 ゼイリシホウジン",
    "ロウム": "社会保険労務士法人 シヤカイホケンロウムシホウジン",
    "ダイ": "国立大学法人 コクリツダイガクホウジン",
    "ノウ": "農事組合法人 ノウジクミアイホウジン",
    "カンリ": "管理組合法人 カンリクミアイホウジン",
    "エイ": "営業所 エイギヨウシヨ",
    "シユツ": "出張所 シユツチヨウジヨ シユツチヨウシヨ",
}
_ABBREVIATION = {word: short for short, words in _COMPANY_FORMS.items() for word in words.split()}
_SPELLED_FORM = re.compile("|".join(map(re.escape, sorted(_ABBREVIATION, key=len, reverse=True))))
_SHORT_FORM = re.compile(rf"(?:^|\()({'|'.join(_COMPANY_FORMS)})(?:\)|$)")

_LOOSE_VOICING = re.compile(r"\s*([゛゜ﾞﾟ])")
_PLAIN_KANA = (
    {hiragana: hiragana + 0x60 for hiragana in range(ord("ぁ"), ord("ゖ") + 1)}
    | str.maketrans("ァィゥェォッャュョヮヵヶヰヱヲ", "アイウエオツヤユヨワカケイエオ")
    | str.maketrans("ぁぃぅぇぉっゃゅょゎゕゖゐゑを", "アイウエオツヤユヨワカケイエオ")
    | str.maketrans("ー‐‑–—―−", "-------")
)
_NOT_A_LETTER = re.compile(r"[\W_]+")
_CODE = re.compile(r"[A-Z]*-?[0-9][0-9A-Z-]*")
_DIGITS = re.compile(r"[0-9]+")

MOST_GUESSES = 10
"""How many customers are offered when only the amount speaks for them."""


def plain_kana(name: str) -> str:
    """`name` in large full-width katakana and ASCII capitals, its company form as banks write it.

    `株式会社みほん` becomes `カ)ミホン`. Kanji stay as they are.
    """
    # NFKC would turn a voicing mark that stands alone into a space and a mark.
    joined = _LOOSE_VOICING.sub(lambda mark: "\u3099" if mark[1] in "゛ﾞ" else "\u309a", name)
    text = " ".join(unicodedata.normalize("NFKC", joined).upper().translate(_PLAIN_KANA).split())
    text, forms = _SPELLED_FORM.subn(lambda form: f"({_ABBREVIATION[form[0]]})", text)
    return re.sub(r" ?([()]) ?", r"\1", text).removeprefix("(").removesuffix(")") if forms else text


class FoldedName(NamedTuple):
    """A name without all that varies between two spellings of it."""

    letters: str
    company_form: str


@lru_cache(maxsize=4096)  # statements are compared line against line
def fold_name(name: str) -> FoldedName:
    """Width, spaces, punctuation, small kana, long-vowel marks and the company form's place are dropped."""
    return _fold(plain_kana(name))


def _fold(plain: str) -> FoldedName:
    text, form = plain.replace(" ", ""), ""
    if ("(" in text or ")" in text) and (found := _SHORT_FORM.search(text)):
        text, form = _SHORT_FORM.sub("", text), found[1]
    return FoldedName(_NOT_A_LETTER.sub("", text).replace("ヂ", "ジ").replace("ヅ", "ズ"), form)


def _fold_number(plain: str) -> str:
    return _NOT_A_LETTER.sub("", plain).lstrip("0")


class Debtor(Struct, frozen=True):
    """A customer who might have paid. List those who owe nothing too: they may have a namesake."""

    number: str
    """お客さま番号"""
    names: tuple[str, ...]
    """フリガナ, name, account holder, and the payer names that the clerk has confirmed before."""
    owed: tuple[Yen, ...] = ()
    """What is left of each unpaid invoice, oldest first."""


class Remittance(Struct, frozen=True):
    payer: str
    amount: Yen
    payer_code: str = ""
    """振込依頼人コード, which may be the お客さま番号."""


class Certainty(StrEnum):
    CERTAIN = "certain"
    """One customer has the name, and the amount fits. Every other verdict goes to the clerk."""
    SEVERAL_CUSTOMERS = "several customers"
    AMOUNT_DIFFERS = "amount differs"
    NUMBER_ONLY = "number only"
    """The お客さま番号 is given, under a name that nobody has."""
    AMOUNT_ONLY = "amount only"
    NOBODY = "nobody"


class Candidate(Struct, frozen=True):
    number: str
    by_name: bool
    by_number: bool
    amount_fits: bool
    """The amount is that of one unpaid invoice, or of the oldest few together."""


class Match(Struct, frozen=True):
    verdict: Certainty
    candidates: tuple[Candidate, ...]
    """The likeliest first; exactly one when certain."""


def match_remittances(remittances: Iterable[Remittance], debtors: Iterable[Debtor]) -> list[Match]:
    """One match for each remittance. Give them oldest first.

    A certain match uses up the invoices that it pays, so a bill paid twice goes to the clerk.
    """
    matcher = _Matcher(debtors)
    return [matcher.match(remittance) for remittance in remittances]


class _Matcher:
    def __init__(self, debtors: Iterable[Debtor]) -> None:
        self._owed: dict[str, tuple[Yen, ...]] = {}
        self._by_name: dict[str, list[tuple[str, str]]] = defaultdict(list)
        self._by_number: dict[str, list[str]] = defaultdict(list)
        # Keyed by the amount and by how the name starts, or by the amount and "" for any name.
        self._by_amount: dict[tuple[int, str], dict[str, None]] = defaultdict(dict)
        for debtor in debtors:
            self._add(debtor)

    def _add(self, debtor: Debtor) -> None:
        self._owed[debtor.number] = debtor.owed
        if number := _fold_number(plain_kana(debtor.number)):
            self._by_number[number].append(debtor.number)
        starts = {""}
        for letters, form in map(fold_name, debtor.names):
            if letters:
                self._by_name[letters].append((debtor.number, form))
                starts.add(letters[:2])
        for amount in {*debtor.owed, *accumulate(debtor.owed)}:
            for start in starts:
                self._by_amount[amount, start][debtor.number] = None

    def match(self, remittance: Remittance) -> Match:
        payer, amount = plain_kana(remittance.payer), remittance.amount
        named = self._named(payer)
        codes = (*_CODE.findall(payer), *_DIGITS.findall(payer), remittance.payer_code)
        numbered = {number for code in codes for number in self._by_number.get(_fold_number(code), ())}
        if not named and not numbered:
            return self._guess(_fold(payer).letters[:2], amount)
        candidates = [
            Candidate(number, number in named, number in numbered, self._left(number, amount) is not None)
            for number in sorted(named & numbered or named | numbered)
        ]
        candidates.sort(key=lambda c: (c.amount_fits, c.by_name), reverse=True)
        best = candidates[0]
        if len(candidates) > 1:
            verdict = Certainty.SEVERAL_CUSTOMERS
        elif not best.by_name:
            verdict = Certainty.NUMBER_ONLY
        elif (left := self._left(best.number, amount)) is None:
            verdict = Certainty.AMOUNT_DIFFERS
        else:
            verdict, self._owed[best.number] = Certainty.CERTAIN, left
        return Match(verdict, tuple(candidates))

    def _named(self, payer: str) -> set[str]:
        """Those who have the name as it stands or, failing that, without the number typed into it."""
        for spelling in dict.fromkeys((payer, _CODE.sub("", payer), _DIGITS.sub("", payer))):
            letters, form = _fold(spelling)
            # A フリガナ often leaves the company form out; only two different forms tell names apart.
            found = {n for n, own in self._by_name.get(letters, ()) if own == form or not (own and form)}
            if found:
                return found
        return set()

    def _guess(self, start: str, amount: Yen) -> Match:
        """By the amount alone, those first whose name starts like the payer's: family, most likely."""
        alike = self._by_amount.get((amount, start), {})
        others = (number for number in self._by_amount.get((amount, ""), ()) if number not in alike)
        owing = (number for number in chain(alike, others) if self._left(number, amount) is not None)
        guesses = tuple(Candidate(number, False, False, True) for number in islice(owing, MOST_GUESSES))
        return Match(Certainty.AMOUNT_ONLY if guesses else Certainty.NOBODY, guesses)

    def _left(self, number: str, amount: Yen) -> tuple[Yen, ...] | None:
        """The invoices that stay unpaid if `amount` fits, else None."""
        owed = self._owed[number]
        if amount in owed:
            index = owed.index(amount)
            return owed[:index] + owed[index + 1 :]
        totals = list(accumulate(owed))
        return owed[totals.index(amount) + 1 :] if amount in totals else None
