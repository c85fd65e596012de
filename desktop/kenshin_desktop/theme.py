"""The look: one spacing scale, one accent colour, light and dark."""

from enum import StrEnum
from functools import cache
from pathlib import Path
from string import Template

from msgspec import Struct, structs
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from kenshin.base.resources import RESOURCES

TIGHT, GAP, WIDE, MARGIN = 4, 8, 16, 24
"""The spacing scale, in pixels."""

_ICONS = RESOURCES / "icons"
_FONT, _FONT_PIXELS = "Noto Sans JP", 13
_AMBER = "#ffab00"  # the warning ink is dark enough to read, and so looks grey when thinned


class Theme(StrEnum):
    SYSTEM = "system"
    LIGHT = "light"
    DARK = "dark"


class Tone(StrEnum):
    """What a colour says. Each value names a field of `Colours`."""

    NORMAL = "text"
    MUTED = "muted"
    INFO = "info"
    SUCCESS = "success"
    WARNING = "warning"
    DANGER = "danger"


class Colours(Struct, frozen=True):
    window: str
    surface: str
    hover: str
    line: str
    border: str
    text: str
    muted: str
    disabled: str
    accent: str
    accent_hover: str
    selection: str
    sidebar: str
    info: str
    success: str
    warning: str
    danger: str


LIGHT = Colours(
    window="#f4f6f9",
    surface="#ffffff",
    hover="#eef2f7",
    line="#e2e7ee",
    border="#c3ccd8",
    text="#1d2733",
    muted="#4d5968",
    disabled="#626e7e",
    accent="#2166c4",
    accent_hover="#1a55a6",
    selection="#dce9fb",
    sidebar="#1b2a41",
    info="#1d5fb8",
    success="#19713f",
    warning="#935700",
    danger="#bd2b2b",
)
DARK = Colours(
    window="#171b22",
    surface="#20262f",
    hover="#2a323d",
    line="#303844",
    border="#485363",
    text="#e4e9f0",
    muted="#b3bdcb",
    disabled="#929dac",
    accent="#2f72d0",
    accent_hover="#4283de",
    selection="#27405f",
    sidebar="#10141a",
    info="#80b4fa",
    success="#67cb93",
    warning="#e9b55a",
    danger="#f78c8c",
)

_colours = LIGHT


def colours() -> Colours:
    return _colours


def ink(tone: Tone) -> QColor:
    return QColor(getattr(_colours, tone))


def tint(tone: Tone, alpha: int = 30) -> QColor:
    """A pale ground for text in that tone."""
    colour = QColor(_AMBER) if tone is Tone.WARNING else ink(tone)
    colour.setAlpha(alpha)
    return colour


def icon_file(name: str) -> Path:
    return _ICONS / f"{name}.svg"


def icon(name: str) -> QIcon:
    return QIcon(str(icon_file(name)))


def restyle(widget: QWidget, name: str, value: str | bool) -> None:
    """Set a property that the style sheet selects on."""
    if widget.property(name) != value:
        widget.setProperty(name, value if isinstance(value, bool) else str(value))
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        widget.update()


@cache
def _prepare(app: QApplication) -> None:
    for weight in ("Regular", "Bold"):
        QFontDatabase.addApplicationFont(str(RESOURCES / "fonts" / f"NotoSansJP-{weight}.ttf"))
    font = QFont(_FONT)
    font.setPixelSize(_FONT_PIXELS)
    font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    app.setStyle("Fusion")
    app.setFont(font)
    app.setWindowIcon(icon("kenshin"))
    app.styleHints().colorSchemeChanged.connect(
        lambda scheme: _paint(app, DARK if scheme == Qt.ColorScheme.Dark else LIGHT)
    )


def apply_theme(app: QApplication, theme: Theme) -> None:
    _prepare(app)
    hints = app.styleHints()
    forced = {Theme.LIGHT: Qt.ColorScheme.Light, Theme.DARK: Qt.ColorScheme.Dark}.get(theme)
    hints.setColorScheme(forced or Qt.ColorScheme.Unknown)  # the title bar follows this
    _paint(app, DARK if (forced or hints.colorScheme()) == Qt.ColorScheme.Dark else LIGHT)


def _paint(app: QApplication, chosen: Colours) -> None:
    global _colours
    if chosen is not _colours or not app.styleSheet():
        _colours = chosen
        app.setPalette(_palette(chosen))
        app.setStyleSheet(_style_sheet(chosen))


def _palette(chosen: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(chosen.surface), QColor(chosen.window))
    texts = (role.WindowText, role.Text, role.ButtonText, role.HighlightedText, role.ToolTipText)
    for colour, roles in (
        (chosen.text, texts),
        (chosen.surface, (role.Base, role.ToolTipBase)),
        (chosen.hover, (role.AlternateBase,)),
        (chosen.selection, (role.Highlight,)),
        (chosen.accent, (role.Accent,)),
        (chosen.info, (role.Link,)),
        (chosen.disabled, (role.PlaceholderText,)),
        (chosen.line, (role.Dark,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(chosen.disabled))
    return palette


def _style_sheet(chosen: Colours) -> str:
    template = Template((RESOURCES / "window.qss").read_text(encoding="utf-8"))
    tints = {f"{tone}_tint": tint(tone).name(QColor.NameFormat.HexArgb) for tone in Tone}
    return template.substitute(
        structs.asdict(chosen), icons=_ICONS.as_posix(), font=_FONT, font_size=_FONT_PIXELS, **tints
    )
