"""Telling the formats and shapes of half-hourly data apart."""

import io
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from zipfile import ZipFile

from msgspec.structs import replace

from kenshin.base.files import read_bytes
from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.base.progress import Progress, unwatched
from kenshin.formats.intervals import daily, series
from kenshin.formats.intervals.days import Days, Labels, MeterDay
from kenshin.formats.intervals.grid_xml import is_xml, read_grid_xml
from kenshin.formats.intervals.sheets import SheetReader
from kenshin.formats.tables import limits
from kenshin.formats.tables.archives import ZIP_SIGNATURE, is_workbook, open_archive
from kenshin.formats.tables.columns import HEADER_DEPTH, guess_layout, layout_problems
from kenshin.formats.tables.reader import Sheet, naming, parse_sheets


def _read_sheet(sheet: Sheet, place: str, labels: Labels | None, days: Days, progress: Progress) -> None:
    """A sheet of neither shape, such as a cover or a summary, adds nothing."""

    def refuse(problems: list[Problem]) -> None:
        refuse_any(replace(problem, place=f"{place} {problem.place}".strip()) for problem in problems)

    for header_row, header in enumerate(sheet.rows[:HEADER_DEPTH]):
        found = guess_layout([Sheet(sheet.name, (header,))], daily.COLUMNS)
        if found.positions and (times := daily.time_columns(header)):
            layout = replace(found, header_row=header_row)
            slots = daily.slot_positions(times, header_row, place)
            refuse(layout_problems([sheet], daily.COLUMNS, layout))
            daily.read_daily(SheetReader(sheet, layout, place), slots, days, progress)
            return
    layout = guess_layout([sheet], series.COLUMNS)
    if layout.positions.keys() >= {"day", "kwh"}:
        refuse(layout_problems([sheet], series.COLUMNS, layout))
        series.read_series(SheetReader(sheet, layout, place), labels, days, progress)


def _read_sheets(sheets: Sequence[Sheet], labels: Labels | None, progress: Progress) -> list[MeterDay]:
    days = Days()
    for sheet in sheets:
        _read_sheet(sheet, sheet.name if len(sheets) > 1 else "", labels, days, progress)
    return days.finish()


def _read_archive(archive: ZipFile, progress: Progress) -> list[MeterDay]:
    """The messages' names sort by revision, and a later one replaces the days that it repeats."""
    members = [
        member
        for member in sorted(archive.infolist(), key=lambda member: member.filename)
        if member.filename.lower().endswith(".xml") and not member.filename.startswith("__MACOSX/")
    ]
    total, done = sum(member.file_size for member in members), 0
    days: dict[tuple[str, date], MeterDay] = {}
    for member in members:

        def overall(position: int, size: int, before: int = done) -> None:
            progress(before + position, total)

        with archive.open(member) as file:
            days |= {
                (day.supply_point, day.day): day for day in read_grid_xml(file, member.file_size, overall)
            }
        done += member.file_size
    return list(days.values())


def _read(data: bytes, labels: Labels | None, progress: Progress) -> list[MeterDay]:
    if data.startswith(ZIP_SIGNATURE):
        with open_archive(data) as archive:
            if not is_workbook(archive):
                return _read_archive(archive, progress)
    elif is_xml(data):
        return read_grid_xml(io.BytesIO(data), len(data), progress)
    return _read_sheets(parse_sheets(data, ""), labels, progress)


def read_half_hours(
    path: Path, labels: Labels | None = None, progress: Progress = unwatched
) -> list[MeterDay]:
    """Every day in the file, or `Refused` with every faulty row.

    `labels` is for a table with a row for each half hour, and answers `AmbiguousLabels`.
    """
    with naming(path):
        if days := _read(read_bytes(path, limits.FILE_MB), labels, progress):
            return days
        raise Refused(
            _(
                "No half-hourly values were found. Choose a table with 日付 and 48 columns of times, "
                "one with 日付, 時刻 and 使用量, or the grid company's 確定使用量 file (XML or zip)."
            )
        )
