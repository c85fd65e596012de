"""Pages to draw on, and the PDF file that they go into.

Positions are millimetres from a page's top left corner. Pages collect PDF operators themselves,
since most of a paper repeats from one customer to the next and an operator can be remembered.
"""

import io
import zlib
from collections import OrderedDict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from enum import Enum
from functools import cache, lru_cache, partial
from itertools import groupby
from operator import itemgetter
from pathlib import Path

from msgspec import Struct
from reportlab import rl_config
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from kenshin.base.files import replacing
from kenshin.base.i18n import _
from kenshin.base.memory import collecting_later
from kenshin.base.problems import Refused
from kenshin.documents.batch import describe_papers
from kenshin.documents.fonts import document_of, glyph, main_font
from kenshin.documents.typeset import POINT, fit, line_height, text_width

rl_config.useA85 = 0  # binary streams are smaller, and quicker to write

A4 = (210.0, 297.0)
A4_LANDSCAPE = (297.0, 210.0)

HAIRLINE, THIN, THICK = 0.1, 0.2, 0.45
PALE, GREY, DARK = 0.92, 0.68, 0.2

_MIDDLE_TO_BASELINE = 0.38
_REMEMBERED = 8192
_SUBSET, _CODE = itemgetter(0), itemgetter(1)


class Align(float, Enum):
    """Each value is the share of the spare room that falls to the left."""

    LEFT = 0.0
    CENTRE = 0.5
    RIGHT = 1.0


class _QuickDeflate:
    """A stream filter. reportlab's own packs harder, for a fifth of the time that a file takes."""

    pdfname = "FlateDecode"

    def encode(self, content: str | bytes) -> bytes:
        return zlib.compress(content.encode("utf-8") if isinstance(content, str) else content, 2)


class Pdf:
    def __init__(self, title: str, size: tuple[float, float], pictures: Mapping[int, bytes]) -> None:
        self.width, self.height, self.pictures = *size, pictures
        self._proportions: dict[int, float] = {}
        self._canvas = Canvas(
            "",
            pagesize=(self.width / POINT, self.height / POINT),
            pageCompression=0,
            invariant=1,
            initialFontName=main_font(bold=False).fontName,  # type: ignore[arg-type]
            lang="ja",
        )
        self._canvas.setTitle(title)
        self._canvas.setAuthor("")
        self._canvas.setSubject("")
        self._canvas.setCreator("Kenshin")
        self._canvas.setViewerPreference("PrintScaling", "None")  # an address must meet its window
        self._canvas.setViewerPreference("Duplex", "Simplex")  # or two customers share a sheet
        self._paper_lengths: list[int] = []
        self._document = document_of(self._canvas)
        self._document.defaultStreamFilters = [_QuickDeflate()]
        self._to_millimetres = f"{1 / POINT:.6f} 0 0 {-1 / POINT:.6f} 0 {self.height / POINT:.3f} cm"
        self._code_of = {bold: cache(partial(self._code, bold)) for bold in (False, True)}
        self._encoded = lru_cache(_REMEMBERED)(self._encode)
        self.text_operators = lru_cache(_REMEMBERED)(self._place)
        self.drawn = OrderedDict[Hashable, tuple[str, float]]()
        """Stretches of earlier pages: their operators, and the height at which they end."""

    def add(self, pages: Sequence["PdfPage"]) -> None:
        """One paper, which starts a sheet of its own."""
        self._paper_lengths.append(len(pages))
        for page in pages:
            # A form cannot be defined once something stands on the page.
            for picture in page.pictures:
                self._store_picture(picture.id)
            for picture in page.pictures:
                self._draw_picture(picture)
            self._canvas.addLiteral("\n".join([self._to_millimetres, *page.operators]))
            self._canvas.showPage()

    @contextmanager
    def together(self) -> Iterator[None]:
        """What is added within counts as one paper, for one envelope."""
        first = len(self._paper_lengths)
        yield
        self._paper_lengths[first:] = [sum(self._paper_lengths[first:])]

    def _store_picture(self, id_: int) -> None:
        """Once, however many pages show it."""
        if id_ not in self._proportions:
            image = ImageReader(io.BytesIO(self.pictures[id_]))
            across, down = image.getSize()
            self._proportions[id_] = across / down
            self._canvas.beginForm(f"picture{id_}", 0, 0, 1, 1)
            self._canvas.drawImage(image, 0, 0, 1, 1, mask="auto")
            self._canvas.endForm()

    def _draw_picture(self, placed: "_Placed") -> None:
        canvas = self._canvas
        height = min(placed.height, placed.width / self._proportions[placed.id])
        width = height * self._proportions[placed.id]
        left = placed.x + (placed.width - width) * placed.align
        canvas.saveState()
        canvas.translate(left / POINT, (self.height - placed.y - height) / POINT)
        canvas.scale(width / POINT, height / POINT)
        canvas.doForm(f"picture{placed.id}")
        canvas.restoreState()

    def to_bytes(self) -> bytes:
        if self._canvas.getPageNumber() == 1:
            raise Refused(_("There is nothing to print. Choose at least one item."))
        self._canvas.setKeywords(describe_papers(self._paper_lengths))
        return bytes(self._canvas.getpdfdata())  # type: ignore[no-untyped-call]

    def _code(self, bold: bool, character: str) -> tuple[str, str]:
        """The subset of a font that has `character` in this PDF, and its code there."""
        font, printed = glyph(character, bold)
        ((subset, code),) = font.splitString(printed, self._document)
        return font.getSubsetInternalName(subset, self._document), code.hex()

    def _encode(self, text: str, bold: bool) -> tuple[str, float]:
        """The operators that show `text`, and its width at one point."""
        shown = [
            f"{subset} 1 Tf<{''.join(map(_CODE, run))}>Tj"
            for subset, run in groupby(map(self._code_of[bold], text), _SUBSET)
        ]
        return "".join(shown), text_width(text, 1, bold)

    def _place(
        self, x: float, y: float, text: str, size: float, bold: bool, align: Align, room: float
    ) -> str:
        shown, width = self._encoded(text, bold)
        if width * size > room:
            size = room / width
        em = size * POINT
        left, baseline = x - width * size * align, y + em * _MIDDLE_TO_BASELINE
        scale = f"{em:.3f}"
        return f"BT {scale} 0 0 -{scale} {left:.2f} {baseline:.2f} Tm{shown} ET"


class _Placed(Struct, frozen=True):
    id: int
    x: float
    y: float
    width: float
    height: float
    align: Align


class PdfPage:
    def __init__(self, pdf: Pdf) -> None:
        self._text_operators = pdf.text_operators
        self.operators: list[str] = []
        self.pictures: list[_Placed] = []

    def text(
        self,
        x: float,
        y: float,
        text: str,
        size: float,
        bold: bool = False,
        align: Align = Align.LEFT,
        room: float = 180,
    ) -> None:
        """One line with its middle at height `y`. It shrinks if it is wider than `room`."""
        if text:
            self.operators.append(self._text_operators(x, y, text, size, bold, align, room))

    def block(
        self, x: float, y: float, width: float, height: float, text: str, size: float, bold: bool = False
    ) -> float:
        """Text that wraps and shrinks to stay in a box. Returns the height at which it ends."""
        lines, size = fit(text, width, height, size, bold)
        step = line_height(size)
        for line in lines:
            self.text(x, y + step / 2, line, size, bold, room=width)
            y += step
        return y

    def picture(self, id_: int, x: float, y: float, width: float, height: float, align: Align) -> None:
        """One of the PDF's pictures, as large as fits the box, and under any text."""
        self.pictures.append(_Placed(id_, x, y, width, height, align))

    def rule(self, x: float, y: float, right: float, down: float = 0, weight: float = HAIRLINE) -> None:
        self.operators.append(_rule(x, y, right, down, weight))

    def dotted_rule(self, x: float, y: float, right: float, down: float = 0) -> None:
        self.operators.append(f"[1 1]0 d {_rule(x, y, right, down, HAIRLINE)} []0 d")

    def frame(self, x: float, y: float, width: float, height: float, weight: float = THIN) -> None:
        self.operators.append(f"{weight} w {_rectangle(x, y, width, height)} S")

    def shade(self, x: float, y: float, width: float, height: float, lightness: float = PALE) -> None:
        self.operators.append(f"{lightness} g {_rectangle(x, y, width, height)} f 0 g")


@lru_cache(_REMEMBERED)
def _rule(x: float, y: float, right: float, down: float, weight: float) -> str:
    return f"{weight} w {x:.2f} {y:.2f} m {x + right:.2f} {y + down:.2f} l S"


@lru_cache(_REMEMBERED)
def _rectangle(x: float, y: float, width: float, height: float) -> str:
    return f"{x:.2f} {y:.2f} {width:.2f} {height:.2f} re"


@contextmanager
def writing(
    path: Path, title: str, size: tuple[float, float] = A4, pictures: Mapping[int, bytes] | None = None
) -> Iterator[Pdf]:
    """Yield a PDF that takes the place of `path` once the block has added all its pages."""
    # The file is opened first, so that a folder that cannot be written to fails before the long work.
    with replacing(path) as scratch, scratch.open("wb") as file, collecting_later():
        pdf = Pdf(title, size, pictures or {})
        yield pdf
        file.write(pdf.to_bytes())
