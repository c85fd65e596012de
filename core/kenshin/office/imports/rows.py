"""What every importer works with: typed fields, parsed rows, and a report that gathers all faults."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from enum import StrEnum
from typing import Any, Generic, TypeVar, cast

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.base.progress import Progress, unwatched
from kenshin.formats.tables.cells import BadValue, parse_identifier
from kenshin.formats.tables.columns import SheetColumn, SheetRow
from kenshin.formats.tables.identifiers import Identifiers
from kenshin.store.book import NO_CUSTOMER, Book

T = TypeVar("T")
D = TypeVar("D")
E = TypeVar("E", bound=StrEnum)

_ROWS_PER_REPORT = 200


class ImportField(Struct, Generic[T], frozen=True):
    key: str
    """Also the `field` of a problem that lies in this column."""
    header: str
    parse: Callable[[str], T]
    aliases: tuple[str, ...] = ()
    required: bool = False
    example: str = ""

    @property
    def column(self) -> SheetColumn:
        return SheetColumn(self.key, self.header, self.aliases, self.required)


class ParsedRow(Struct, frozen=True):
    """A row whose cells have all been understood. An empty cell has no value."""

    row: int
    values: dict[str, Any]

    def __getitem__(self, field: ImportField[T]) -> T:
        if field.key not in self.values:
            raise Refused(Problem(_("This cell is empty. Fill it in."), field.key))
        return cast(T, self.values[field.key])

    def get(self, field: ImportField[T]) -> T | None:
        return self.values.get(field.key)

    def get_or(self, field: ImportField[T], default: D) -> T | D:
        return cast(T | D, self.values.get(field.key, default))


class ImportReport:
    """What an import did or would do."""

    def __init__(self, fields: Sequence[ImportField[Any]] = (), progress: Progress = unwatched) -> None:
        self._progress, self._checked = progress, 0
        self._headers = {field.key: field.header for field in fields}
        self.rows = 0
        self.changed = 0
        """The rest of the rows were in the book already."""
        self.problems: list[Problem] = []
        self.warnings: list[Problem] = []

    def _placed(self, row: int | None, problems: Iterable[Problem]) -> Iterator[Problem]:
        for problem in problems:
            place = " ".join(filter(None, (self._headers.get(problem.field or ""), problem.place)))
            yield Problem(problem.message, problem.field, place, row)

    def fault(self, row: int | None, problems: Iterable[Problem]) -> None:
        self.problems += self._placed(row, problems)

    def warn(self, row: int | None, problems: Iterable[Problem]) -> None:
        self.warnings += self._placed(row, problems)

    @contextmanager
    def checking(self, row: int | None) -> Iterator[None]:
        """A refusal in the block is a fault of that row, and the import goes on to find the others."""
        self._checked += 1
        if self._checked % _ROWS_PER_REPORT == 0:
            self._progress(min(self._checked, self.rows), self.rows)
        try:
            yield
        except Refused as refusal:
            self.fault(row, refusal.problems)


class Importer(Struct, frozen=True):
    fields: Callable[[Book], Sequence[ImportField[Any]]]
    apply: Callable[[Book, Sequence[ParsedRow], ImportReport], None]
    """Runs inside a transaction, which is rolled back if the report has a problem."""
    either: tuple[tuple[ImportField[Any], ...], ...] = ()
    """Groups of columns of which a file needs at least one."""


def parse_rows(
    rows: Iterable[SheetRow], fields: Sequence[ImportField[Any]], report: ImportReport
) -> Iterator[ParsedRow]:
    by_key = {field.key: field for field in fields}
    required = [field.key for field in fields if field.required]
    for row in rows:
        report.rows += 1
        values = {}
        faults = [
            Problem(_("This cell is empty. Fill it in."), key) for key in required if not row.cells.get(key)
        ]
        for key, text in row.cells.items():
            try:
                if text:
                    values[key] = by_key[key].parse(text)
            except BadValue as error:
                faults.append(Problem(str(error), key))
        if faults:
            report.fault(row.number, faults)
        else:
            yield ParsedRow(row.number, values)


def once_each(
    records: Iterable[ParsedRow], report: ImportReport, *key: ImportField[Any]
) -> Iterator[ParsedRow]:
    """Pass over a repeated row, and fault one that says something else of the same thing."""
    seen: dict[tuple[object, ...], ParsedRow] = {}
    for record in records:
        first = seen.setdefault(tuple(record.get(field) for field in key), record)
        if first is record:
            yield record
        elif first.values != record.values:
            report.fault(record.row, [contradiction(first.row, key[0].key)])


def replacements(old: Struct, new: Struct, *fields: ImportField[Any]) -> Iterator[Problem]:
    """Warnings for values that a row overwrites. The fields' keys name attributes of the records."""
    for field in fields:
        if (was := getattr(old, field.key)) not in (None, "", getattr(new, field.key)):
            yield replacing_value(("なし", "あり")[was] if isinstance(was, bool) else was, field.key)


def replacing_value(was: object, field: str) -> Problem:
    return Problem(_("This replaces “{value}”, which the book has now.", value=was), field)


def contradiction(other_row: int | None, field: str) -> Problem:
    return Problem(
        _("Row {row} gives other values for the same thing. Keep one of the two.", row=other_row), field
    )


def one_of(kind: type[E], others: Mapping[str, E] | None = None) -> Callable[[str], E]:
    """A parser for the values of `kind`, and for `others` that mean the same."""
    words = {member.value: member for member in kind} | dict(others or {})

    def parse(text: str) -> E:
        if found := words.get(parse_identifier(text).replace(" ", "")):
            return found
        raise BadValue(
            _("“{text}” is not understood. Write one of: {words}.", text=text[:40], words="、".join(kind))
        )

    return parse


def known(identifiers: Identifiers, text: str, field: str) -> str | None:
    try:
        return identifiers.find(text)
    except BadValue as error:
        raise Refused(Problem(str(error), field)) from error


def known_customer(customers: Identifiers, text: str, field: str = "number") -> str:
    if number := known(customers, text, field):
        return number
    raise Refused(Problem(_(NO_CUSTOMER, number=text), field))
