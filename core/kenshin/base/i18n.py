"""The interface language. Texts are written in English and looked up in gettext catalogues."""

import gettext
import os
from datetime import date
from functools import cache
from pathlib import Path

from kenshin.base.japanese import long_month
from kenshin.base.periods import Month
from kenshin.base.resources import CATALOGUES, IS_CHECKOUT

LANGUAGES = {"ja": "日本語", "en": "English"}
_language = "ja"


def set_language(code: str) -> None:
    global _language
    _language = code


def language() -> str:
    return _language


@cache
def catalogue(code: str) -> gettext.NullTranslations:
    """English is the source's own language, and so has none."""
    source = CATALOGUES / code / "LC_MESSAGES" / "kenshin.po"
    compiled = source.with_suffix(".mo")
    if not source.exists():
        return gettext.NullTranslations()
    if IS_CHECKOUT and (not compiled.exists() or compiled.stat().st_mtime_ns < source.stat().st_mtime_ns):
        _compile(source, compiled)
    with compiled.open("rb") as file:
        return gettext.GNUTranslations(file)


def _compile(source: Path, compiled: Path) -> None:
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    scratch = compiled.with_name(f"{os.getpid()}.mo")  # another process may be reading the old one
    with source.open("rb") as texts, scratch.open("wb") as file:
        write_mo(file, read_po(texts))
    try:
        scratch.replace(compiled)
    except PermissionError:  # on Windows, another process has just compiled it and is reading it
        scratch.unlink()


def _(text: str, /, **values: object) -> str:
    """`text` in the interface language, with its `{placeholders}` filled from `values`."""
    translated = catalogue(_language).gettext(text) if text else text
    return translated.format_map({k: _spelled(v) for k, v in values.items()}) if values else translated


def _spelled(value: object) -> object:
    """Months and days read in a message as they do in the window."""
    if isinstance(value, Month):
        return long_month(value) if _language == "ja" else value
    return value.isoformat().replace("-", "/") if type(value) is date else value


def N_(text: str) -> str:  # noqa: N802 (gettext's customary name)
    """Mark a text for the catalogue where it is defined; `_` translates it where it is shown."""
    return text
