"""Months of billing with their expected amounts, played through the commands."""

import csv
from pathlib import Path

import pytest

SCENARIOS = sorted((Path(__file__).parents[1] / "fixtures" / "scenarios").iterdir())


def rows(text, columns):
    """Without trailing zeros, so that 84041.70 is 84041.7."""
    cells = ([row[column] for column in columns] for row in csv.DictReader(text.splitlines()))
    return sorted([cell.rstrip("0").rstrip(".") if "." in cell else cell for cell in row] for row in cells)


@pytest.mark.parametrize("folder", SCENARIOS, ids=lambda folder: folder.name)
def test_every_amount_comes_out_to_the_yen(folder, kenshin, tmp_path, monkeypatch):
    monkeypatch.chdir(folder)
    book = tmp_path / "book.kenshin"
    for step in [*(folder / "steps.txt").read_text(encoding="utf-8").splitlines(), "check {book}"]:
        ran = kenshin(*(book if word == "{book}" else word for word in step.split()))
        assert ran.status == 0, (step, ran.err)
    expectations = list(folder.glob("expected-*.csv"))
    assert expectations
    for file in expectations:
        expected = file.read_text(encoding="utf-8")
        columns = expected.splitlines()[0].split(",")
        exported = kenshin("export", book, file.stem.removeprefix("expected-")).out
        assert rows(exported, columns) == rows(expected, columns)
