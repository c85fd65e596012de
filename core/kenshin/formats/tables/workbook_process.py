"""The process that reads one Excel workbook: its bytes on standard input, JSON on standard output.

calamine trusts the sizes that a file declares, so a damaged one can make it abort, or take all the
memory there is. Here that costs only this process. To start quickly it imports nothing of Kenshin's.
"""

import io
import json
import sys
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from decimal import Decimal

FLAG = "--read-workbook"
TOO_LARGE = 65
"""The exit status for a table beyond the limits."""

_EXACT_BELOW = 1e15
_HALF_SECOND = timedelta(milliseconds=500)

_JOB_EXTENDED_LIMITS, _JOB_LIMITS_MEMORY, _JOB_DIES_QUIETLY = 9, 0x100, 0x400
_JOB_LIMITS_LAYOUT = "=16xI92xQ24x"
"""JOBOBJECT_EXTENDED_LIMIT_INFORMATION in 64 bits, with only LimitFlags and ProcessMemoryLimit."""


def _number_text(value: float) -> str:
    if not abs(value) < _EXACT_BELOW:
        return f"{value:.2E}"  # digits are lost, and the exponent makes that plain
    if value.is_integer():
        return str(int(value))
    # Drop the binary noise that a formula leaves, as Excel's own display does.
    text = f"{round(value, 9) + 0.0:.15g}"
    return f"{Decimal(text):f}" if "e" in text else text


def _clock_text(span: timedelta) -> str:
    minutes, seconds = divmod(round(span.total_seconds()), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")


def cell_text(value: object) -> str:
    match value:
        case str():
            return value
        case float():
            return _number_text(value)
        case bool():
            return "TRUE" if value else "FALSE"
        case datetime():
            moment = (value + _HALF_SECOND).replace(microsecond=0)
            return moment.isoformat(" ", "seconds" if moment.second else "minutes")
        case time():
            return _clock_text(datetime.combine(date.min, value) - datetime.min)
        case timedelta():
            return _clock_text(value)
        case _:
            return str(value)


def _cap_memory(megabytes: int) -> None:
    if sys.platform == "win32":
        import ctypes
        import struct

        # Windows limits a job, not a process. A crash in it must not wait on an error-report dialog.
        flags = _JOB_LIMITS_MEMORY | _JOB_DIES_QUIETLY
        limits = struct.pack(_JOB_LIMITS_LAYOUT, flags, megabytes * 1024 * 1024)
        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = kernel.GetCurrentProcess.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        kernel.SetInformationJobObject(job, _JOB_EXTENDED_LIMITS, limits, len(limits))
        kernel.AssignProcessToJobObject(job, ctypes.c_void_p(kernel.GetCurrentProcess()))
    else:
        import resource

        for kind, limit in (resource.RLIMIT_CORE, 0), (resource.RLIMIT_AS, megabytes * 1024 * 1024):
            with suppress(ValueError, OSError):  # macOS may not allow it
                resource.setrlimit(kind, (limit, limit))


def _serve(memory_mb: int, columns: int, cells: int) -> int:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    _cap_memory(memory_mb)
    # By number, since a windowed program has no `sys.stdin`.
    with open(0, "rb", closefd=False) as source:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(source.read()))
    sheets: list[dict[str, object]] = []
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        if about.visible != SheetVisibleEnum.Visible:
            sheets.append({"name": about.name, "rows": [], "is_hidden": True})
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        last_row, last_column = sheet.end or (0, 0)
        cells -= (last_row + 1) * (last_column + 1)
        merged = [(*first, *last) for first, last in sheet.merged_cell_ranges or ()]
        # Ranges that overlap could make filling them cost far more than the sheet holds.
        area = sum(
            max(0, min(bottom, last_row) - top + 1) * max(0, min(right, last_column) - left + 1)
            for top, left, bottom, right in merged
        )
        if last_column >= columns or cells < 0 or area > 2 * (last_row + 1) * (last_column + 1):
            return TOO_LARGE
        rows = sheet.to_python(skip_empty_area=False)
        texts = [list(map(cell_text, row)) for row in rows]
        sheets.append({"name": about.name, "rows": texts, "merged": merged})
    with open(1, "wb", closefd=False) as sink:
        sink.write(json.dumps(sheets).encode("ascii"))
    return 0


def serve_if_asked() -> None:
    """A frozen program has no interpreter to start but itself, so its entry point calls this first."""
    if sys.argv[1:2] == [FLAG]:
        try:
            status = _serve(*map(int, sys.argv[2:]))
        except BaseException:  # a Rust panic is no Exception, and a windowed program would show a dialog
            status = 1
        sys.exit(status)


if __name__ == "__main__":
    serve_if_asked()
