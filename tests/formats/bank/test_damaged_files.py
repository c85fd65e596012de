"""Whatever has happened to a file, the clerk gets its contents or a message."""

import random

import pytest

from kenshin.base.problems import Refused
from kenshin.formats.bank.debit_result import read_results
from kenshin.formats.bank.statements import read_statement
from tests.formats.bank.csv_files import STATEMENTS, downloaded
from tests.formats.bank.zengin_files import TODAY, joined, ledger, notice, result, saved

ROUNDS = 200
NOISE = [b"", b"\x00", b"\r\n", b",", b'"', b" ", b"-", b"0", b"9" * 30, b"\x81", b"\xff", b"\x82\x50", b"."]


def statement_amounts(path):
    return [transfer.amount for transfer in read_statement(path, TODAY).transfers]


def result_amounts(path):
    return [outcome.amount for each in read_results(path) for outcome in each.outcomes]


ZENGIN = {
    "result": (result_amounts, result((1, 11000, "0"), (2, 4321, "1"))),
    "notice": (statement_amounts, notice(("000001", "081218", 11000, "ｱ"), ("", "081221", 4321, "ｲ"))),
    "ledger": (statement_amounts, ledger(0, ("081218", 11000, "11", "ｱ"), ("081221", 4321, "11", "ｲ"))),
}


def damaged(data, chance):
    for _ in range(chance.randint(1, 3)):
        start = chance.randrange(len(data) + 1)
        noise = chance.choice([*NOISE, chance.randbytes(1), data[start // 2 : start]])
        data = data[:start] + noise + data[start + chance.choice([0, len(noise), len(noise), 1, 50]) :]
    return data


def outcomes(read, files, folder):
    """The amounts of each file, or None where it is refused in Japanese."""
    for data in files:
        try:
            yield read(saved(folder, data))
        except Refused as refusal:
            yield None if all(not p.message.isascii() for p in refusal.problems) else str(refusal)


@pytest.mark.parametrize("separator", [b"\r\n", b""], ids=["CRLF", "no separator"])
@pytest.mark.parametrize("name", ZENGIN)
def test_damage_never_changes_the_amounts_of_a_zengin_file(tmp_path, name, separator):
    (read, records), chance = ZENGIN[name], random.Random(1)
    files = [damaged(joined(records, separator), chance) for _ in range(ROUNDS)]
    assert {str(outcome) for outcome in outcomes(read, files, tmp_path)} == {"None", "[11000, 4321]"}


@pytest.mark.parametrize("name", ZENGIN)
def test_a_zengin_file_cut_anywhere_before_its_end_record_is_refused(tmp_path, name):
    read, records = ZENGIN[name]
    whole = joined(records[:-1])
    files = [whole[:length] for length in range(len(whole), -1, -3)]
    assert list(outcomes(read, files, tmp_path)) == [None] * len(files)


@pytest.mark.parametrize("kind", STATEMENTS, ids=lambda kind: kind.name)
def test_a_damaged_csv_is_read_or_refused(tmp_path, kind):
    chance = random.Random(2)
    files = [damaged(downloaded(STATEMENTS[kind]), chance) for _ in range(ROUNDS)]
    found = list(outcomes(statement_amounts, files, tmp_path))
    assert None in found
    assert all(amount > 0 for amounts in filter(None, found) for amount in amounts)
