"""Half-hourly meter data, from tables of several shapes and from the grid companies' XML."""

from kenshin.formats.intervals.days import AmbiguousLabels, Labels, MeterDay
from kenshin.formats.intervals.reader import read_half_hours

__all__ = ["AmbiguousLabels", "Labels", "MeterDay", "read_half_hours"]
