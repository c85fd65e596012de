"""A sheet of text, with what its layout in Excel adds."""

from msgspec import Struct


class Merge(Struct, frozen=True, array_like=True):
    """A merged range, with its last row and column included."""

    top: int
    left: int
    bottom: int
    right: int


class Sheet(Struct, frozen=True):
    """Rows and columns count from 0."""

    name: str
    rows: tuple[tuple[str, ...], ...]
    """From the sheet's first row and column, blank ones included. They may differ in length."""
    merged: tuple[Merge, ...] = ()
    is_hidden: bool = False
    """Only its name is read."""
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    struck: frozenset[tuple[int, int]] = frozenset()
    """The row and the column of each cell that is struck out."""
    turned_at: int | None = None
    """The row from which rows and columns have changed places, if they have."""

    def as_saved(self, row: int, column: int) -> tuple[int, int]:
        at = self.turned_at
        return (row, column) if at is None or row < at else (at + column, row - at)
