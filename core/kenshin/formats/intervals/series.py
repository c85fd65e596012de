"""Tables with a row for each half hour."""

from datetime import date
from decimal import Decimal
from itertools import pairwise
from operator import attrgetter

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.periods import DAY
from kenshin.base.problems import Problem, Refused
from kenshin.base.progress import Progress
from kenshin.formats.intervals.days import SLOTS, Days, Labels, Source, Unclear, looks_running
from kenshin.formats.intervals.measures import Measure
from kenshin.formats.intervals.sheets import RowFault, SheetReader, parser_for
from kenshin.formats.intervals.times import Time, parse_slot_number, parse_stamp, parse_time
from kenshin.formats.tables.cells import BadValue

_MIDNIGHT, _LAST_START = Time(0), Time(SLOTS - 1)


class _Entry(Struct, gc=False):
    source: Source
    day: date
    time: Time
    kwh: Decimal | None
    row: int


def _entries(reader: SheetReader, measure: Measure, days: Days, progress: Progress) -> list[_Entry]:
    """A column after the other, where each day or each meter has its own."""
    at, parse = reader.positions, parser_for(measure)
    across = {} if "kwh" in at else reader.head.across(at)
    # A slot's number is surer than a time, which may label either end.
    time_at, read_time = (at["slot"], parse_slot_number) if "slot" in at else (at.get("time"), parse_time)
    columns: dict[int, list[_Entry]] = {position: [] for position in reader.values}
    day, time = date.min, Time(SLOTS)
    for number, row in reader.rows(progress):
        try:
            if time_at is None:
                day, time = reader.value(row, at["day"], parse_stamp)
            else:
                before, time = time, reader.value(row, time_at, read_time)
                # A date may be written once, beside the first half hour of its day.
                if "day" in at and (row[at["day"]] or time <= before):
                    day = reader.value(row, at["day"], reader.day)
            source = reader.source(row)
            for position, entries in columns.items():
                own, kwh = across.get(position), reader.value(row, position, parse)
                whose, when = (
                    own if isinstance(own, Source) else source,
                    own if isinstance(own, date) else day,
                )
                entries.append(_Entry(whose, when, time, kwh, number))
        except RowFault as fault:
            days.problems.append(reader.problem(fault, number))
    return [entry for entries in columns.values() for entry in entries]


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
    at = reader.positions
    time_header = reader.head.whole[next(at[key] for key in ("time", "day", "slot") if key in at)]
    if "開始" in time_header:
        return Labels.START
    return Labels.END if "終了" in time_header else None


def _put_indexes(reader: SheetReader, entries: list[_Entry], days: Days) -> None:
    """An index stands at an instant. That of a range or a numbered half hour is the one at its end."""
    for entry in entries:
        try:
            instant = entry.time.half_hours + entry.time.is_start
            days.put_index(entry.source, entry.day, instant, entry.kwh, entry.row)
        except BadValue as fault:
            days.problems.append(reader.problem(fault, entry.row))


def read_series(
    reader: SheetReader, labels: Labels | None, answer: Measure | None, days: Days, progress: Progress
) -> None:
    measure = reader.measure(answer)
    entries = _entries(reader, measure, days, progress)
    first = [entry.kwh for entry in entries[: 4 * SLOTS] if entry.source == entries[0].source]
    if not answer and looks_running(first):
        raise reader.unclear_measure(f"{first[0]}, {first[1]}, …")
    if len(entries) > 1 and not days.problems and not any(entry.time.half_hours % 2 for entry in entries):
        raise Refused(
            _("The file holds daily or hourly values. Import a file with a value every 30 minutes.")
        )
    _mend_midnights(entries)
    if not entries:
        return
    if measure is Measure.RUNNING:
        _put_indexes(reader, entries, days)
        return
    labels = labels or _stated_labels(reader) or _evident_labels(entries)
    if labels is None:
        if days.problems:
            return  # the faulty rows may hold the evidence
        message = _(
            "The file does not show whether a time marks the start or the end of its half hour. Say which."
        )
        raise Unclear(Problem(message, "labels"))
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
