"""A statement of incoming money from any bank. The content decides how it is read."""

import re
from datetime import date
from pathlib import Path

from kenshin.base.files import read_bytes
from kenshin.formats.bank.csv_statements import read_csv_statement
from kenshin.formats.bank.records import LARGEST_FILE_MB, is_zengin
from kenshin.formats.bank.transfers import Statement, Transfer
from kenshin.formats.bank.zengin_statements import read_zengin_statement
from kenshin.formats.tables.reader import naming, parse_sheets
from kenshin.formats.tables.values import narrow

_INTEREST = re.compile(r"(普通|普通預金|預金|決算)?[おオ]?(利息|リソク)|受取利[子息]")


def read_statement(path: Path, today: date) -> Statement:
    """全銀 type 01 or 03, or a bank's table. A faulty file is refused whole."""
    data = read_bytes(path, LARGEST_FILE_MB)
    with naming(path):
        if is_zengin(data):
            kind, transfers = read_zengin_statement(data, today)
        else:
            kind, transfers = read_csv_statement(parse_sheets(data, path.stem)[0].rows, today)
    return Statement(kind, tuple(sorted(filter(_is_payment, transfers), key=lambda transfer: transfer.day)))


def _is_payment(transfer: Transfer) -> bool:
    return transfer.amount > 0 and not _INTEREST.fullmatch(narrow(transfer.payer))
