"""Reading a paper back: its text, and where each string stands."""

from itertools import combinations
from typing import NamedTuple

from pypdf import PdfReader

MM = 25.4 / 72
PRINTER_MARGIN = 5


class Box(NamedTuple):
    """Millimetres from the top left corner."""

    left: float
    top: float
    right: float
    bottom: float

    def meets(self, other):
        return (
            min(self.right, other.right) - max(self.left, other.left) > 0.05
            and min(self.bottom, other.bottom) - max(self.top, other.top) > 0.05
        )

    def holds(self, other):
        return (
            self.left <= other.left <= other.right <= self.right
            and self.top <= other.top <= other.bottom <= self.bottom
        )


def pages_of(path):
    return [page.extract_text() for page in PdfReader(path).pages]


def text_of(path):
    return "\n".join(pages_of(path))


def boxes_on(page):
    """The box of each string, measured with the widths that the file itself declares."""
    fonts, boxes = page["/Resources"]["/Font"], []
    for operands, operator in page.get_contents().operations:
        if operator == b"Tm":
            em, x, baseline = (float(operands[i]) for i in (0, 4, 5))
            boxes.append(Box(x, baseline - 0.88 * em, x, baseline + 0.12 * em))
        elif operator == b"Tf":
            widths = fonts[operands[0]]["/Widths"]
        elif operator == b"Tj":
            advance = sum(widths[code] for code in operands[0].original_bytes) / 1000 * em
            boxes[-1] = boxes[-1]._replace(right=boxes[-1].right + advance)
    return boxes


def layout_faults(path):
    """Strings that a printer would clip, and pairs that print over each other."""
    faults = []
    for page in PdfReader(path).pages:
        width, height = page.mediabox.width * MM, page.mediabox.height * MM
        printable = Box(PRINTER_MARGIN, PRINTER_MARGIN, width - PRINTER_MARGIN, height - PRINTER_MARGIN)
        boxes = boxes_on(page)
        assert boxes, "a blank page"
        faults += [box for box in boxes if not printable.holds(box)]
        faults += [(one, other) for one, other in combinations(boxes, 2) if one.meets(other)]
    return faults
