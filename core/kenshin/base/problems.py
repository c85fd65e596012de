"""What is wrong with some input, as data that can be listed, placed and shown."""

from collections.abc import Iterable

from msgspec import Struct

from kenshin.base.i18n import _


class Problem(Struct, frozen=True):
    message: str
    """The cause and the cure, in the interface language."""
    field: str | None = None
    """Key of the form field or table column at fault."""
    place: str = ""
    """The same for a reader: a column's header, a customer, a file."""
    row: int | None = None
    """Row number as a spreadsheet shows it."""

    def __str__(self) -> str:
        where = [_("Row {row}", row=self.row)] if self.row else []
        if self.place:
            where.append(self.place)
        return f"{' '.join(where)}: {self.message}" if where else self.message


class Refused(Exception):
    """A task was not done, for reasons that the user can put right. Nothing has changed."""

    def __init__(self, *problems: Problem | str) -> None:
        super().__init__(*problems)
        self.problems = tuple(Problem(p) if isinstance(p, str) else p for p in problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refuse_any(problems: Iterable[Problem]) -> None:
    if found := tuple(problems):
        raise Refused(*found)
