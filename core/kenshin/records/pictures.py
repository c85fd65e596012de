"""Seals and logos."""

from msgspec import Struct


class Picture(Struct, frozen=True):
    """It is never changed or removed, since a reprint shows the one that its invoice was issued with."""

    id: int
    png: bytes
