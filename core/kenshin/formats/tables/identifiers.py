"""Matching identifiers whose leading zeros Excel has dropped."""

from collections.abc import Iterable

from kenshin.base.i18n import _
from kenshin.formats.tables.values import BadValue, excerpt


class Identifiers:
    def __init__(self, known: Iterable[str]) -> None:
        self._by_digits: dict[str, set[str]] = {}
        for identifier in filter(None, known):
            self._by_digits.setdefault(identifier.lstrip("0"), set()).add(identifier)

    def find(self, text: str) -> str | None:
        """`text` if it is known, else the one known identifier that differs only in leading zeros."""
        fits = self._by_digits.get(text.lstrip("0")) if text else None
        if not fits:
            return None
        if text in fits:
            return text
        if len(fits) > 1:
            message = _(
                '"{text}" could be any of {candidates}. Write it with its leading zeros.',
                text=excerpt(text),
                candidates="、".join(sorted(fits)),
            )
            raise BadValue(message)
        return next(iter(fits))
