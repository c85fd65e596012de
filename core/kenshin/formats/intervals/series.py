"""Tables with a row for each half hour."""

import re
from datetime import date
from decimal import Decimal
from itertools import pairwise
from operator import attrgetter

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.periods import DAY
from kenshin.base.problems import Problem, Refused
from kenshin.base.progress import Progress
from kenshin.formats.intervals.days import SLOTS, AmbiguousLabels, Days, Labels, Source, parse_kwh
from kenshin.formats.intervals.sheets import DATE_COLUMN, SOURCE_COLUMNS, RowFault, SheetReader
from kenshin.formats.intervals.times import Time, parse_slot_number, parse_stamp, parse_time
from kenshin.formats.tables.cells import BadValue, parse_date
from kenshin.formats.tables.columns import SheetColumn
from kenshin.formats.tables.headers import fold

_POWER = re.compile(r"kw(?!h)")
_MIDNIGHT, _LAST_START = Time(0), Time(SLOTS - 1)
_USAGE_HEADERS = (
    "ご使用量",
    "使用電力量",
    "ご使用電力量",
    "電力使用量",
    "電力量",
    "30分値",
    "30分電力量",
    "kWh",
)
COLUMNS = (
    *SOURCE_COLUMNS,
    SheetColumn("day", DATE_COLUMN.header, (*DATE_COLUMN.aliases, "開始日時", "終了日時"), required=True),
    SheetColumn("time", "時刻", ("時間", "時間帯", "計測時刻", "開始時刻", "終了時刻", "time")),
    SheetColumn("slot", "時刻コード", ("コマ", "コマ番号")),
    SheetColumn("kwh", "使用量", _USAGE_HEADERS, required=True),
)


class _Entry(Struct, gc=False):
    source: Source
    day: date
    time: Time
    kwh: Decimal | None
    row: int


def _entries(reader: SheetReader, days: Days, progress: Progress) -> list[_Entry]:
    at = reader.positions
    # A slot's number is surer than a time, which may label either end.
    time_at, read_time = (at["slot"], parse_slot_number) if "slot" in at else (at.get("time"), parse_time)
    entries = []
    for number, row in reader.rows(progress):
        try:
            if time_at is None:
                day, time = reader.value(row, at["day"], parse_stamp)
            else:
                day, time = reader.value(row, at["day"], parse_date), reader.value(row, time_at, read_time)
            entries.append(
                _Entry(reader.source(row), day, time, reader.value(row, at["kwh"], parse_kwh), number)
            )
        except RowFault as fault:
            days.problems.append(reader.problem(fault, number))
    return entries


def _mend_midnights(entries: list[_Entry]) -> None:
    """Where every 0:00 comes straight after 23:30 of the same date, it stands for 24:00."""
    midnights = [entry for entry in entries if entry.time == _MIDNIGHT]
    if not midnights or entries[0] is midnights[0]:
        return
    closing = sum(
        entry.time == _MIDNIGHT and before.time == _LAST_START and before.day == entry.day
        for before, entry in pairwise(entries)
    )
    if closing == len(midnights):
        for entry in midnights:
            entry.time = Time(SLOTS)


def _evident_labels(entries: list[_Entry]) -> Labels | None:
    stamps = set(map(attrgetter("day", "time"), entries))
    if all(time.is_start for _day, time in stamps):
        return Labels.START
    if any(time.half_hours == SLOTS for _day, time in stamps):
        return Labels.END
    first, last = min(stamps), max(stamps)
    return Labels.START if (first[1].half_hours, last[1].half_hours) == (0, SLOTS - 1) else None


def _stated_labels(reader: SheetReader) -> Labels | None:
    time_header = reader.header[reader.positions.get("time", reader.positions["day"])]
    if "開始" in time_header:
        return Labels.START
    return Labels.END if "終了" in time_header else None


def read_series(reader: SheetReader, labels: Labels | None, days: Days, progress: Progress) -> None:
    if _POWER.search(fold(usage_header := reader.header[reader.positions["kwh"]])):
        message = _("This column is in kW, which is power. Import the energy of each half hour, in kWh.")
        raise Refused(Problem(message, place=usage_header))
    entries = _entries(reader, days, progress)
    if len(entries) > 1 and not days.problems and not any(entry.time.half_hours % 2 for entry in entries):
        raise Refused(
            _("The file holds daily or hourly values. Import a file with a value every 30 minutes.")
        )
    _mend_midnights(entries)
    labels = labels or _stated_labels(reader) or _evident_labels(entries)
    if labels is None:
        if days.problems:
            return  # the faulty rows may hold the evidence
        raise AmbiguousLabels(
            _("The file does not show whether a time marks the start or the end of its half hour. Say which.")
        )
    by_end = labels is Labels.END
    for entry in entries:
        slot = entry.time.half_hours - (by_end and not entry.time.is_start)
        try:
            if slot == SLOTS:
                raise BadValue(_("No half hour starts at 24:00. Read the times as the ends of half hours."))
            day = entry.day - DAY if slot < 0 else entry.day
            days.put(entry.source, day, slot % SLOTS, entry.kwh, entry.row)
        except BadValue as fault:
            days.problems.append(reader.problem(fault, entry.row))
