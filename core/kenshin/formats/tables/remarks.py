"""What a reader has to say about a file, and where."""

from enum import IntEnum

from msgspec import Struct, field


class Spot(Struct, frozen=True):
    """A sheet, a row or a column of it, or a cell. All count from 0."""

    sheet: int
    row: int | None = None
    column: int | None = None


class Verdict(IntEnum):
    """The gravest first."""

    FAULT = 0
    QUESTION = 1
    """A doubt that changes an amount. Nothing is imported until it is answered."""
    WARNING = 2
    LEFT_OUT = 3
    UNDERSTOOD = 4
    """A total that agrees, a row of units, a running number: no data, and nothing to tell."""


class Reply(Struct, frozen=True):
    """One way to settle a remark about columns or sheets."""

    text: str
    columns: dict[str, str] = field(default_factory=dict)
    sheets: tuple[int, ...] = ()


class Remark(Struct, frozen=True):
    verdict: Verdict
    message: str
    spot: Spot | None = None
    key: str | None = None
    """Of the column that it is about."""
    replies: tuple[Reply, ...] = ()
