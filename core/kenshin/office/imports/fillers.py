"""What stands in for the columns that a file does not have."""

from collections.abc import Sequence
from typing import Any

from msgspec import Struct, field
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.formats.tables.cells import BadValue
from kenshin.formats.tables.columns import Layout, layout_problems
from kenshin.formats.tables.reader import Sheet
from kenshin.office.imports.rows import Importer, ImportField


class Fillers(Struct, frozen=True):
    values: dict[str, str] = field(default_factory=dict)
    """One text for every row, by the column's key."""
    automatic: frozenset[str] = frozenset()
    """The columns of the contracts table that the program numbers."""

    @property
    def keys(self) -> frozenset[str]:
        return self.automatic.union(self.values)

    def parsed(self, fields: Sequence[ImportField[Any]]) -> dict[str, Any]:
        return {each.key: each.parse(self.values[each.key]) for each in fields if each.key in self.values}


NO_FILLERS = Fillers()


def column_problems(
    importer: Importer,
    fields: Sequence[ImportField[Any]],
    sheets: Sequence[Sheet],
    layout: Layout,
    fillers: Fillers,
) -> list[Problem]:
    """Why the rows cannot be read with this layout and these fillers, if they cannot."""
    columns = [
        replace(each.column, required=each.required and each.key not in fillers.keys) for each in fields
    ]
    problems = layout_problems(sheets, columns, layout)
    present = fillers.keys.union(layout.positions)
    for group in importer.either:
        if present.isdisjoint(each.key for each in group):
            names = "、".join(each.header for each in group)
            message = _("One of these columns is needed: {names}. Add it, or check its header.", names=names)
            problems.append(Problem(message, group[0].key, group[0].header))
    for each in fields:
        if (text := fillers.values.get(each.key)) == "":
            problems.append(Problem(_("Enter the value for every row."), each.key, each.header))
        elif text:
            try:
                each.parse(text)
            except BadValue as error:
                problems.append(Problem(str(error), each.key, each.header))
    return problems
