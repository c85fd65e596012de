"""What the parsers of typed text share."""

import re
import unicodedata

_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—―−", "-") | dict.fromkeys("\u200b\u2060\ufeff"))
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069]")
_QUOTED_LENGTH = 30


class BadValue(ValueError):
    """Its text is the cause and the cure, in the interface language."""


def narrow(text: str) -> str:
    """With digits, letters, spaces and dashes in their ASCII forms, and stripped."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_DASHES)
    return text.strip()


def excerpt(text: str) -> str:
    """`text`, short and plain enough to quote in a message."""
    shown = _UNPRINTABLE.sub(" ", text[:_QUOTED_LENGTH]).strip()
    return f"{shown}…" if len(text) > _QUOTED_LENGTH else shown
