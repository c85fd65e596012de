"""What a table of readings repeats: the previous index, the multiplier and the usage."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from kenshin.base.i18n import _
from kenshin.base.japanese import number
from kenshin.base.problems import Problem
from kenshin.formats.tables import cells
from kenshin.metering.evidence import Reading
from kenshin.metering.usage import WHOLE
from kenshin.office.contracts.meters import Tenure
from kenshin.office.imports.fields import MULTIPLIER, PlanColumns, figures
from kenshin.office.imports.rows import ImportField, ParsedRow
from kenshin.office.readings.doubts import ReadingChecks, agree
from kenshin.store.book import Book

_INDEX_WORDS = ("指針", "指針値", "指示数", "指示値", "検針値", "メーター値", "メーター指針", "検針", "")
_DAYS_OFF = 15

PREVIOUS = ImportField(
    "previous",
    "前回指針",
    cells.parse_decimal,
    tuple(time + word for time in ("前回", "前月", "先月") for word in _INDEX_WORDS),
)
PREVIOUS_DAY = ImportField("previous_day", "前回検針日", cells.parse_date, ("前月検針日",))
USAGE = ImportField(
    "usage",
    "使用量",
    cells.parse_decimal,
    ("使用電力量", "使用水量", "電力使用量", "差引使用量", "差引", "差引数", "使用電力"),
)


def _previous_fields(book: Book) -> dict[str, ImportField[Decimal]]:
    bands = PlanColumns(book).by_band(PREVIOUS)
    return {b: ImportField(f.key, f"前回{b}指針", f.parse, (f.header,)) if b else f for b, f in bands.items()}


def repeated_fields(book: Book) -> Sequence[ImportField[Any]]:
    return (*_previous_fields(book).values(), PREVIOUS_DAY, MULTIPLIER, USAGE)


class RepeatedFigures:
    """False if the file has none."""

    def __init__(self, book: Book, checks: ReadingChecks, records: Sequence[ParsedRow]) -> None:
        self._checks, used = checks, {key for record in records for key in record.values}
        self._previous = {band: field for band, field in _previous_fields(book).items() if field.key in used}
        self._is_used = bool(self._previous or used & {PREVIOUS_DAY.key, MULTIPLIER.key, USAGE.key})

    def __bool__(self) -> bool:
        return self._is_used

    def doubts(self, record: ParsedRow, tenure: Tenure, reading: Reading) -> Iterator[Problem]:
        meter, stated = tenure.meter, figures(record, self._previous)
        multiplier = record.get_or(MULTIPLIER, meter.multiplier)
        if multiplier != meter.multiplier:
            message = _(
                "The file has a multiplier of {stated}, and the book has {known} for meter {meter}. "
                "The book's is billed: correct the contract or the file.",
                stated=number(multiplier),
                known=number(meter.multiplier),
                meter=meter.number,
            )
            yield Problem(message, MULTIPLIER.key)
        earlier = self._checks.earlier(reading, tenure)
        # In the month of a move or a swap, the office counts from an index of another resident or meter.
        is_first = bool(earlier) and earlier[-1][0] == tenure.days.start
        if is_first and meter is not tenure.contract.meters[0]:
            return
        known = [*earlier, *(self._checks.before_tenure(reading, tenure) if is_first else ())]
        for band, index in stated.items():
            if (own := [d[band] for _day, d in known if band in d]) and not any(agree(index, i) for i in own):
                message = _(
                    "The file's previous index is {stated}, and the book has {known} on {day}. The book's "
                    "is billed from: check that the row is this room's, and correct the one that is wrong.",
                    stated=number(index),
                    known=number(own[0]),
                    day=known[0][0],
                )
                yield Problem(message, self._previous[band].key)
        day = None if is_first else record.get(PREVIOUS_DAY)
        if day and known and all(abs(day - other).days > _DAYS_OFF for other, _dials in known):
            message = _(
                "The file's previous reading is of {stated}, and the book's of {known}. Check both dates.",
                stated=day,
                known=known[0][0],
            )
            yield Problem(message, PREVIOUS_DAY.key)
        starts = [stated[WHOLE]] if WHOLE in stated else [d[WHOLE] for _day, d in known if WHOLE in d]
        usage, current = record.get(USAGE), (reading.dials or {}).get(WHOLE)
        if usage is not None and current is not None and starts:
            yield from _usage_doubts(usage, starts, current, multiplier, tenure)


def _usage_doubts(
    usage: Decimal, starts: Sequence[Decimal], index: Decimal, multiplier: Decimal, tenure: Tenure
) -> Iterator[Problem]:
    dial = 10 ** (tenure.meter.digits or len(str(int(starts[0]))))
    runs = [index - start if index >= start else index + dial - start for start in starts]
    # Some columns of that name hold the difference before the multiplier.
    fits = (
        figure
        for run in runs
        for figure in (run * multiplier, tenure.contract.with_loss(run * multiplier), run)
    )
    if not any(agree(usage, figure) for figure in fits):
        message = _(
            "The file's usage is {stated}, but from {previous} to {index} it is {actual}. "
            "The indexes are billed: correct the one that is wrong.",
            stated=number(usage),
            previous=number(starts[0]),
            index=number(index),
            actual=number((index - starts[0]) * multiplier),
        )
        yield Problem(message, USAGE.key)
