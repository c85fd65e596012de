"""Text that is shown as typed."""

import html
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Literal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QSizePolicy

from kenshin.base.i18n import language
from kenshin.base.japanese import long_month
from kenshin.base.periods import Month
from kenshin_desktop.theme import Tone, restyle

if TYPE_CHECKING:
    from babel import Locale

Role = Literal["body", "title", "heading", "figure", "strong", "note", "badge"]
Value = str | int | Decimal | date | None


def caption(text: str) -> str:
    """For a button, menu or tab, where a lone & would mark a shortcut."""
    return text.replace("&", "&&")


def tooltip(text: str) -> str:
    """For a tooltip, which Qt would read as HTML."""
    return f'<p style="white-space: pre-wrap">{html.escape(text)}</p>' if text else ""


def shown(value: Value) -> str:
    """A value as the window spells it. What is missing is blank."""
    if isinstance(value, Month):
        return long_month(value) if language() == "ja" else str(value)
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    return _spelled(value, str(value), language())


@lru_cache(maxsize=4096)
def _spelled(value: int | Decimal | date, _digits: str, code: str) -> str:
    """Babel is slow, and a table repeats its values. 1.0 equals 1, so the digits are part of the key."""
    # Imported here, since the first screen shows only a month and would wait for Babel's tables.
    from babel import dates, numbers

    if isinstance(value, date):
        return dates.format_date(value, "medium", _locale(code))
    return numbers.format_decimal(value, locale=_locale(code), decimal_quantization=False)


@cache
def _locale(code: str) -> "Locale":
    from babel import Locale

    return Locale(code)


class Label(QLabel):
    def __init__(
        self, text: str = "", tone: Tone = Tone.NORMAL, *, role: Role = "body", wrap: bool = False
    ) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)
        self.setWordWrap(wrap)
        self.setProperty("role", role)
        self.setProperty("tone", tone.value)

    def set(self, text: str, tone: Tone = Tone.NORMAL) -> None:
        self.setText(text)
        restyle(self, "tone", tone)


def heading(text: str = "") -> Label:
    return Label(text, role="heading")


def paragraph(text: str = "", tone: Tone = Tone.NORMAL) -> Label:
    """Wraps, and can be selected and copied."""
    label = Label(text, tone, wrap=True)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return label


def note(text: str = "") -> Label:
    return Label(text, Tone.MUTED, role="note", wrap=True)


def badge(text: str = "", tone: Tone = Tone.MUTED) -> Label:
    label = Label(text, tone, role="badge")
    label.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
    return label
