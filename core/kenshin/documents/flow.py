"""A paper that is filled from top to bottom and runs on to further pages."""

from collections.abc import Callable, Hashable, Sequence

from kenshin.documents.pdf import THICK, THIN, Align, Pdf, PdfPage
from kenshin.documents.typeset import POINT, line_height, wrap

MARGIN = 15.0
BODY = 8.5
SMALL = 7.0

_TOP = 22.0
_FOOT = 16.0
_HEADING = 6.0
_STRETCHES_KEPT = 16_384


class Flow:
    def __init__(self, pdf: Pdf, running_head: str) -> None:
        """`running_head` names the paper on each page after the first."""
        self._pdf = pdf
        self._running_head = running_head
        self.page = PdfPage(pdf)
        self._pages = [self.page]
        self.width = pdf.width - 2 * MARGIN
        self.right = pdf.width - MARGIN
        self.y = MARGIN

    @property
    def room(self) -> float:
        """The height that is left on this page."""
        return self._pdf.height - _FOOT - self.y

    @property
    def length(self) -> int:
        """In pages, so far."""
        return len(self._pages)

    def turn_page(self) -> None:
        self.page = PdfPage(self._pdf)
        self._pages.append(self.page)
        self.page.text(MARGIN, _TOP - 8, self._running_head, BODY, room=self.width)
        self.page.rule(MARGIN, _TOP - 5, self.width, weight=THIN)
        self.y = _TOP

    def keep(self, height: float) -> None:
        """Turn the page unless `height` still fits on it."""
        if height > self.room and self.y > _TOP:
            self.turn_page()

    def as_before(self, what: Hashable, draw: Callable[[], None]) -> None:
        """`draw` text and rules, or copy them from a page that had `what` at this height.

        `what` holds all that they depend on.
        """
        page, drawn, key = self.page, self._pdf.drawn, (what, self.y)
        if known := drawn.get(key):
            operators, self.y = known
            page.operators.append(operators)
            drawn.move_to_end(key)
            return
        start = len(page.operators)
        draw()
        if len(drawn) >= _STRETCHES_KEPT:
            drawn.popitem(last=False)
        if self.page is page:
            drawn[key] = "\n".join(page.operators[start:]), self.y

    def title(self, text: str, subtitle: str = "") -> None:
        self.y = self.page.block(MARGIN, self.y, self.width, 16, text, 16, bold=True) + 1
        self.paragraph(subtitle, 9.5)
        self.y += 3

    def heading(self, text: str, keep: float = 12) -> None:
        """A heading that stays on one page with the `keep` millimetres that follow it."""
        self.keep(_HEADING + keep)
        self.page.text(MARGIN, self.y + _HEADING / 2, text, 9.5, bold=True, room=self.width)
        self.y += _HEADING

    def paragraph(self, text: str, size: float = BODY, bold: bool = False, spacing: float = 1.5) -> None:
        step = size * POINT * spacing
        for line in wrap(text, self.width, size, bold):
            self.keep(step)
            self.page.text(MARGIN, self.y + step / 2, line, size, bold, room=self.width)
            self.y += step

    def figures(self, figures: Sequence[tuple[str, str]], height: float = 19) -> None:
        """What the reader must not miss, large and side by side, each under its label."""
        self.keep(height)
        page, width, band = self.page, self.width / len(figures), line_height(9) + 1.7
        page.shade(MARGIN, self.y, self.width, band)
        for place, (label, figure) in enumerate(figures):
            left = MARGIN + place * width
            middle = left + width / 2
            page.text(middle, self.y + band / 2, label, 9, True, Align.CENTRE, width - 4)
            page.text(middle, self.y + (band + height) / 2, figure, 20, True, Align.CENTRE, width - 8)
            page.frame(left, self.y, width, height, THICK)
        self.y += height

    def finish(self, footer: str = "") -> None:
        """Number the pages and hand them to the PDF."""
        y = self._pdf.height - _FOOT + 5
        for number, page in enumerate(self._pages, 1):
            page.text(MARGIN, y, footer, SMALL, room=self.width - 45)
            more = "次のページに続きます　" if number < len(self._pages) else ""
            page.text(self.right, y, f"{more}{number} / {len(self._pages)}", SMALL, align=Align.RIGHT)
        self._pdf.add(self._pages)
