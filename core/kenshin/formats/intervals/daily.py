"""Tables with a row for each day and a column for each half hour."""

from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from operator import itemgetter

from kenshin.base.i18n import _
from kenshin.base.japanese import number
from kenshin.base.problems import Problem, Refused
from kenshin.base.progress import Progress
from kenshin.formats.intervals.days import SLOTS, Days, looks_running
from kenshin.formats.intervals.layouts import Head
from kenshin.formats.intervals.measures import Measure
from kenshin.formats.intervals.sheets import RowFault, SheetReader, parser_for
from kenshin.formats.tables.cells import BadValue, parse_decimal
from kenshin.formats.tables.headers import bare

_TOTALS = ("合計", "計", "日計", "日合計", "合計使用量", "1日合計")
_ROUNDING = Decimal("0.02")


def slot_positions(head: Head, first: int | None, place: str) -> list[int]:
    """Where each of the day's half hours is. The clerk may have said which is the `first`."""
    times = head.times
    counts = [time.half_hours for time in times.values()]
    if first is not None:
        if first + SLOTS <= len(head.names):
            return list(range(first, first + SLOTS))
        counts = list(range(first, len(head.names)))
    elif counts == [*range(1, SLOTS), 0] and not any(time.is_start for time in times.values()):
        return list(times)  # labelled by the end, with 24:00 written as 0:00
    elif sorted(counts) in (list(range(SLOTS)), list(range(1, SLOTS + 1))):
        return sorted(times, key=times.__getitem__)
    message = _(
        "The header has {count} columns of times, but they are not the 48 half hours of a day. "
        "Give one column each for 0:00 to 23:30, or for 0:30 to 24:00.",
        count=len(counts),
    )
    raise Refused(Problem(message, "first", place, head.row + 1))


def read_daily(reader: SheetReader, answer: Measure | None, days: Days, progress: Progress) -> None:
    slots, measure = reader.values, reader.measure(answer)
    in_order, parse = itemgetter(*slots), parser_for(measure)
    by_end = reader.head.times.get(slots[0], (0,))[0] == 1
    if measure is Measure.KWH:
        reader.checked = [at for at, name in enumerate(reader.head.names) if bare(name) in _TOTALS]
    for row_number, row in reader.rows(progress):
        try:
            source, day = reader.source(row), reader.value(row, reader.positions["day"], reader.day)
            try:
                kwh = list(map(parse, in_order(row)))
            except BadValue:  # once more, slowly, to name the column
                kwh = [reader.value(row, at, parse) for at in slots]
            if measure is Measure.RUNNING:
                for slot, index in enumerate(kwh):
                    days.put_index(source, day, slot + by_end, index, row_number)
                continue
            if not answer and looks_running(kwh):
                raise reader.unclear_measure(f"{row[slots[0]]}, {row[slots[1]]}, …")
            days.put_day(source, day, kwh, row_number)
            for at in reader.checked[:1]:
                if doubt := _total_doubt(row[at], kwh):
                    days.doubts.append(reader.problem(RowFault(doubt, at), row_number))
        except (RowFault, BadValue) as fault:
            days.problems.append(reader.problem(fault, row_number))


def _total_doubt(text: str, kwh: Sequence[Decimal | None]) -> str | None:
    with suppress(BadValue):
        stated, total = parse_decimal(text), sum(filter(None, kwh), Decimal(0))
        if abs(stated - total) > max(Decimal(1), total * _ROUNDING):
            return _(
                "The row's total is {stated}, but its half hours add up to {total} kWh. Check their unit.",
                stated=number(stated),
                total=number(total),
            )
    return None
