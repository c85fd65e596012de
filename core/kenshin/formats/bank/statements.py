"""A statement of incoming money from any bank. The content decides how it is read."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import date
from pathlib import Path

from msgspec.structs import replace

from kenshin.base.files import read_bytes
from kenshin.base.i18n import _
from kenshin.base.problems import Refused
from kenshin.formats.bank import csv_statements
from kenshin.formats.bank.overlap import sift
from kenshin.formats.bank.records import LARGEST_FILE_MB, is_zengin
from kenshin.formats.bank.transfers import Statement
from kenshin.formats.bank.zengin_csv import as_fixed_width, is_zengin_csv
from kenshin.formats.bank.zengin_statements import read_zengin_statement
from kenshin.formats.tables.answered import Row, widened, without_rows
from kenshin.formats.tables.reader import Sheet, naming, parse_sheets
from kenshin.formats.tables.values import narrow

Chooser = Callable[[Sheet], tuple[int, Mapping[str, int]] | None]
"""The header's row and the columns that the clerk has chosen for a sheet, if any."""

_INTEREST = re.compile(r"(普通|普通預金|預金|決算)?[おオ]?(利息|リソク)|受取利[子息]")


def read_statement(
    path: Path, today: date, chosen: Chooser = lambda _sheet: None, without: Collection[Row] = ()
) -> Statement:
    """全銀 type 01 or 03, or a bank's table. A faulty file is refused whole, unless rows are left out."""
    data = read_bytes(path, LARGEST_FILE_MB)
    with naming(path):
        if is_zengin(data):
            return _payments(read_zengin_statement(data, today))
        return _payments(
            _read_sheets(parse_sheets(data, path.stem, with_hidden=True), today, chosen, without)
        )


def _read_sheets(
    sheets: Sequence[Sheet], today: date, chosen: Chooser, without: Collection[Row]
) -> Statement:
    """A workbook may have a sheet for each month, and others that are no statement."""
    if is_zengin_csv(sheets[0].rows):
        return read_zengin_statement(as_fixed_width(sheets[0].rows), today)
    if csv_statements.is_bizstation(sheets[0].rows):
        return csv_statements.read_bizstation(sheets[0].rows, today)
    passed = [_("Sheet “{name}” is hidden.", name=sheet.name) for sheet in sheets if sheet.is_hidden]
    sheets, found, refusals = [sheet for sheet in sheets if not sheet.is_hidden], [], []
    for sheet in sheets:
        header_row, positions = chosen(sheet) or (csv_statements.likeliest_header(sheet.rows), None)
        sheet, said = without_rows(
            widened(sheet, header_row, positions.values()) if positions else sheet, without
        )
        passed += said
        try:
            found.append(csv_statements.read_table(sheet.rows, header_row, positions, today))
        except Refused as refusal:
            if len(sheets) == 1:
                raise
            named = type(refusal)(*(replace(p, place=sheet.name) for p in refusal.problems))
            if positions or not csv_statements.columns_at(sheet.rows, header_row).lacking:
                raise named from None
            refusals.append(named)
            passed.append(_("Sheet “{name}” is no statement.", name=sheet.name))
    if not found:
        raise refusals[0]
    whole = found[0]
    for part in found[1:]:
        whole = Statement(
            whole.kind,
            whole.transfers + sift(whole.transfers, part).new,
            whole.doubts + part.doubts,
            whole.left_out + part.left_out,
            whole.routine + part.routine,
        )
    return replace(whole, left_out=(*dict.fromkeys(whole.left_out), *passed))


def _payments(statement: Statement) -> Statement:
    paid = [t for t in statement.transfers if t.amount > 0 and not _INTEREST.fullmatch(narrow(t.payer))]
    routine = statement.routine
    if count := len(statement.transfers) - len(paid):
        routine += (_("Interest on the account: {count:,}", count=count),)
    return replace(statement, transfers=tuple(sorted(paid, key=lambda t: t.day)), routine=routine)
