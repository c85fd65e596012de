"""Telling the formats and shapes of half-hourly data apart."""

import io
from collections.abc import Callable, Collection, Sequence
from datetime import date
from pathlib import Path
from zipfile import ZipFile

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.files import read_bytes
from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.base.progress import Progress, unwatched
from kenshin.formats.intervals import daily, series
from kenshin.formats.intervals.days import Days, HalfHourFile, Labels, MeterDay, Unclear
from kenshin.formats.intervals.grid_xml import is_xml, read_grid_xml
from kenshin.formats.intervals.layouts import Head, SheetAnswers, likeliest_head
from kenshin.formats.intervals.measures import Measure, other_subject
from kenshin.formats.intervals.sheets import SheetReader
from kenshin.formats.tables import limits
from kenshin.formats.tables.answered import Row, widened, without_rows
from kenshin.formats.tables.archives import ZIP_SIGNATURE, is_workbook, open_archive
from kenshin.formats.tables.columns import overlong_rows
from kenshin.formats.tables.reader import Sheet, naming, parse_sheets

Answered = Callable[[Sheet], SheetAnswers | None]


class _Told(Struct, frozen=True):
    labels: Labels | None
    measure: Measure | None
    answered: Answered
    without: Collection[Row]


def _read_sheet(sheet: Sheet, place: str, told: _Told, days: Days, progress: Progress) -> None:
    def placed(problems: Sequence[Problem]) -> list[Problem]:
        return [replace(problem, place=f"{place} {problem.place}".strip()) for problem in problems]

    answers = told.answered(sheet)
    sheet, said = without_rows(sheet, told.without)
    days.left_out += said
    if answers:
        sheet = widened(sheet, answers.header_row, answers.positions.values())
        head, at = Head(sheet, answers.header_row), answers.positions
    else:
        head, layout = likeliest_head(sheet)
        answers, at = SheetAnswers(head.row, layout.positions), layout.positions
        if head.is_table(at) and layout.doubts:
            raise Unclear(*placed(layout.doubts))
        if word := other_subject(head.heading):
            days.left_out.append(_("The table of {what} is not read.", what=word))
            return
    if not head.is_table(at):
        if sheet.name:
            days.left_out.append(_("Sheet “{name}” holds no half-hourly use.", name=sheet.name))
        return
    refuse_any(placed(overlong_rows(sheet, head.row)))
    measure = told.measure or answers.measure
    if "first" in at or (head.times and "kwh" not in at):
        if "day" not in at:
            message = _("This column is missing. Add it, or check how its header is spelled.")
            raise Unclear(*placed([Problem(message, "day", "日付")]))
        reader = SheetReader(head, at, daily.slot_positions(head, at.get("first"), place), place)
        daily.read_daily(reader, measure, days, progress)
    else:
        reader = SheetReader(head, at, [at["kwh"]] if "kwh" in at else list(head.across(at)), place)
        series.read_series(reader, told.labels or answers.labels, measure, days, progress)
    days.left_out += reader.left_out()


def _read_sheets(sheets: Sequence[Sheet], told: _Told, progress: Progress) -> HalfHourFile:
    days = Days()
    days.left_out += (_("Sheet “{name}” is hidden.", name=sheet.name) for sheet in sheets if sheet.is_hidden)
    sheets = [sheet for sheet in sheets if not sheet.is_hidden]
    for sheet in sheets:
        _read_sheet(sheet, sheet.name if len(sheets) > 1 else "", told, days, progress)
    found = days.finish()
    if not found.days:
        raise Unclear(_nothing_found(), *days.left_out)
    return found


def _read_archive(archive: ZipFile, progress: Progress) -> HalfHourFile:
    """The messages' names sort by revision, and a later one replaces the days that it repeats."""
    names = [member for member in archive.infolist() if not member.filename.startswith("__MACOSX/")]
    names.sort(key=lambda member: member.filename)
    members = [member for member in names if member.filename.lower().endswith(".xml")]
    total, done = sum(member.file_size for member in members), 0
    days: dict[tuple[str, date], MeterDay] = {}
    doubts: list[Problem] = []
    for member in members:

        def overall(position: int, size: int, before: int = done) -> None:
            progress(before + position, total)

        with archive.open(member) as file:
            message = read_grid_xml(file, member.file_size, overall)
        revised = {day.supply_point for day in message.days}
        days |= {(day.supply_point, day.day): day for day in message.days}
        doubts = [*(doubt for doubt in doubts if doubt.place not in revised), *message.doubts]
        done += member.file_size
    others = "、".join(member.filename for member in names if member not in members and not member.is_dir())
    left_out = (_("Files that are not imported: {names}", names=others),) if others else ()
    return HalfHourFile(list(days.values()), tuple(doubts), left_out)


def _read(data: bytes, told: _Told, progress: Progress) -> HalfHourFile:
    if data.startswith(ZIP_SIGNATURE):
        with open_archive(data) as archive:
            if not is_workbook(archive):
                return _read_archive(archive, progress)
    elif is_xml(data):
        return read_grid_xml(io.BytesIO(data), len(data), progress)
    return _read_sheets(parse_sheets(data, "", with_hidden=True), told, progress)


def _nothing_found() -> str:
    return _(
        "No half-hourly values were found. Choose a table with 日付 and 48 columns of times, "
        "one with 日付, 時刻 and 使用量, or the grid company's 確定使用量 file (XML or zip)."
    )


def read_half_hours(
    path: Path,
    labels: Labels | None = None,
    progress: Progress = unwatched,
    measure: Measure | None = None,
    answered: Answered = lambda _sheet: None,
    without: Collection[Row] = (),
) -> HalfHourFile:
    """Every day in the file, or `Refused` with every faulty row.

    `labels`, `measure` and `answered` are the replies to `Unclear`, and `without` that to faulty rows.
    """
    with naming(path):
        found = _read(read_bytes(path, limits.FILE_MB), _Told(labels, measure, answered, without), progress)
        if not found.days:
            raise Refused(*found.doubts, _nothing_found())
        return found
