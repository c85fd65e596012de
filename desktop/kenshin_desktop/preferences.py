"""What the window remembers for this user. None of it belongs to a book."""

from pathlib import Path

from msgspec import DecodeError, json
from PySide6.QtCore import QByteArray, QSettings

from kenshin.base.i18n import LANGUAGES
from kenshin_desktop.theme import Theme


def _settings() -> QSettings:
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "Kenshin", "window")


def recall(key: str) -> str:
    """The text kept under `key`, or an empty one."""
    value = _settings().value(key)
    return value if isinstance(value, str) else ""


def remember(key: str, value: str | Path) -> None:
    _settings().setValue(key, str(value))


def language() -> str:
    code = recall("language")
    return code if code in LANGUAGES else "ja"


def theme() -> Theme:
    return next((theme for theme in Theme if theme == recall("theme")), Theme.SYSTEM)


def last_book() -> Path | None:
    return Path(path) if (path := recall("book")) else None


def own_book() -> Path | None:
    """The last one that was not a sample."""
    return Path(path) if (path := recall("own_book")) else None


def remember_book(path: Path, own: bool) -> None:
    remember("book", path)
    if own:
        remember("own_book", path)


def geometry() -> QByteArray:
    value = _settings().value("geometry")
    return value if isinstance(value, QByteArray) else QByteArray()


def remember_geometry(value: QByteArray) -> None:
    _settings().setValue("geometry", value)


def column_widths(table: str) -> dict[str, int]:
    """The widths that the user has dragged, by header."""
    try:
        return dict(json.decode(recall(f"columns/{table}"), type=list[tuple[str, int]]))
    except DecodeError:
        return {}


def remember_column_widths(table: str, widths: dict[str, int]) -> None:
    remember(f"columns/{table}", json.encode(list(widths.items())).decode())
