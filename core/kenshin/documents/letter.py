"""The head of a paper that is posted: the address in the window, the title, and the issuer."""

from collections.abc import Sequence
from functools import partial

from kenshin.documents.envelope import Envelope
from kenshin.documents.flow import BODY, Flow
from kenshin.documents.pdf import A4, THICK, THIN, Align, Pdf, PdfPage
from kenshin.receivables.parties import BankAccount, Issuer, Recipient

WINDOW_WIDTH, WINDOW_HEIGHT = 90, 45

_WINDOW_LEFT, _WINDOW_TOP = 15, 11
_ASIDE = 124
"""Where the column beside the window starts."""
_STAMP_WIDTH = 19
_SEAL, _LOGO_HEIGHT = 17, 7
_YUCHO = "9900"


def window_corner(envelope: Envelope) -> tuple[int, int]:
    return _WINDOW_LEFT + envelope.right_mm, _WINDOW_TOP + envelope.down_mm


def start_letter(
    pdf: Pdf,
    envelope: Envelope,
    issuer: Issuer,
    recipient: Recipient,
    title: str,
    references: Sequence[tuple[str, str]],
    stamp: str = "",
) -> Flow:
    """A flow that goes on well below the window, so that no amount shows through it."""
    head = (title, stamp, *(f"{label} {text}" for label, text in references), addressee(recipient))
    flow = Flow(pdf, "　".join(filter(None, head)))
    page, width = flow.page, flow.right - _ASIDE
    left, top = window_corner(envelope)
    draw_address(page, left + 7, top + 5, WINDOW_WIDTH - 14, recipient)
    if envelope.fold_marks:
        _draw_fold_marks(page)

    page.text(_ASIDE, 17, title, 18, bold=True, room=width - (_STAMP_WIDTH + 2 if stamp else 0))
    if stamp:
        draw_stamp(page, flow.right - _STAMP_WIDTH, 17, stamp)
    page.rule(_ASIDE, 22.5, width, weight=THIN)
    y = 26.0
    for label, text in (*references, ("お客さま番号", recipient.number)):
        page.text(_ASIDE, y, label, BODY)
        page.text(flow.right, y, text, BODY, align=Align.RIGHT, room=width - 24)
        y += 4.2
    flow.y, width = draw_marks(pdf, page, issuer, _ASIDE, y, width)
    flow.as_before((issuer, width), partial(_draw_issuer, flow, issuer, width))
    flow.y = max(flow.y + 2, top + WINDOW_HEIGHT + 9)
    return flow


def _draw_issuer(flow: Flow, issuer: Issuer, width: float) -> None:
    flow.y = flow.page.block(_ASIDE, flow.y, width, 9, issuer.name, 10.5, bold=True) + 0.5
    flow.y = flow.page.block(_ASIDE, flow.y, width, 20, "\n".join(issuer_details(issuer)), 8)


def draw_marks(
    pdf: Pdf, page: PdfPage, issuer: Issuer, x: float, y: float, width: float
) -> tuple[float, float]:
    """The logo above the issuer's name and the seal beside it. Returns the top and width left to the name."""
    if issuer.logo and issuer.logo in pdf.pictures:
        page.picture(issuer.logo, x, y - 1, width - _SEAL - 2, _LOGO_HEIGHT, Align.LEFT)
        y += _LOGO_HEIGHT - 0.5
    if issuer.seal and issuer.seal in pdf.pictures:
        page.picture(issuer.seal, x + width - _SEAL, y - 1, _SEAL, _SEAL, Align.RIGHT)
        width -= _SEAL + 1
    return y, width


def draw_address(page: PdfPage, x: float, y: float, width: float, recipient: Recipient) -> None:
    """A postal address, at most 35 mm high."""
    y = page.block(x, y, width, 5, postal_mark(recipient.postal_code), 10)
    y = page.block(x, y, width, 9.6, recipient.address, 10)
    y = page.block(x, y, width, 7.5, recipient.building, 10)
    page.block(x, y + 2, width, 11, addressee(recipient), 13, bold=True)


def draw_stamp(page: PdfPage, x: float, middle: float, word: str) -> None:
    """A framed word that sets this copy apart, such as 下書き."""
    page.frame(x, middle - 4, _STAMP_WIDTH, 8, THICK)
    page.text(x + _STAMP_WIDTH / 2, middle, word, 13, True, Align.CENTRE, _STAMP_WIDTH - 2)


def _draw_fold_marks(page: PdfPage) -> None:
    width, height = A4
    for third in (1, 2):
        for x in (5, width - 9):
            page.rule(x, height * third / 3, 4, weight=THIN)


def addressee(recipient: Recipient) -> str:
    return f"{recipient.name} {recipient.honorific}"


def postal_mark(code: str) -> str:
    if len(code) == 7 and code.isdigit():
        code = f"{code[:3]}-{code[3:]}"
    return code and f"〒{code}"


def postal_address(postal_code: str, *lines: str) -> str:
    return " ".join(filter(None, (postal_mark(postal_code), *lines)))


def issuer_details(issuer: Issuer) -> list[str]:
    details = (
        postal_address(issuer.postal_code, issuer.address),
        issuer.phone and f"電話 {issuer.phone}",
        issuer.registration and f"登録番号 {issuer.registration}",
        issuer.retailer_number and f"小売電気事業者登録番号 {issuer.retailer_number}",
    )
    return [detail for detail in details if detail]


def enquiries(issuer: Issuer) -> str:
    return f"お問い合わせ　{issuer.name}" + (issuer.phone and f"　電話 {issuer.phone}")


def transfer_account(account: BankAccount | None) -> str:
    """The issuer's account in full, as a customer needs it at the bank."""
    if account is None:
        return ""
    if account.bank_code == _YUCHO and len(account.branch_code) == 5:
        where = (account.bank_name, f"記号 {account.branch_code}", f"番号 {account.number}")
    else:
        where = (
            account.bank_name or f"金融機関コード {account.bank_code}",
            account.branch_name or f"店番 {account.branch_code}",
            f"{account.type} {account.number}",
        )
    return "　".join(filter(None, (*where, account.holder and f"口座名義 {account.holder}")))
