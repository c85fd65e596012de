"""What a 修正 invoice adds: the old amount, the new one, what was paid, and what is left or comes back."""

from kenshin.base.japanese import long_date, yen
from kenshin.documents.flow import SMALL, Flow
from kenshin.documents.pdf import Align
from kenshin.documents.tables import PrintedColumn, PrintedTable
from kenshin.receivables.invoice import Amendment, Invoice

_WIDTH = 180


def _returned(invoice: Invoice, amendment: Amendment) -> int:
    return max(0, amendment.paid - invoice.total)


def amended_figures(invoice: Invoice, amendment: Amendment) -> list[tuple[str, str]]:
    """Beside the invoice's amount, which is not what there is to pay."""
    if returned := _returned(invoice, amendment):
        return [("お戻しする額", yen(returned)), ("お支払期限", "お支払い不要")]
    days = [long_date(payable.due, invoice.era) for payable in amendment.left]
    due = "下記のとおり" if days[1:] else days[0] if days else "お支払い不要"
    return [("お支払いいただく残額", yen(amendment.unpaid)), ("お支払期限", due)]


def draw_amendment(flow: Flow, invoice: Invoice, amendment: Amendment) -> None:
    returned = _returned(invoice, amendment)
    applied = invoice.total - amendment.paid - amendment.given_up - amendment.unpaid + returned
    cells = [
        ("修正前のご請求額", amendment.old_total),
        ("修正後のご請求額", invoice.total),
        ("お支払い済みの額", amendment.paid),
        *([("免除した額", amendment.given_up)] if amendment.given_up else []),
        *([("ほかのご請求との充当", applied)] if applied else []),
        ("お戻しする額", returned) if returned else ("お支払いいただく残額", amendment.unpaid),
    ]
    flow.y += 1
    columns = [PrintedColumn(label, _WIDTH / len(cells), Align.RIGHT) for label, _amount in cells]
    PrintedTable(flow, columns).row(*(yen(amount) for _label, amount in cells))
    if amendment.left[1:]:
        parts = "、".join(f"{long_date(p.due, invoice.era)}までに {yen(p.amount)}" for p in amendment.left)
        flow.paragraph(f"お支払期限：{parts}（増えた分には、新しい期限が付きます）", bold=True)
    elif returned:
        flow.paragraph("お戻しする額は、ほかのご請求に充てるか、ご返金いたします。", SMALL)
