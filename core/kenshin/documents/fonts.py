"""The embedded fonts: BIZ UDGothic, and Noto Sans JP for each character that it lacks."""

import re
import threading
from functools import cache, partial
from typing import Any

from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from kenshin.base.resources import RESOURCES
from kenshin.documents.glyphs import BLANKS, INVISIBLE

_MAIN, _FALLBACK = "BIZUDGothic", "NotoSansJP"
_STAND_IN = "〓"
_BEYOND_16_BITS = re.compile(r"<([0-9A-F]{5,6})>")
_ONE_THREAD = threading.Lock()


class Font(TTFont):
    def __init__(self, name: str) -> None:
        super().__init__(name, str(RESOURCES / "fonts" / f"{name}.ttf"), asciiReadable=False)
        face: Any = self.face
        self.widths: dict[int, float] = face.charWidths
        for code in map(ord, INVISIBLE):
            face.charToGlyph[code] = face.charToGlyph[ord(" ")]
            self.widths[code] = 0

    def addObjects(self, doc: Any) -> None:  # noqa: N802 (reportlab's name)
        with _ONE_THREAD:  # every document reads the glyphs through one file position
            super().addObjects(doc)
        # reportlab writes 𠮷 as one long code, where readers expect a surrogate pair.
        for name, stream in doc.idToObject.items():
            if name.startswith("toUnicodeCMap:"):
                stream.content = _BEYOND_16_BITS.sub(_surrogate_pair, stream.content)


def _surrogate_pair(code: re.Match[str]) -> str:
    return f"<{chr(int(code[1], 16)).encode('utf-16-be').hex().upper()}>"


def _font(family: str, bold: bool) -> Font:
    with _ONE_THREAD:  # two copies of a font would collide in a document
        return _load(family, bold)


@cache
def _load(family: str, bold: bool) -> Font:
    font = Font(f"{family}-{'Bold' if bold else 'Regular'}")
    registerFont(font)
    return font


def main_font(bold: bool) -> Font:
    return _font(_MAIN, bold)


def document_of(canvas: Canvas) -> Any:
    """What a font encodes text for. A canvas hands it to its font, the main one, with the first text."""
    font: Any = main_font(bold=False)
    with _ONE_THREAD:
        others = set(font.state)
        canvas.beginText().textOut(" ")
        (document,) = set(font.state) - others
    return document


def font_for(character: str, bold: bool) -> Font | None:
    if character >= " ":
        for family in (_MAIN, _FALLBACK):
            if ord(character) in (font := _font(family, bold)).widths:
                return font
    return None


@cache
def glyph(character: str, bold: bool) -> tuple[Font, str]:
    """The font that prints `character`, and what it prints for it."""
    if font := font_for(character, bold):
        return font, character
    return main_font(bold), " " if character in BLANKS else _STAND_IN


def _advance(bold: bool, character: str) -> float:
    font, printed = glyph(character, bold)
    return font.widths[ord(printed)] / 1000


_ADVANCES = {bold: cache(partial(_advance, bold)) for bold in (False, True)}


def ems(text: str, bold: bool) -> float:
    """The width of `text`, where a kanji counts as one."""
    if text.isascii() and text.isprintable():
        return len(text) / 2  # the main font is fixed-pitch
    return sum(map(_ADVANCES[bold], text))
