"""Measuring text and breaking it into lines. Lengths are in millimetres, type sizes in points."""

import re
from collections.abc import Iterator
from functools import lru_cache

from kenshin.documents.fonts import ems
from kenshin.documents.glyphs import INVISIBLE

POINT = 25.4 / 72

# 禁則: what may not end a line, what may not start one, and words and figures that stay whole.
_OPENING = "（(「『【〔［〒"
_CLOSING = "、。，．）)」』】〕］・：！？ーぁぃぅぇぉっゃゅょァィゥェォッャュョ々ﾞﾟ\u0300-\u036f\u3099\u309a"
_WORD = r"[0-9A-Za-zÀ-ÖØ-öø-ɏḀ-ỹ,.%'&@_-]+[円日月年]?"
_UNBREAKABLE = re.compile(f"[{_OPENING}]*(?:{_WORD}|.)[{_CLOSING}{''.join(sorted(INVISIBLE))}]*")


def text_width(text: str, size: float, bold: bool = False) -> float:
    return ems(text, bold) * size * POINT


def line_height(size: float) -> float:
    return size * POINT * 1.35


@lru_cache(maxsize=4096)
def wrap(text: str, width: float, size: float, bold: bool = False) -> tuple[str, ...]:
    """`text` as lines no wider than `width`. Its own line breaks are kept."""
    room = width / (size * POINT)
    return tuple([line for paragraph in text.splitlines() for line in _break(paragraph, room, bold)])


def _break(paragraph: str, room: float, bold: bool) -> Iterator[str]:
    if ems(paragraph, bold) <= room:
        yield paragraph
        return
    line, used = "", 0.0
    for chunk in _UNBREAKABLE.findall(paragraph):
        for piece in (chunk,) if ems(chunk, bold) <= room else chunk:
            needed = ems(piece, bold)
            if line and used + needed > room:
                yield line.rstrip(" ")
                line, used = "", 0.0
                if piece.isspace():
                    continue
            line += piece
            used += needed
    if line:
        yield line


@lru_cache(maxsize=256)
def fit(text: str, width: float, height: float, size: float, bold: bool) -> tuple[tuple[str, ...], float]:
    """The lines of `text`, and the size up to `size` at which they fit a box."""
    # A little smaller reads better than a few characters left over on a line of their own.
    if "\n" not in text and 0 < text_width(text, size * 0.8, bold) <= width:
        return (text,), min(size, width / text_width(text, 1, bold), height / line_height(1))
    while len(lines := wrap(text, width, size, bold)) * line_height(size) > height:
        size *= 0.94
    return lines, size
