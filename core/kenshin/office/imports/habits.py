"""What the clerk answered for one file, kept for the next of its kind."""

import re

from msgspec import Struct, field

from kenshin.formats.tables.headers import fold
from kenshin.formats.tables.remarks import Spot, Verdict
from kenshin.formats.tables.sought import Content
from kenshin.formats.tables.survey import Survey
from kenshin.office.imports.answers import TableFile
from kenshin.office.imports.fields import BUILDING
from kenshin.office.imports.table import ImportTable, Outcome
from kenshin.store.book import Book
from kenshin.store.settings import Setting

_MOST_LAYOUTS = 30


class Habit(Struct, frozen=True, omit_defaults=True):
    """Of one layout. Figures and dates belong to their month, so none is kept."""

    values: dict[str, str] = field(default_factory=dict)
    spellings: dict[str, dict[str, str]] = field(default_factory=dict)
    """For a column's key: a text of the file, and what it was mended to."""
    left_out: tuple[str, ...] = ()
    """The rooms or numbers of rows that were left out."""


class ChosenColumns(Struct, frozen=True):
    by_table: dict[str, dict[str, str]] = field(default_factory=dict)
    """A file's header, and the key of the column that the clerk took it for; empty for none."""
    by_layout: dict[str, Habit] = field(default_factory=dict)


CHOSEN_COLUMNS = Setting("import_columns", ChosenColumns())


def remembered_columns(book: Book, kind: str) -> dict[str, str]:
    return {
        fold(header): key for header, key in book.settings.get(CHOSEN_COLUMNS).by_table.get(kind, {}).items()
    }


def _layout_id(kind: str, found: Survey) -> str:
    """The same from month to month, though the months in its headers move on."""
    labels = {re.sub(r"\d+", "", fold(heading.label)) for heading in found.blocks[0].header.headings}
    return " ".join((kind, *sorted(filter(None, labels))))


def habit_of(book: Book, kind: str, found: Survey) -> Habit:
    return book.settings.get(CHOSEN_COLUMNS).by_layout.get(_layout_id(kind, found), Habit())


def with_habit(file: TableFile, outcome: Outcome, habit: Habit, table: ImportTable) -> TableFile:
    """Only a cell that is at fault again gets last month's answer: a room may have come to exist."""
    for remark in outcome.report.remarks:
        spot, key = remark.spot, remark.key
        if (
            remark.verdict is Verdict.FAULT
            and spot
            and key
            and spot.row is not None
            and spot not in file.mends
        ):
            text, is_open = (
                file.saved_text(spot).strip(),
                Spot(spot.sheet, spot.row) not in file.directions.rows,
            )
            if mend := habit.spellings.get(key, {}).get(text):
                file = file.mended({spot: mend})
            elif is_open and text in habit.left_out and key in table.sought.keys_of(Content.KEY):
                file = file.with_rows([spot], wanted=False)
    return file


def _keys_by_position(found: Survey, sheet: int) -> dict[int, str]:
    return {
        at: key for part in found.parts if part.sheet == sheet for key, at in part.group.positions.items()
    }


def _learned(old: Habit, file: TableFile, found: Survey, table: ImportTable) -> Habit:
    contents = {column.key: column.content for column in table.sought.columns}
    lasting = {key for key, content in contents.items() if content not in (Content.NUMBER, Content.DATE)}
    spellings = {key: dict(known) for key, known in old.spellings.items()}
    for spot, text in file.mends.items():
        key = _keys_by_position(found, spot.sheet).get(spot.column or 0, "")
        if key in lasting and text and (saved := file.saved_text(spot).strip()):
            spellings.setdefault(key, {})[saved] = text
    left_out = [
        text
        for spot, wanted in file.directions.rows.items()
        for at, key in _keys_by_position(found, spot.sheet).items()
        if not wanted
        and contents[key] is Content.KEY
        and (text := file.saved_text(Spot(spot.sheet, spot.row, at)).strip())
    ]
    # Two buildings often share a layout, and so do a building's electricity and its water.
    values = {
        k: text for k, text in file.fillers.values.items() if k in lasting - {BUILDING.key, "commodity"}
    }
    return Habit(old.values | values, spellings, tuple(dict.fromkeys((*old.left_out, *left_out))))


def remember(book: Book, kind: str, file: TableFile, found: Survey, table: ImportTable) -> None:
    old = book.settings.get(CHOSEN_COLUMNS)
    tables = old.by_table | ({kind: file.directions.columns} if file.directions.columns else {})
    layouts = dict(old.by_layout)
    if (habit := _learned(habit_of(book, kind, found), file, found, table)) != Habit():
        layouts[_layout_id(kind, found)] = habit
    if (new := ChosenColumns(tables, dict(list(layouts.items())[-_MOST_LAYOUTS:]))) != old:
        with book.transaction():
            book.settings.save(CHOSEN_COLUMNS, new)
