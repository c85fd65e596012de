import pytest
from pypdf import PdfReader

from kenshin.base.problems import Refused
from kenshin.documents.labels import write_labels
from tests.documents.reading import Box, boxes_on, pages_of
from tests.documents.samples import RECIPIENT, WORDY_RECIPIENT


def test_a_used_sheet_is_finished_first(path):
    write_labels(path, [RECIPIENT] * 15, start=11)
    assert [page.count("見本 太郎 様") for page in pages_of(path)] == [2, 12, 1]


def test_a_long_address_stays_on_its_label(path):
    write_labels(path, [WORDY_RECIPIENT], start=4)
    second_row_right = Box(105, 63.5, 191.4, 105.8)
    assert {second_row_right.holds(box) for box in boxes_on(PdfReader(path).pages[0])} == {True}


@pytest.mark.parametrize("start", [0, 13])
def test_a_start_beyond_the_sheet_is_refused(path, start):
    with pytest.raises(Refused):
        write_labels(path, [RECIPIENT], start)
