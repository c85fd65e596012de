"""The letter that explains a correction, and the 適格返還請求書 of a large reduction."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from kenshin.base.japanese import long_date, long_month, number, yen
from kenshin.base.money import total_yen
from kenshin.base.progress import Progress, unwatched, watched
from kenshin.documents.envelope import Envelope
from kenshin.documents.flow import Flow
from kenshin.documents.letter import enquiries, start_letter
from kenshin.documents.pdf import Align, Pdf, writing
from kenshin.documents.tables import PrintedColumn, PrintedTable, facts
from kenshin.receivables.apology import Apology, CorrectedMonth, reductions, returned
from kenshin.receivables.differences import Remedy
from kenshin.receivables.invoice import invoice_label
from kenshin.records.corrections import Decision

_LETTER, _RETURN = "ご請求の訂正とお詫び", "適格返還請求書"
_SIZE = 9
_PADDING = 2
_MONTH_COLUMNS = (
    PrintedColumn("ご請求月", 26, size=_SIZE),
    PrintedColumn("内容", 27, size=_SIZE),
    PrintedColumn("ご使用量", 33, Align.RIGHT, _SIZE),
    PrintedColumn("訂正前", 22, Align.RIGHT, _SIZE),
    PrintedColumn("訂正後", 22, Align.RIGHT, _SIZE),
    PrintedColumn("差額", 22, Align.RIGHT, _SIZE),
    PrintedColumn("差額の扱い", 28, Align.CENTRE, _SIZE),
)
_RETURN_COLUMNS = (
    PrintedColumn("もとの取引年月日（ご使用期間）", 66, size=_SIZE),
    PrintedColumn("取引の内容", 49, size=_SIZE),
    PrintedColumn("請求書番号", 22, size=_SIZE),
    PrintedColumn("税率", 15, Align.RIGHT, _SIZE),
    PrintedColumn("返還額（税込）", 28, Align.RIGHT, _SIZE),
)
_RATE_COLUMNS = (
    PrintedColumn("税率", 80, size=_SIZE),
    PrintedColumn("返還額（税込）", 50, Align.RIGHT, _SIZE),
    PrintedColumn("うち消費税額", 50, Align.RIGHT, _SIZE),
)


def write_apologies(
    path: Path,
    decisions: Sequence[Decision],
    wording: str,
    envelope: Envelope,
    progress: Progress = unwatched,
    pictures: Mapping[int, bytes] | None = None,
) -> None:
    """A customer's letter and return invoice are one paper, for one envelope."""
    with writing(path, _LETTER, pictures=pictures) as pdf:
        for decision in watched(decisions, progress):
            paper = decision.paper
            with pdf.together():
                if paper.is_correction:
                    _letter(pdf, paper, wording, envelope)
                if paper.needs_return_invoice:
                    _return_invoice(pdf, decision, envelope)


def _letter(pdf: Pdf, paper: Apology, wording: str, envelope: Envelope) -> None:
    references = (("発行日", long_date(paper.issued_on, paper.era)),)
    flow = start_letter(pdf, envelope, paper.issuer, paper.recipient, _LETTER, references)
    flow.y += 4
    flow.paragraph(wording, 10.5, spacing=1.7)
    flow.y += 4
    facts(flow, (("ご使用場所", paper.place), ("訂正の理由", paper.reason)), size=_SIZE, padding=_PADDING)
    flow.y += 4
    flow.heading("訂正の内容（税込）", keep=20)
    table = PrintedTable(flow, _MONTH_COLUMNS, padding=_PADDING)
    for row in paper.months:
        amounts = (yen(row.billed), yen(row.billed + row.difference), _signed(row.difference))
        table.row(f"{long_month(row.month, paper.era)}分", row.subject, _usage(row), *amounts, _remedy(row))
    billed, difference = (
        total_yen(r.billed for r in paper.months),
        total_yen(r.difference for r in paper.months),
    )
    table.total("合計", "", "", yen(billed), yen(billed + difference), _signed(difference), "")
    flow.y += 4
    flow.heading("差額のお取り扱い", keep=20)
    for sentence in _what_follows(paper):
        flow.paragraph(f"・{sentence}", 10, spacing=1.7)
    flow.finish(enquiries(paper.issuer))


def _signed(amount: int) -> str:
    return f"+{yen(amount)}" if amount > 0 else yen(amount)


def _usage(row: CorrectedMonth) -> str:
    if row.old_usage is None:
        return ""
    new = "" if row.new_usage == row.old_usage else f" → {number(row.new_usage or 0)}"
    return f"{number(row.old_usage)}{new}{row.unit}"


def _remedy(row: CorrectedMonth) -> str:
    if row.deferred:
        return "次回のご使用量"
    if row.remedy is Remedy.LEAVE:
        return "ご請求しません" if row.difference > 0 else "据え置き"
    if row.remedy is Remedy.CARRY:
        return "次の請求書"
    return "請求書の取消" if row.old_usage is not None and row.new_usage is None else "修正請求書"


def _what_follows(paper: Apology) -> Iterator[str]:
    if any(row.remedy is Remedy.REISSUE for row in paper.months):
        if (amount := paper.total(Remedy.REISSUE)) > 0:
            yield f"不足分の {yen(amount)}は、修正請求書に記載の期限までにお支払いをお願いいたします。"
        elif amount < 0:
            yield f"もとの請求書を取り消し、ご請求額を {yen(-amount)}減額いたしました。"
        else:
            yield "請求書を差し替えますが、ご請求額の合計は変わりません。"
    if amount := paper.total(Remedy.CARRY):
        where = "別にお届けする請求書" if paper.invoiced_apart else "次回のご請求"
        how = f"に {yen(amount)}を加えさせて" if amount > 0 else f"で {yen(-amount)}を差し引かせて"
        yield f"{where}{how}いただきます。"
    left = [row.difference for row in paper.months if row.remedy is Remedy.LEAVE]
    if forgiven := sum(amount for amount in left if amount > 0):
        yield f"少なくご請求していた {yen(forgiven)}は、ご請求いたしません。"
    if kept := sum(amount for amount in left if amount < 0):
        yield f"差額のうち {yen(-kept)}は、もとのご請求のまま据え置かせていただきます。"
    if any(row.deferred for row in paper.months):
        yield "ご使用量の差は、次回のご使用量で調整いたします。二重にご請求することはありません。"
    if paper.balance < 0:
        yield f"お預かりしている {yen(-paper.balance)}は、今後のご請求に充てるか、ご返金いたします。"


def _return_invoice(pdf: Pdf, decision: Decision, envelope: Envelope) -> None:
    paper = decision.paper
    references = (
        ("番号", f"R{invoice_label(decision.id)}"),
        ("返還の年月日", long_date(paper.issued_on, paper.era)),
    )
    flow = start_letter(pdf, envelope, paper.issuer, paper.recipient, _RETURN, references)
    flow.y += 4
    flow.paragraph(
        "次のとおり、ご請求額を減額いたしました。消費税の申告をされる場合は、この書面を保存してください。",
        9.5,
    )
    flow.y += 3
    amount, tax = (
        total_yen(t.amount for t in returned(paper.months)),
        total_yen(t.tax for t in returned(paper.months)),
    )
    flow.figures((("返還額（税込）", yen(amount)), ("うち消費税額", yen(tax))))
    flow.y += 4
    _reductions(flow, paper)
    flow.y += 4
    flow.heading("税率ごとの合計", keep=20)
    table = PrintedTable(flow, _RATE_COLUMNS, padding=_PADDING)
    for total in returned(paper.months):
        table.row(f"{number(total.percent)}%対象", yen(total.amount), yen(total.tax))
    flow.y += 4
    facts(flow, (("ご使用場所", paper.place),), size=_SIZE, padding=_PADDING)
    if any(row.remedy for row in reductions(paper.months)):
        flow.y += 3
        flow.paragraph("※同じ減額が修正請求書や次の請求書に載っている場合は、重ねて計上しないでください。", 8)
    flow.finish(enquiries(paper.issuer))


def _reductions(flow: Flow, paper: Apology) -> None:
    flow.heading("返還の内容", keep=20)
    table = PrintedTable(flow, _RETURN_COLUMNS, padding=_PADDING)
    for row in reductions(paper.months):
        days = "～".join(dict.fromkeys(long_date(d, paper.era) for d in (row.sold.start, row.sold.last_day)))
        what = f"{long_month(row.month, paper.era)}分 {row.subject}の{'訂正' if row.remedy else '値引き'}"
        for part in row.changes:
            if part.percent is not None and part.amount:
                table.row(
                    days, what, invoice_label(row.invoice), f"{number(part.percent)}%", yen(-part.amount)
                )
