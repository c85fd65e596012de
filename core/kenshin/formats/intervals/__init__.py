"""Half-hourly meter data, from tables of several shapes and from the grid companies' XML."""

from kenshin.formats.intervals.days import HalfHourFile, Labels, MeterDay, Unclear
from kenshin.formats.intervals.layouts import SheetAnswers
from kenshin.formats.intervals.measures import Measure
from kenshin.formats.intervals.reader import read_half_hours

__all__ = ["HalfHourFile", "Labels", "Measure", "MeterDay", "SheetAnswers", "Unclear", "read_half_hours"]
