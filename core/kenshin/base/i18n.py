"""The interface language. Texts are written in English and looked up in gettext catalogues."""

import json
import re
from datetime import date
from functools import cache

from kenshin.base.japanese import long_month
from kenshin.base.periods import Month
from kenshin.base.resources import CATALOGUES

LANGUAGES = {"ja": "日本語", "en": "English"}
_language = "ja"

_ENTRY = re.compile(r'^msgid ((?:".*"\n)+)msgstr ((?:".*"\n?)+)', re.MULTILINE)


def set_language(code: str) -> None:
    global _language
    _language = code


def language() -> str:
    return _language


@cache
def catalogue(code: str) -> dict[str, str]:
    """Read straight from the .po file, far quicker than with Babel: every start waits for this.

    Its strings are escaped as JSON's are. A test holds the result to Babel's.
    """
    source = (CATALOGUES / code / "kenshin.po").read_text(encoding="utf-8")
    quoted = [part.replace('"\n"', "") for entry in _ENTRY.findall(source) for part in entry]
    texts = json.loads(f"[{','.join(quoted)}]")
    return {
        text: translated
        for text, translated in zip(texts[::2], texts[1::2], strict=True)
        if text and translated
    }


def _(text: str, /, **values: object) -> str:
    """`text` in the interface language, with its `{placeholders}` filled from `values`."""
    translated = catalogue(_language).get(text, text)
    return translated.format_map({k: _spelled(v) for k, v in values.items()}) if values else translated


def _spelled(value: object) -> object:
    """Months and days read in a message as they do in the window."""
    if isinstance(value, Month):
        return long_month(value) if _language == "ja" else value
    return value.isoformat().replace("-", "/") if type(value) is date else value


def N_(text: str) -> str:  # noqa: N802 (gettext's customary name)
    """Mark a text for the catalogue where it is defined; `_` translates it where it is shown."""
    return text
