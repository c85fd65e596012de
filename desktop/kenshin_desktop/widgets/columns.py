"""What a table shows of its records."""

from collections.abc import Callable
from decimal import Decimal
from typing import Generic, Literal, TypeVar

from msgspec import Struct

from kenshin.base.japanese import price
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets.labels import Value, shown

T = TypeVar("T")

Kind = Literal["text", "number", "yen", "price", "date", "badge"]


class Column(Struct, Generic[T], frozen=True):
    header: str
    value: Callable[[T], Value]
    """The value itself, which is sorted and exported. `None` is blank."""
    kind: Kind = "text"
    tone: Callable[[T], Tone | None] | None = None
    text: Callable[[T], str] | None = None
    """How the value reads, where the usual spelling will not do."""
    room_for: tuple[str, ...] = ()
    """Texts that must fit, though no record may have them yet."""
    need: Literal["spare", "usual", "vital"] = "usual"
    """In a narrow table, spare columns are hidden, from the right, until the vital ones are in view."""

    def spell(self, record: T) -> str:
        if self.text:
            return self.text(record)
        value = self.value(record)
        if isinstance(value, int | Decimal):
            if self.kind == "price":
                return price(Decimal(value))
            if self.kind == "yen":
                return f"{shown(value)}円"
        return shown(value)
