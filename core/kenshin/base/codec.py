"""Records to and from JSON and plain values, with decimals kept as text."""

from typing import Any, TypeVar

import msgspec

from kenshin.base.periods import Month

T = TypeVar("T")


_write_custom = str.__str__
"""A `Month` as plain text. msgspec asks about every one, so this is no Python function."""


def _read_custom(kind: type, value: Any) -> Month:
    if kind is Month:
        return Month.parse(value)
    raise NotImplementedError(kind)


to_json = msgspec.json.Encoder(enc_hook=_write_custom).encode


def from_json(data: bytes | str, kind: type[T]) -> T:
    # Not strict, since SQLite spells a boolean as 0 or 1.
    return msgspec.json.decode(data, type=kind, strict=False, dec_hook=_read_custom)


def to_plain(value: object, keep: tuple[type, ...] = ()) -> Any:
    """Dicts, lists, text and integers; values of the types in `keep` pass as they are."""
    return msgspec.to_builtins(value, builtin_types=keep, enc_hook=_write_custom, str_keys=True)


def from_plain(value: object, kind: type[T]) -> T:
    return msgspec.convert(value, kind, strict=False, dec_hook=_read_custom, str_keys=True)
