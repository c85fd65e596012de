"""Small read-only displays."""

from collections.abc import Iterable

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QSizePolicy, QWidget

from kenshin_desktop.theme import GAP, MARGIN, TIGHT, WIDE, Tone, restyle
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.labels import Label, Value, heading, note, paragraph, shown
from kenshin_desktop.widgets.layout import STRETCH, Card, add, clear, column, row

_SAID_MS = 8000


class Banner(QFrame):
    """A message that stays in view, with buttons to act on it. Without a text it is hidden."""

    def __init__(self, text: str = "", tone: Tone = Tone.INFO, *buttons: QWidget) -> None:
        super().__init__()
        self._label = paragraph()
        self.body = row(self._label, *buttons, on=self)
        self.body.setContentsMargins(WIDE, GAP, GAP, GAP)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.set(text, tone)

    def set(self, text: str, tone: Tone = Tone.INFO) -> None:
        self._label.set(text, tone)
        restyle(self, "tone", tone)
        # Showing a widget that has no parent yet would open it as a window.
        if self.parentWidget() or not text:
            self.setVisible(bool(text))


class StatTile(Card):
    """One figure, large, with its name above and a remark below."""

    def __init__(self, name: str, value: Value = None, remark: str = "") -> None:
        self._figure, self._remark = Label(role="figure"), note()
        super().__init__(note(name), self._figure, self._remark)
        self._remark.setMinimumHeight(WIDE + TIGHT)
        self.body.setSpacing(0)
        self.body.setContentsMargins(WIDE, GAP + TIGHT, WIDE, GAP + TIGHT)
        self.body.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Maximum)
        self.set(value, remark)

    def set(self, value: Value, remark: str = "", tone: Tone = Tone.NORMAL) -> None:
        self._figure.set(shown(value) or "—", tone)
        self._remark.setText(remark)
        self._fit_figure()

    def resizeEvent(self, event: QResizeEvent, /) -> None:
        self._fit_figure()

    def _fit_figure(self) -> None:
        """An amount is set smaller rather than cut short."""
        restyle(self._figure, "role", "figure")
        if self._figure.fontMetrics().horizontalAdvance(self._figure.text()) > self.width() - 2 * WIDE:
            restyle(self._figure, "role", "strong")


class Details(QWidget):
    """Names with their values, in one or more `columns` of pairs."""

    def __init__(self, pairs: Iterable[tuple[str, Value]] = (), columns: int = 1) -> None:
        super().__init__()
        self._columns = columns
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(WIDE)
        self._grid.setVerticalSpacing(GAP)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.set(pairs)

    def set(self, pairs: Iterable[tuple[str, Value]]) -> None:
        clear(self._grid)
        for index, (name, value) in enumerate(pairs):
            line, place = divmod(index, self._columns)
            for offset, label in enumerate((Label(name, Tone.MUTED), paragraph(shown(value) or "—"))):
                label.setAlignment(Qt.AlignmentFlag.AlignTop)
                self._grid.addWidget(label, line, 2 * place + offset)
            self._grid.setColumnStretch(2 * place + 1, 1)


class EmptyState(QWidget):
    """Stands where there is nothing yet, and says what to do next."""

    def __init__(self, title: str, advice: str = "", *buttons: Button) -> None:
        super().__init__()
        self._title, self._advice = heading(), paragraph(tone=Tone.MUTED)
        self._title.setWordWrap(True)
        for label in (self._title, self._advice):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        box = column(STRETCH, self._title, self._advice, gap=GAP, margin=WIDE, on=self)
        add(box, row(STRETCH, *buttons, STRETCH, margin=TIGHT), STRETCH)
        self.set(title, advice)

    def set(self, title: str, advice: str = "") -> None:
        self._title.setText(title)
        self._advice.setText(advice)


class StatusLine(Label):
    """Says for a few seconds that something was done. It keeps a line of its own, and so covers nothing."""

    def __init__(self) -> None:
        super().__init__(wrap=True)
        self.setMinimumHeight(MARGIN + TIGHT)
        self._timer = QTimer(self, singleShot=True, interval=_SAID_MS)
        self._timer.timeout.connect(lambda: self.say(""))

    def say(self, text: str) -> None:
        self.setText(text)
        restyle(self, "speaking", bool(text))
        if text:
            self._timer.start()
