"""A bar chart that reads in black and white: each bar carries its figure."""

from collections.abc import Sequence
from decimal import Decimal

from msgspec import Struct

from kenshin.base.japanese import number
from kenshin.documents.pdf import DARK, GREY, THIN, Align, PdfPage

_TEXT_ROW = 3.6
_WIDEST_BAR = 14


class Bar(Struct, frozen=True):
    label: str
    value: Decimal | int | None
    """None where it is not known, which is not zero."""
    stressed: bool = False


def draw_bars(
    page: PdfPage, x: float, y: float, width: float, height: float, bars: Sequence[Bar], size: float = 6.5
) -> None:
    known = [float(bar.value) for bar in bars if bar.value is not None]
    highest, lowest = max([0, *known]), min([0, *known])
    scale = (height - 2 * _TEXT_ROW) / (highest - lowest or 1)
    axis = y + height - _TEXT_ROW + lowest * scale
    slot = width / len(bars)
    thickness, room = min(slot * 0.62, _WIDEST_BAR), slot * 0.92
    for place, bar in enumerate(bars):
        middle = x + slot * (place + 0.5)
        top, figure = axis, "－"
        if bar.value is not None:
            length = float(bar.value) * scale
            top, figure = axis - max(length, 0), number(bar.value)
            page.shade(middle - thickness / 2, top, thickness, abs(length), DARK if bar.stressed else GREY)
        page.text(middle, top - _TEXT_ROW / 2, figure, size, bar.stressed, Align.CENTRE, room)
        page.text(middle, y + height - _TEXT_ROW / 2 + 0.3, bar.label, size, bar.stressed, Align.CENTRE, room)
    page.rule(x, axis, width, weight=THIN)
