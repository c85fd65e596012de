"""Finding typed words in rows, whatever their width, case or kind of kana."""

import re
import unicodedata
from collections.abc import Sequence

_TO_KATAKANA = ord("ア") - ord("あ")
_SKIPPED = "[ ,\u0300-\u036f\u3099\u309a]*"
_DASHES = "-ー‐−―"


def fold(text: str) -> str:
    return unicodedata.normalize("NFKD", text).casefold()


def _either(char: str) -> str:
    if "ぁ" <= char <= "ゖ":
        return f"[{char}{chr(ord(char) + _TO_KATAKANA)}]"
    if "ァ" <= char <= "ヶ":
        return f"[{char}{chr(ord(char) - _TO_KATAKANA)}]"
    return f"[{_DASHES}]" if char in _DASHES else re.escape(char)


def matching(query: str, folded_rows: Sequence[str], order: Sequence[int]) -> Sequence[int]:
    """The indexes in `order` whose row holds every word of `query`."""
    # The leniency lives in the pattern, since converting every row would be far slower.
    for word in fold(query).replace(",", "").split():
        found = re.compile(_SKIPPED.join(map(_either, word))).search
        order = [index for index in order if found(folded_rows[index])]
    return order
