"""Tables with a row for each day and a column for each half hour."""

from collections.abc import Sequence
from operator import itemgetter

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.base.progress import Progress
from kenshin.formats.intervals.days import SLOTS, Days, parse_kwh
from kenshin.formats.intervals.sheets import DATE_COLUMN, SOURCE_COLUMNS, RowFault, SheetReader
from kenshin.formats.intervals.times import Time, clock_time, slot_number
from kenshin.formats.tables.cells import BadValue, parse_date

COLUMNS = (*SOURCE_COLUMNS, DATE_COLUMN)

_FEWEST_TIMES = 12


def time_columns(header: Sequence[str]) -> dict[int, Time]:
    """By position. Empty unless there are enough to make this a table of a row a day."""
    for read in (clock_time, slot_number):
        times = {at: time for at, cell in enumerate(header) if (time := read(cell))}
        if len(times) >= _FEWEST_TIMES:
            return times
    return {}


def slot_positions(times: dict[int, Time], header_row: int, place: str) -> list[int]:
    """Where each of the day's half hours is."""
    counts = [time.half_hours for time in times.values()]
    if counts == [*range(1, SLOTS), 0] and not any(time.is_start for time in times.values()):
        return list(times)  # labelled by the end, with 24:00 written as 0:00
    if sorted(counts) in (list(range(SLOTS)), list(range(1, SLOTS + 1))):
        return sorted(times, key=times.__getitem__)
    message = _(
        "The header has {count} columns of times, but they are not the 48 half hours of a day. "
        "Give one column each for 0:00 to 23:30, or for 0:30 to 24:00.",
        count=len(times),
    )
    raise Refused(Problem(message, place=place, row=header_row + 1))


def read_daily(reader: SheetReader, slots: Sequence[int], days: Days, progress: Progress) -> None:
    in_order = itemgetter(*slots)
    for number, row in reader.rows(progress):
        try:
            source, day = reader.source(row), reader.value(row, reader.positions["day"], parse_date)
            try:
                kwh = list(map(parse_kwh, in_order(row)))
            except BadValue:  # once more, slowly, to name the column
                kwh = [reader.value(row, at, parse_kwh) for at in slots]
            days.put_day(source, day, kwh, number)
        except (RowFault, BadValue) as fault:
            days.problems.append(reader.problem(fault, number))
