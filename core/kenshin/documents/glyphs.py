"""Which characters the papers can print."""

import re

INVISIBLE = frozenset(
    map(chr, (*range(0xFE00, 0xFE10), *range(0xE0100, 0xE01F0), *range(0x200B, 0x2010), 0x2060, 0xFEFF))
)
"""Variation selectors and joiners. They stay in a paper's text, and take neither ink nor room."""

BLANKS = "\t\n\r"
"""Printed as a space, where they do not start a new line."""

# Control codes and 外字 are the only part of cp932 that the main font lacks.
_NOT_IN_MAIN_FONT = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ue000-\uf8ff]")


def unprintable(text: str) -> str:
    """The characters of `text` that no font holds, each once. A paper shows 〓 in their place."""
    if _is_ordinary(text):
        return ""
    from kenshin.documents.fonts import font_for  # slow to load, and few names need it

    return "".join(c for c in dict.fromkeys(text) if c not in BLANKS and font_for(c, bold=False) is None)


def _is_ordinary(text: str) -> bool:
    try:
        text.encode("cp932")
    except UnicodeEncodeError:
        return False
    return not _NOT_IN_MAIN_FONT.search(text)
