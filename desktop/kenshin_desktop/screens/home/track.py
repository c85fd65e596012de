"""A month's steps as a line of dots, each of which leads to its work."""

from collections.abc import Sequence

from msgspec import Struct
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from kenshin_desktop.theme import Tone, colours, ink, tint
from kenshin_desktop.widgets.buttons import Action

_RADIUS, _HEIGHT, _LEAST_WIDTH = 9, 44, 50
_TICK = (QPointF(-4, 0), QPointF(-1, 3), QPointF(4, -3))


class Station(Struct, frozen=True):
    name: str
    done: bool
    action: Action
    tone: Tone | None = None
    """Given for the step in hand."""


class Track(QWidget):
    """Painted, since fifty buildings' worth of labels would be slow to build."""

    def __init__(self) -> None:
        super().__init__()
        self._stops: Sequence[Station] = ()
        self._places = 1
        self.setFixedHeight(_HEIGHT)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def set(self, stops: Sequence[Station], places: int) -> None:
        """`places` are as many as the longest track has. A shorter one leaves the first of them empty."""
        self._stops, self._places = stops, places
        self.setMinimumWidth(_LEAST_WIDTH * places)
        self.setAccessibleName(" → ".join(f"{stop.name}{' ✓' if stop.done else ''}" for stop in stops))
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent, /) -> None:
        point = event.position().toPoint()
        if event.button() is Qt.MouseButton.LeftButton and self.rect().contains(point):
            place = point.x() * self._places // self.width() - (self._places - len(self._stops))
            if place >= 0:
                self._stops[place].action()

    def paintEvent(self, event: QPaintEvent, /) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            width = self.width() / self._places
            painter.translate(width * (self._places - len(self._stops)), 0)
            for place, stop in enumerate(self._stops):
                centre = QPointF(width * (place + 0.5), _RADIUS + 3)
                if place:
                    reached = self._stops[place - 1].done and (stop.done or stop.tone is not None)
                    painter.setPen(QPen(ink(Tone.SUCCESS) if reached else QColor(colours().line), 2))
                    clear = _RADIUS + 4
                    painter.drawLine(centre - QPointF(width - clear, 0), centre - QPointF(clear, 0))
                _draw_dot(painter, centre, stop)
                _draw_name(painter, QRectF(width * place - 8, 2 * _RADIUS + 7, width + 16, 18), stop)


def _draw_dot(painter: QPainter, centre: QPointF, stop: Station) -> None:
    colour = ink(stop.tone or Tone.SUCCESS) if stop.tone or stop.done else QColor(colours().border)
    painter.setPen(QPen(colour, 2))
    painter.setBrush(colour if stop.done else tint(stop.tone) if stop.tone else Qt.BrushStyle.NoBrush)
    painter.drawEllipse(centre, _RADIUS - 1, _RADIUS - 1)
    if stop.done:
        painter.setPen(QPen(QColor(colours().surface), 2))
        painter.drawPolyline([centre + point for point in _TICK])
    elif stop.tone:
        painter.setBrush(colour)
        painter.drawEllipse(centre, 2.5, 2.5)


def _draw_name(painter: QPainter, box: QRectF, stop: Station) -> None:
    font = painter.font()
    font.setPixelSize(11)
    font.setBold(stop.tone is not None)
    painter.setFont(font)
    painter.setPen(ink(stop.tone or Tone.MUTED))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, stop.name)
