import struct
from datetime import date, time

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from kenshin.base.problems import Refused
from kenshin.formats.tables import limits
from kenshin.formats.tables.reader import column_letters, parse_sheets, read_sheets
from kenshin.formats.tables.sheets import Merge
from tests.formats.tables.damage import damaged
from tests.formats.tables.workbooks import unzipped, xls, xlsx, zipped

ROWS = (("氏名", "金額", "番号"), ("髙橋 一郎", "1,234,567", "001"), ("ﾔﾏﾀﾞ①", "5", "101"))
SHEET = "xl/worksheets/sheet1.xml"


def rows_of(data):
    (sheet,) = parse_sheets(data, "t")
    return sheet.rows


def refusal(data):
    with pytest.raises(Refused) as caught:
        parse_sheets(data, "t")
    return str(caught.value)


@pytest.mark.parametrize("encoding", ["cp932", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize(("separator", "line_end"), [(",", "\r\n"), ("\t", "\n"), (";", "\r")])
def test_text_reads_the_same_however_it_was_saved(encoding, separator, line_end):
    lines = (separator.join(f'"{cell}"' if separator in cell else cell for cell in row) for row in ROWS)
    assert rows_of(line_end.join(lines).encode(encoding)) == ROWS


def test_a_comma_in_the_title_does_not_decide_the_separator():
    assert rows_of("一覧, 11月\n室\t額\n101\t1,000\n".encode())[2] == ("101", "1,000")


def test_a_line_break_in_a_cell_keeps_the_row_numbers_of_a_spreadsheet():
    assert rows_of(b'a,b\n"x\ny",="007"\n\n1,2\x1a') == (("a", "b"), ("x\ny", "007"), (), ("1", "2"))


def test_an_open_quote_is_refused_rather_than_swallowing_the_rows_after_it():
    assert refusal(b'a,b\n1,2\n3,"x\n5,6\n').startswith("3")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp932"])
def test_a_broken_character_is_placed(encoding):
    assert refusal("氏名,金額\r\n山田,1\r\n".encode(encoding) + b"\x81,2").startswith("3")


@pytest.mark.parametrize("save", [xlsx, xls])
def test_excel_cells_arrive_as_text_in_their_places(save):
    values = [101, 0.1 + 0.2, 79478.1 - 79159.8, -1.23, 0.00001, 3e20, True, "007"]
    moments = [date(2026, 11, 5), (46331.39583331, "yyyy/m/d h:mm"), time(0, 30)]
    assert rows_of(save(一覧=[[], [None, *values, *moments]]))[1] == (
        *("", "101", "0.3", "318.3", "-1.23", "0.00001", "3.00E+20", "TRUE", "007"),
        *("2026-11-05", "2026-11-05 09:30", "00:30"),
    )


def test_percent_and_error_cells_of_xlsx_read_as_they_show():
    row = [(0.05, "0%"), (1, "0%"), (0.005, "0.0%"), (5, '0"%"'), ("5%", "0%"), "#N/A", "end"]
    assert rows_of(xlsx(一覧=[row])) == (("5%", "100%", "0.5%", "5", "5%", "#ERROR!", "end"),)


def test_content_decides_the_format_and_empty_and_hidden_sheets_are_left_out(tmp_path):
    path = tmp_path / "named.csv"
    path.write_bytes(xlsx(空=[], 一覧=ROWS, 裏=ROWS, hidden=["裏"]))
    assert [(sheet.name, sheet.rows) for sheet in read_sheets(path)] == [("一覧", ROWS)]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "空です"),
        (b" ,,\r\n", "空です"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x00\x00\x01", "表として読めない"),
        (b"<html><table><tr><td>1</td></tr></table>", "表として読めない"),
        (zipped({"a.txt": "a"}), "表として読めない"),
        (xlsx(a=ROWS)[:900], "壊れている"),
        (xls(a=ROWS)[:900], "壊れている"),
    ],
    ids=["empty", "blank", "picture", "html", "zip", "cut xlsx", "cut xls"],
)
def test_what_is_no_table_is_refused_with_its_name(tmp_path, data, cause):
    (path := tmp_path / "入金.xlsx").write_bytes(data)
    with pytest.raises(Refused, match=f"入金.xlsx: .*{cause}"):
        read_sheets(path)


@pytest.mark.parametrize(
    ("limit", "value", "save", "cause"),
    [
        ("FILE_MB", 0, None, "MB"),
        ("ROWS", 2, None, "大きすぎ"),
        ("COLUMNS", 2, None, "大きすぎ"),
        ("CELLS", 5, None, "大きすぎ"),
        ("UNPACKED_MB", 0, xlsx, "展開後"),
        ("CELLS", 5, xls, "大きすぎ"),
        ("WORKBOOK_SECONDS", 0, xlsx, "時間がかかり"),
    ],
)
def test_limits(tmp_path, monkeypatch, limit, value, save, cause):
    (path := tmp_path / "t").write_bytes(save(a=ROWS) if save else b"a,b,c\n" * 3)
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(Refused, match=cause):
        read_sheets(path)


def test_a_stray_cell_in_the_far_corner_is_refused_but_a_declared_extent_is_not():
    parts = unzipped(xlsx(a=ROWS))
    parts[SHEET] = parts[SHEET].replace(b"A1:C3", b"A1:XFD1048576")
    assert rows_of(zipped(parts)) == ROWS
    parts[SHEET] = parts[SHEET].replace(b'r="C3"', b'r="XFD1048576"')
    assert "大きすぎ" in refusal(zipped(parts))


def test_an_xls_that_declares_billions_of_rows_does_not_take_the_program_down():
    data = xls(a=ROWS)
    dimensions = struct.pack("<2H2L2H", 0x200, 14, 0, 3, 0, 3)
    assert dimensions in data
    huge = data.replace(dimensions, struct.pack("<2H2L2H", 0x200, 14, 0, 0xFFFFFFFF, 0, 0xFF))
    assert outcome(huge) in ("refused", ROWS)


def test_column_letters():
    assert [column_letters(n) for n in (0, 25, 26, 701, 702)] == ["A", "Z", "AA", "ZZ", "AAA"]


def outcome(data):
    try:
        return parse_sheets(data, "t")[0].rows
    except Refused:
        return "refused"


def assert_text_or_message(data):
    result = outcome(data)
    assert result == "refused" or all(isinstance(cell, str) for row in result for cell in row)


@settings(max_examples=200)
@given(st.sampled_from(["cp932", "utf-8-sig", "utf-16"]), st.data())
def test_damaged_text_gets_a_message(encoding, data):
    assert_text_or_message(data.draw(damaged('氏名,金額\r\n髙橋,"1,234"\r\n'.encode(encoding))))


@settings(max_examples=15)
@given(damaged(xls(a=ROWS)) | damaged(xlsx(a=ROWS)))
def test_damaged_workbooks_get_a_message(data):
    assert_text_or_message(data)


PARTS = unzipped(xlsx(a=[*ROWS, [(0.05, "0%"), "#N/A", date(2026, 1, 1)]]))


@settings(max_examples=15)
@given(
    st.sampled_from(sorted(name for name in PARTS if name.startswith("xl/") and "theme" not in name)),
    st.data(),
)
def test_damage_inside_an_xlsx_gets_a_message(name, data):
    assert_text_or_message(zipped(PARTS | {name: data.draw(damaged(PARTS[name]))}))


def test_a_workbook_tells_what_is_merged_and_what_is_hidden(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "表.xlsx") as book:
        sheet = book.add_worksheet("検針")
        sheet.write_row(0, 0, ["号室", "旧", "乗率"])
        sheet.write_column(1, 0, [101, 102, 103])
        sheet.merge_range(1, 2, 2, 2, "10")
        sheet.set_row(3, options={"hidden": True})
        sheet.set_column(1, 1, options={"hidden": True})
        book.add_worksheet("控え").hide()
    shown, hidden = read_sheets(tmp_path / "表.xlsx", with_hidden=True)
    assert (shown.merged, shown.hidden_rows, shown.hidden_columns) == ((Merge(1, 2, 2, 2),), {3}, {1})
    assert (hidden.name, hidden.is_hidden) == ("控え", True)
