from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kenshin.base.problems import Refused
from kenshin.formats.tables.reader import parse_sheets, read_sheets
from kenshin.formats.tables.writer import OutputTable, csv_text, write_tables
from tests.formats.tables.workbooks import unzipped

HEADERS = ("番号", "氏名", "残高", "単価", "期日", "備考")
TABLE = OutputTable("残高", HEADERS, [("001", "=1+1", -500, Decimal("-1.25"), date(2026, 12, 28), None)])


def test_csv_guards_text_and_leaves_numbers():
    assert csv_text(TABLE) == "番号,氏名,残高,単価,期日,備考\n001,'=1+1,-500,-1.25,2026-12-28,\n"


def test_a_csv_file_has_the_mark_and_line_ends_that_excel_expects(tmp_path):
    write_tables(path := tmp_path / "a.csv", [TABLE])
    assert path.read_bytes() == csv_text(TABLE).replace("\n", "\r\n").encode("utf-8-sig")


def test_xlsx_holds_text_numbers_and_dates_and_no_formula(tmp_path):
    write_tables(path := tmp_path / "a.XLSX", [TABLE])
    assert read_sheets(path)[0].rows == (HEADERS, ("001", "=1+1", "-500", "-1.25", "2026-12-28", ""))
    xml = unzipped(path.read_bytes())["xl/worksheets/sheet1.xml"].decode("utf-8")
    assert "<f>" not in xml
    assert "<v>-500</v>" in xml
    assert 'state="frozen"' in xml


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx"])
def test_awkward_text_comes_back_as_typed(tmp_path, name):
    texts = ("+81", "-", "@a", "'=a", '="1"', "{=A1}", '𠮷田, "R&D"', "a\nb", "<r>&</r>", "http://a.example")
    write_tables(path := tmp_path / name, [OutputTable("表", texts, iter([texts]))])
    assert read_sheets(path)[0].rows == (texts, texts)


@given(st.text("=+-@'\"＝,;\t\r\na1", min_size=1, max_size=6))
def test_any_text_survives_csv(text):
    written = csv_text(OutputTable("", ("a", "b", "c"), [("x", text, "y")]))
    assert parse_sheets(written.encode("utf-8"), "")[0].rows[1] == ("x", text, "y")


def test_several_tables(tmp_path):
    tables = [OutputTable(name, ["a"], [[1]]) for name in ("10/11月", "10:11月", "長" * 40)]
    write_tables(path := tmp_path / "a.xlsx", tables)
    assert [sheet.name for sheet in read_sheets(path)] == ["10_11月", "10_11月 (2)", "長" * 31]
    write_tables(path := tmp_path / "a.csv", tables[:2])
    assert path.read_text(encoding="utf-8-sig") == "10/11月\na\n1\n\n10:11月\na\n1\n"


def test_too_many_rows_leave_the_old_file(tmp_path):
    (path := tmp_path / "a.xlsx").write_bytes(b"old")
    with pytest.raises(Refused, match="CSV"):
        write_tables(path, [OutputTable("表", ["a"], [[1]] * 1_048_576)])
    assert path.read_bytes() == b"old"


def test_a_missing_folder_is_explained(tmp_path):
    with pytest.raises(Refused, match="missing"):
        write_tables(tmp_path / "missing" / "a.xlsx", [TABLE])
