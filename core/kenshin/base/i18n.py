"""The interface language. Texts are written in English and looked up in a gettext catalogue."""

import gettext
import io
from functools import cache

from kenshin.base.resources import CATALOGUES

LANGUAGES = {"ja": "日本語", "en": "English"}
_language = "ja"


def set_language(code: str) -> None:
    global _language
    _language = code


def language() -> str:
    return _language


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    chain = gettext.NullTranslations()
    for path in sorted((CATALOGUES / code).glob("*.po")):
        compiled = io.BytesIO()
        write_mo(compiled, read_po(io.BytesIO(path.read_bytes())))
        compiled.seek(0)
        chain.add_fallback(gettext.GNUTranslations(compiled))
    return chain


def _(text: str, /, **values: object) -> str:
    """`text` in the interface language, with its `{placeholders}` filled from `values`."""
    translated = _catalogue(_language).gettext(text)
    return translated.format(**values) if values else translated


def N_(text: str) -> str:  # noqa: N802 (gettext's customary name)
    """Mark a text for the catalogue where it is defined; `_` translates it where it is shown."""
    return text
