"""The change log."""

from datetime import datetime
from typing import Any

from msgspec import Struct


class Change(Struct, frozen=True):
    id: int
    at: datetime
    user: str
    topic: str
    """The table."""
    subject: str
    """The row's key."""
    old: dict[str, Any] | None
    """Empty for a new row."""
    new: dict[str, Any] | None
    """Empty for a removed row."""
