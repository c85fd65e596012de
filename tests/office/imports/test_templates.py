"""The templates, and the page that documents their columns."""

import re
from pathlib import Path

import pytest

from kenshin.base.periods import Month
from kenshin.formats.tables.reader import read_sheets
from kenshin.formats.tables.writer import OutputTable, write_tables
from kenshin.office.imports.running import IMPORTERS, Kind, import_file
from kenshin.office.imports.templates import save_template
from tests.worked import bulk_bill

PAGE = Path(__file__).parents[3] / "docs" / "tables.md"
FEBRUARY = Month("2026-02")


def test_every_column_is_documented_and_marked_if_required(book):
    sections = dict(re.findall(r"^## (\w+)\n(.*?)(?=^## |\Z)", PAGE.read_text("utf-8"), re.M | re.S))
    assert set(Kind) <= sections.keys()
    for kind, importer in IMPORTERS.items():
        first_cells = " ".join(re.findall(r"^\| ([^|]+)", sections[kind], re.M))
        documented = set(re.findall(r"(\**)`([^`]+)`", first_cells))
        assert documented == {("**" * field.required, field.header) for field in importer.fields(book)}


@pytest.mark.parametrize("kind", [Kind.BUILDINGS, Kind.CONTRACTS, Kind.PRICES])
def test_a_template_takes_its_own_examples(office, tmp_path, kind):
    office.building(建物コード="A1")
    path = tmp_path / "ひな形.xlsx"
    save_template(office.book, kind, path, None, FEBRUARY)
    table, guide = read_sheets(path)
    examples = {row[0]: row[2] for row in guide.rows}
    (headers,) = table.rows
    filled = OutputTable(table.name, headers, [[examples[header] for header in headers]])
    write_tables(path, [filled, OutputTable(guide.name, guide.rows[0], guide.rows[1:])])
    assert import_file(office.book, kind, path).changed == 1


@pytest.mark.parametrize("kind", [kind for kind in Kind if kind is not Kind.STATEMENT])
def test_every_table_has_a_template(book, tmp_path, kind):
    save_template(book, kind, tmp_path / "ひな形.csv", None, FEBRUARY)
    ((headers,),) = (sheet.rows for sheet in read_sheets(tmp_path / "ひな形.csv"))
    required = {f.header for f in IMPORTERS[kind].fields(book) if f.required} if kind in IMPORTERS else set()
    assert required < set(headers)


def test_the_readings_template_lists_rooms_and_previous_indexes(office, tmp_path):
    office.building()
    office.contract("101", 計器番号="00101")
    office.contract("102", 開始指針="20.5")
    path = tmp_path / "検針.xlsx"
    save_template(office.book, Kind.READINGS, path, "A", FEBRUARY)
    headers, first, second = read_sheets(path)[0].rows
    assert headers == ("建物コード", "部屋番号", "氏名", "計器番号", "検針日", "前回指針", "指針")
    assert first == ("A", "101", "見本 太郎", "00101", "2026-02-10", "1000", "")
    assert second[5] == "20.5"

    write_tables(path, [OutputTable("検針値", headers, [(*first[:-1], "1200"), second])])
    assert import_file(office.book, Kind.READINGS, path).changed == 1
    read, unread = office.drafts("2026-02")
    assert (read.composed.invoice.bills[0].amount, unread.ready) == (bulk_bill(200), False)
