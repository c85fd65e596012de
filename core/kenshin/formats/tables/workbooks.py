"""Excel workbooks, read in a process of their own under a cap on time and memory."""

import subprocess
import sys

import msgspec

from kenshin.base.i18n import _
from kenshin.base.problems import Refused
from kenshin.formats.tables import limits, workbook_process
from kenshin.formats.tables.archives import ZIP_SIGNATURE, damaged, is_workbook, open_archive
from kenshin.formats.tables.delimited import not_a_table
from kenshin.formats.tables.sheets import Sheet
from kenshin.formats.tables.xlsx import Markup, read_markup


def _read_apart(data: bytes) -> list[Sheet]:
    script = [] if getattr(sys, "frozen", False) else ["-P", workbook_process.__file__]
    caps = map(str, (limits.WORKBOOK_MEMORY_MB, limits.COLUMNS, limits.CELLS))
    command = [sys.executable, *script, workbook_process.FLAG, *caps]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=limits.WORKBOOK_SECONDS)
    except subprocess.TimeoutExpired as error:
        raise Refused(
            _("Reading the workbook took too long. Save the sheet you need as CSV, and import that.")
        ) from error
    if done.returncode == workbook_process.TOO_LARGE:
        raise limits.too_large()
    if done.returncode:
        raise damaged()
    return msgspec.json.decode(done.stdout, type=list[Sheet])


def read_workbook(data: bytes) -> list[Sheet]:
    markup: dict[str, Markup] = {}
    if data.startswith(ZIP_SIGNATURE):
        with open_archive(data) as archive:
            if not is_workbook(archive):
                raise not_a_table()
            markup = read_markup(archive)
    return [markup[s.name].apply(s) if s.name in markup else s for s in _read_apart(data)]
