"""What every importer works with: typed fields, parsed rows, and a report that gathers all faults."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from enum import StrEnum
from types import TracebackType
from typing import Any, Generic, TypeVar, cast

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.base.progress import Progress, unwatched
from kenshin.formats.tables import cells
from kenshin.formats.tables.cells import BadValue, parse_identifier
from kenshin.formats.tables.identifiers import Identifiers
from kenshin.formats.tables.placeholders import is_dash, is_not_yet, is_nothing, is_word
from kenshin.formats.tables.remarks import Remark
from kenshin.formats.tables.sought import Content, SheetColumn, Subjects
from kenshin.formats.tables.survey import SheetRow, row_number
from kenshin.store.book import NO_CUSTOMER, Book

T = TypeVar("T")
D = TypeVar("D")
E = TypeVar("E", bound=StrEnum)

REPLACING = "replacing"
"""The `field` of a problem that goes if the file takes the place of an earlier one."""

_ROWS_PER_REPORT = 200
_KEYS = frozenset({"number", "meter", "room", "code"})
_UNITS = {("単価", "額", "価格", "残高"): ("円",), ("指針", "使用量"): ("kwh", "m3"), ("電力",): ("kw",)}
_PIECES: dict[tuple[str, object], tuple[tuple[str, ...], ...]] = {
    ("day", cells.parse_date): (("年",), ("月",), ("日",)),
    ("month", cells.parse_month): (("年",), ("月",)),
}
_POINT_FOR_COMMA = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}")
_FIGURES = (cells.parse_decimal, cells.parse_multiplier)
_CONTENTS: dict[object, Content] = {
    **dict.fromkeys((cells.parse_text, cells.parse_lines, cells.parse_kana), Content.TEXT),
    **dict.fromkeys((parse_identifier, cells.parse_postal_code, cells.parse_supply_point), Content.TEXT),
    **dict.fromkeys((cells.parse_date, cells.parse_month), Content.DATE),
    **dict.fromkeys((*_FIGURES, cells.parse_int, cells.parse_yen), Content.NUMBER),
}


class ImportField(Struct, Generic[T], frozen=True):
    key: str
    """Also the `field` of a problem that lies in this column."""
    header: str
    parse: Callable[[str], T]
    aliases: tuple[str, ...] = ()
    required: bool = False
    example: str = ""
    units: tuple[str, ...] = ()
    """Those that its header may name, in lower case, where the end of its name does not tell."""
    pieces: tuple[tuple[str, ...], ...] = ()
    """The headers of columns that may hold it between them, such as 姓 and 名."""
    may_lack: bool = False
    """A word in place of the figure, such as 不在, says why there is none."""
    subjects: Subjects = Subjects()

    @property
    def content(self) -> Content:
        return Content.KEY if self.key in _KEYS else _CONTENTS.get(self.parse, Content.CHOICE)

    @property
    def column(self) -> SheetColumn:
        usual = (units for endings, units in _UNITS.items() if self.header.endswith(endings))
        is_yen = self.parse is cells.parse_yen
        units = self.units or next(usual, ("円",) if is_yen else ())
        pieces = self.pieces or _PIECES.get((self.key, self.parse), ())
        return SheetColumn(
            self.key,
            self.header,
            self.aliases,
            self.required,
            self.content,
            units,
            pieces,
            is_yen,
            self.subjects,
            words=frozenset(self.parse.words if self.required and isinstance(self.parse, OneOf) else ()),
        )


class ParsedRow(Struct, frozen=True):
    """A row whose cells have all been understood. An empty cell has no value."""

    row: int
    """Tells the report where it came from. Only in a plain table is it the row's number."""
    values: dict[str, Any]

    def __getitem__(self, field: ImportField[T]) -> T:
        if field.key not in self.values:
            raise Refused(Problem(_("This cell is empty. Fill it in."), field.key))
        return cast(T, self.values[field.key])

    def get(self, field: ImportField[T]) -> T | None:
        return self.values.get(field.key)

    def get_or(self, field: ImportField[T], default: D) -> T | D:
        return cast(T | D, self.values.get(field.key, default))


class _Checking:
    def __init__(self, report: "ImportReport", row: int | None) -> None:
        self._report, self._row = report, row

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> bool:
        if isinstance(error, Refused):
            self._report.fault(self._row, error.problems)
        return isinstance(error, Refused)


class ImportReport:
    """What an import did or would do, and its account of the file."""

    def __init__(self, progress: Progress = unwatched, replacing: bool = False) -> None:
        self._progress, self._checked = progress, 0
        self.replacing = replacing
        """The file takes the place of the earlier one that it corrects."""
        self.headers: Mapping[str, str] = {}
        """As the file words them, by the column's key."""
        self.rows = 0
        self.changed = 0
        """The rest of the rows were in the book already."""
        self.problems: list[Problem] = []
        """What stops the import. Once it has run, the questions that have no answer are among them."""
        self.questions: list[Problem] = []
        self.warnings: list[Problem] = []
        self.left_out: list[Problem] = []
        self.read: list[str] = []
        """The headers of the columns that were read, and what the title gave."""
        self.checked: list[str] = []
        """Those of the columns that were only held against the book."""
        self.remarks: list[Remark] = []
        """All that is said above, each at its cell."""

    def fault(self, row: int | None, problems: Iterable[Problem]) -> None:
        self.problems += _in_row(row, problems)

    def ask(self, row: int | None, problems: Iterable[Problem]) -> None:
        """For doubts that change an amount. The window asks, and the command refuses."""
        self.questions += _in_row(row, problems)

    def warn(self, row: int | None, problems: Iterable[Problem]) -> None:
        self.warnings += _in_row(row, problems)

    def leave_out(self, row: int, reason: str, field: str | None = None) -> None:
        """For a row that is no data, and so is not counted."""
        self.rows -= 1
        self.left_out.append(Problem(reason, field, row=row))

    def checking(self, row: int | None) -> _Checking:
        """A refusal in the block is a fault of that row, and the import goes on to find the others."""
        self._checked += 1
        if self._checked % _ROWS_PER_REPORT == 0:
            self._progress(min(self._checked, self.rows), self.rows)
        return _Checking(self, row)


def _in_row(row: int | None, problems: Iterable[Problem]) -> list[Problem]:
    return [Problem(problem.message, problem.field, problem.place, row) for problem in problems]


class Spread(Struct, frozen=True):
    """How a table may run across the sheet, with a column for each month or commodity."""

    main: ImportField[Any]
    monthly: tuple[ImportField[Any], ...]
    metered: tuple[ImportField[Any], ...]


class Importer(Struct, frozen=True):
    fields: Callable[[Book], Sequence[ImportField[Any]]]
    apply: Callable[[Book, Sequence[ParsedRow], ImportReport], None]
    """Runs inside a transaction, which is rolled back if the report has a problem."""
    either: tuple[tuple[ImportField[Any], ...], ...] = ()
    """Groups of columns of which a file needs at least one."""
    repeats: Callable[[Book], Sequence[ImportField[Any]]] = lambda _book: ()
    """Columns that say what the book knows already. `apply` checks them, and stores nothing of them."""
    spread: Spread | None = None
    implied: tuple[ImportField[Any], ...] = ()
    """What a file may say of a row, though no template has a column for it."""
    renames: Callable[[ParsedRow], Collection[str]] = lambda _record: ()
    """The columns in which a row gives its customer a new name or meter."""
    lists_vacancies: bool = False
    """An office's list has rows for vacant rooms, which are not billed."""
    voiding: tuple[str, ...] = ()
    """Patterns of the words by which an office says that a row of this table does not count."""
    counts: Callable[[ParsedRow], bool] = lambda _record: True
    """Whether such a word has anything to take back."""


def parse_rows(
    rows: Iterable[SheetRow],
    fields: Sequence[ImportField[Any]],
    repeats: Sequence[ImportField[Any]],
    report: ImportReport,
) -> Iterator[ParsedRow]:
    by_key, checks = {field.key: field for field in (*fields, *repeats)}, {field.key for field in repeats}
    required = [field.key for field in fields if field.required and not field.may_lack]
    worded = {field.key for field in by_key.values() if field.content in (Content.TEXT, Content.KEY)}
    sums = {f.key for f in fields if f.parse is cells.parse_yen or f.header.endswith("使用量")} | {"opening"}
    for row in rows:
        values, faults = {}, []
        for key, text in row.cells.items():
            if (
                not text
                or (key in worded and not text[-1].isalnum() and is_dash(text))
                or (text == "ー" and key in worded)
            ):
                continue
            try:
                values[key] = by_key[key].parse(text)
                if key in sums and _POINT_FOR_COMMA.fullmatch(text):
                    message = _(
                        "“{text}” is read with a decimal point. If a comma is meant, correct it.", text=text
                    )
                    # A water meter may show three decimals.
                    (report.warn if key == "opening" else report.ask)(row.id, [Problem(message, key)])
            except BadValue as error:
                if is_nothing(text) or (key in checks and is_word(text)):
                    continue
                if _stands_for_none(by_key[key], text):
                    report.left_out.append(
                        Problem(_("“{text}” is taken for an empty cell.", text=text), key, row=row.id)
                    )
                elif key in checks:
                    report.warn(row.id, [Problem(str(error), key)])
                else:
                    faults.append(Problem(str(error), key))
        for key in required:
            if key not in values and all(fault.field != key for fault in faults):
                faults.append(Problem(_("This cell is empty. Fill it in."), key))
        if faults:
            report.fault(row.id, faults)
        else:
            yield ParsedRow(row.id, values)


def _stands_for_none(field: ImportField[Any], text: str) -> bool:
    """A multiplier that is 不明 is not 1, so a plain figure has no such words."""
    if field.may_lack:
        return is_word(text)
    return field.parse not in _FIGURES and not field.required and is_not_yet(text)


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
        _(
            "Row {row} gives other values for the same thing. Keep one of the two.",
            row=row_number(other_row or 0),
        ),
        field,
    )


class OneOf(Generic[E]):
    """A parser whose values the window can offer."""

    def __init__(self, kind: type[E], words: Mapping[str, E]) -> None:
        self.kind, self.words = kind, words

    def __call__(self, text: str) -> E:
        if found := self.words.get(parse_identifier(text).replace(" ", "")):
            return found
        words = "、".join(self.kind)
        raise BadValue(_("“{text}” is not understood. Write one of: {words}.", text=text[:40], words=words))


def one_of(kind: type[E], others: Mapping[str, E] | None = None) -> Callable[[str], E]:
    """A parser for the values of `kind`, and for `others` that mean the same."""
    return OneOf(kind, {member.value: member for member in kind} | dict(others or {}))


def known(identifiers: Identifiers, text: str, field: str) -> str | None:
    try:
        return identifiers.find(text)
    except BadValue as error:
        raise Refused(Problem(str(error), field)) from error


def known_customer(customers: Identifiers, text: str, field: str = "number") -> str:
    if number := known(customers, text, field):
        return number
    raise Refused(Problem(_(NO_CUSTOMER, number=text), field))
