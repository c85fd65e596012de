"""The interface language. Texts are written in English and looked up in gettext catalogues."""

import json
import re
from functools import cache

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
    """Read straight from the .po files, far quicker than with Babel: every start waits for this.

    Their strings are escaped as JSON's are. A test holds the result to Babel's.
    """
    sources = (path.read_text(encoding="utf-8") for path in sorted((CATALOGUES / code).glob("*.po")))
    quoted = [
        part.replace('"\n"', "") for source in sources for entry in _ENTRY.findall(source) for part in entry
    ]
    texts = json.loads(f"[{','.join(quoted)}]")
    return {
        text: translated
        for text, translated in zip(texts[::2], texts[1::2], strict=True)
        if text and translated
    }


def _(text: str, /, **values: object) -> str:
    """`text` in the interface language, with its `{placeholders}` filled from `values`."""
    translated = catalogue(_language).get(text, text)
    return translated.format(**values) if values else translated


def N_(text: str) -> str:  # noqa: N802 (gettext's customary name)
    """Mark a text for the catalogue where it is defined; `_` translates it where it is shown."""
    return text
