"""A painted chart of bars and lines. Only pixel positions are floats."""

from collections.abc import Sequence
from decimal import Decimal
from math import ceil, floor
from typing import Literal

from msgspec import Struct
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPainterPath, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from kenshin.base.i18n import _
from kenshin_desktop.theme import GAP, MARGIN, TIGHT, WIDE, Tone, colours, ink, tint
from kenshin_desktop.widgets.labels import shown, tooltip

_Align = Qt.AlignmentFlag
_STEPS = 4


class Series(Struct, frozen=True):
    name: str
    values: Sequence[Decimal | int | None]
    """One for each label. `None` leaves a gap."""
    kind: Literal["bars", "line"] = "bars"
    tone: Tone = Tone.INFO


def scale(values: Sequence[Decimal | int]) -> list[Decimal]:
    """Round marks, evenly apart, that take in zero and every value."""
    low, high = Decimal(min(0, *values)), Decimal(max(0, *values))
    rough = (high - low) / _STEPS or Decimal(1)
    step = next(s for factor in (1, 2, 5, 10) if (s := Decimal(factor).scaleb(rough.adjusted())) >= rough)
    first = floor(low / step)
    return [step * i for i in range(first, max(ceil(high / step), first + 1) + 1)]


def _fill(tone: Tone) -> QColor:
    return tint(tone, 110 if tone is Tone.MUTED else 215)


class Chart(QWidget):
    def __init__(self, unit: str = "", height: int = 200) -> None:
        super().__init__()
        self.unit = unit
        self.labels: Sequence[str] = ()
        self.series: Sequence[Series] = ()
        self._marks: list[Decimal] = []
        self.setMinimumHeight(height)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.setMouseTracking(True)

    def sizeHint(self) -> QSize:
        return QSize(360, self.minimumHeight())

    def set_data(self, labels: Sequence[str], *series: Series) -> None:
        self.labels, self.series = labels, series
        values = [value for each in series for value in each.values if value is not None]
        self._marks = scale(values) if values and labels else []
        self.update()

    def _plot(self) -> QRectF:
        left = max(self.fontMetrics().horizontalAdvance(shown(mark)) for mark in self._marks) + GAP
        return QRectF(self.rect()).adjusted(left, MARGIN + GAP, -GAP, -MARGIN)

    def _y(self, plot: QRectF, value: Decimal | int) -> float:
        low, high = self._marks[0], self._marks[-1]
        return plot.bottom() - plot.height() * float((value - low) / (high - low))

    def paintEvent(self, event: QPaintEvent, /) -> None:
        with QPainter(self) as painter:
            font = self.font()
            font.setPixelSize(11)
            painter.setFont(font)
            painter.setPen(ink(Tone.MUTED))
            if not self._marks:
                painter.drawText(self.rect(), _Align.AlignCenter, _("There is nothing to show."))
                return
            plot = self._plot()
            self._draw_axes(painter, plot)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._draw_legend(painter)
            self._draw_bars(painter, plot, [each for each in self.series if each.kind == "bars"])
            for each in self.series:
                if each.kind == "line":
                    self._draw_line(painter, plot, each)

    def _draw_axes(self, painter: QPainter, plot: QRectF) -> None:
        painter.drawText(0, WIDE, self.unit)
        for mark in self._marks:
            y = self._y(plot, mark)
            painter.fillRect(QRectF(plot.left(), y, plot.width(), 1), QColor(colours().line))
            box = QRectF(0, y - GAP, plot.left() - GAP, WIDE)
            painter.drawText(box, _Align.AlignRight | _Align.AlignVCenter, shown(mark))
        slot, advance = plot.width() / len(self.labels), painter.fontMetrics().horizontalAdvance
        every = ceil((max(map(advance, self.labels)) + GAP) / max(slot, 0.01))
        for index in range(0, len(self.labels), every):
            label = self.labels[index]
            x = min(plot.left() + slot * (index + 0.5) - advance(label) / 2, self.width() - advance(label))
            painter.drawText(QPointF(x, plot.bottom() + WIDE), label)

    def _draw_legend(self, painter: QPainter) -> None:
        x = self.width() - GAP
        for each in reversed(self.series if len(self.series) > 1 else ()):
            x -= painter.fontMetrics().horizontalAdvance(each.name)
            painter.drawText(x, WIDE, each.name)
            painter.fillRect(x - GAP - TIGHT, GAP, GAP, GAP, _fill(each.tone))
            x -= MARGIN + TIGHT

    def _draw_bars(self, painter: QPainter, plot: QRectF, series: Sequence[Series]) -> None:
        slot, zero = plot.width() / len(self.labels), self._y(plot, 0)
        for place, each in enumerate(series):
            width = min(slot * 0.7 / len(series), 40)
            for index, value in enumerate(each.values):
                if value is not None:
                    x = plot.left() + slot * (index + 0.5) + width * (place - len(series) / 2)
                    bar = QRectF(x, zero, width * 0.92, self._y(plot, value) - zero).normalized()
                    painter.fillRect(bar, _fill(each.tone))

    def _draw_line(self, painter: QPainter, plot: QRectF, series: Series) -> None:
        slot, path, joined = plot.width() / len(self.labels), QPainterPath(), False
        painter.setPen(QPen(ink(series.tone), 2))
        for index, value in enumerate(series.values):
            if value is not None:
                point = QPointF(plot.left() + slot * (index + 0.5), self._y(plot, value))
                (path.lineTo if joined else path.moveTo)(point)
                if slot > WIDE or not joined:
                    painter.drawEllipse(point, 1.5, 1.5)
            joined = value is not None
        painter.drawPath(path)

    def mouseMoveEvent(self, event: QMouseEvent, /) -> None:
        if not self._marks:
            return
        plot = self._plot()
        index = floor((event.position().x() - plot.left()) * len(self.labels) / plot.width())
        if 0 <= index < len(self.labels):
            figures = [
                f"{each.name}  {shown(each.values[index])} {self.unit}"
                for each in self.series
                if each.values[index] is not None
            ]
            text = tooltip("\n".join([self.labels[index], *figures]))
            QToolTip.showText(event.globalPosition().toPoint(), text, self)
