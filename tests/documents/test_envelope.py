import pytest
from msgspec.structs import replace
from pypdf import PdfReader

from kenshin.base.codec import from_json, to_json
from kenshin.base.problems import Refused
from kenshin.documents.envelope import MAX_OFFSET_MM, MIN_OFFSET_MM, Envelope
from kenshin.documents.envelope_sheet import write_envelope_sheet
from kenshin.documents.invoice import write_invoices
from tests.documents.reading import Box, boxes_on, layout_faults, text_of
from tests.documents.samples import INVOICE, ISSUER, WORDY_RECIPIENT


@pytest.mark.parametrize("offset", [MIN_OFFSET_MM, 0, MAX_OFFSET_MM])
def test_the_window_shows_the_whole_address_and_nothing_else(path, offset):
    window = Box(15 + offset, 11 + offset, 104 + offset, 56 + offset)
    for recipient, lines in ((INVOICE.recipient, 4), (WORDY_RECIPIENT, 11)):
        write_invoices(path, [replace(INVOICE, recipient=recipient)], 1, Envelope(offset, offset))
        boxes = boxes_on(PdfReader(path).pages[0])
        assert [box for box in boxes if window.meets(box)] == boxes[:lines]
        assert all(map(window.holds, boxes[:lines]))
        assert layout_faults(path) == []


def test_fold_marks_can_be_left_off(path):
    def marks(envelope):
        write_envelope_sheet(path, ISSUER, envelope)
        operations = PdfReader(path).pages[0].get_contents().operations
        return [operands[1] for operands, operator in operations if operator == b"m" and operands[0] == 5]

    assert marks(Envelope()) == [99, 198]
    assert marks(Envelope(fold_marks=False)) == []


def test_the_trial_sheet_states_the_offsets(path):
    write_envelope_sheet(path, ISSUER, Envelope(3, -2))
    assert "右へ 3mm　下へ -2mm" in text_of(path)
    assert layout_faults(path) == []


def test_an_offset_that_would_spoil_the_paper_is_refused():
    with pytest.raises(Refused) as refusal:
        Envelope(down_mm=MAX_OFFSET_MM + 1)
    assert [problem.field for problem in refusal.value.problems] == ["down_mm"]


def test_an_envelope_can_be_stored():
    envelope = Envelope(3, -2, fold_marks=False)
    assert from_json(to_json(envelope), Envelope) == envelope
