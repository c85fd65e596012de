"""Address labels on the common A4 sheet of twelve: 86.4 × 42.3 mm, two across and six down."""

from collections.abc import Sequence
from pathlib import Path

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.documents.letter import draw_address
from kenshin.documents.pdf import PdfPage, writing
from kenshin.receivables.parties import Recipient

LABELS_TO_A_SHEET = 12

_ACROSS = 2
_WIDTH, _HEIGHT = 86.4, 42.3
_LEFT, _TOP = 18.6, 21.2
_INSET = 6


def write_labels(path: Path, recipients: Sequence[Recipient], start: int = 1) -> None:
    """`start` is the first unused label of the first sheet, counted from 1 along each row."""
    if not 1 <= start <= LABELS_TO_A_SHEET:
        message = _("The sheet has no such label. Enter 1 to {most}.", most=LABELS_TO_A_SHEET)
        raise Refused(Problem(message, field="start"))
    with writing(path, "宛名ラベル") as pdf:
        pages: list[PdfPage] = []
        for position, recipient in enumerate(recipients, start - 1):
            sheet, place = divmod(position, LABELS_TO_A_SHEET)
            if sheet == len(pages):
                pages.append(PdfPage(pdf))
            row, column = divmod(place, _ACROSS)
            x, y = _LEFT + column * _WIDTH, _TOP + row * _HEIGHT
            draw_address(pages[sheet], x + _INSET, y + 4.5, _WIDTH - 2 * _INSET, recipient)
        pdf.add(pages)
