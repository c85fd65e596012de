"""請求書. With a registered issuer it is a 適格請求書."""

from collections.abc import Container, Iterable, Mapping
from functools import cache
from pathlib import Path

from kenshin.base.japanese import long_date, long_month, number, yen
from kenshin.base.periods import Month
from kenshin.base.progress import Progress, unwatched
from kenshin.documents.amendment import amended_figures, draw_amendment
from kenshin.documents.chart import Bar, draw_bars
from kenshin.documents.envelope import Envelope
from kenshin.documents.flow import BODY, MARGIN, Flow
from kenshin.documents.invoice_charges import DENSITIES, FIRST_LAYOUT, GAP, Density, draw_charges
from kenshin.documents.letter import enquiries, start_letter, transfer_account
from kenshin.documents.pdf import Align, Pdf, writing
from kenshin.documents.tables import PrintedColumn, PrintedTable, facts
from kenshin.rating.bill import LineKind
from kenshin.receivables.invoice import DRAFT, Invoice, invoice_label
from kenshin.receivables.parties import PaymentMethod
from kenshin.terms.commodities import Commodity, charges_name

_TITLE = "請求書"
_LINES_AT_EASE = 16
"""With more, the usual density is not worth a try."""
_OTHER_KINDS = (LineKind.EXTRA, LineKind.GAS, LineKind.PENALTY)
_ACCOUNT_WIDTH = 72
_CHART_HEIGHT = 25

_ACCOUNT_COLUMNS = (PrintedColumn("", _ACCOUNT_WIDTH - 27), PrintedColumn("", 27, Align.RIGHT))


def write_invoices(
    path: Path,
    invoices: Iterable[Invoice],
    count: int,
    envelope: Envelope,
    progress: Progress = unwatched,
    cancelled: Container[int] = (),
    pictures: Mapping[int, bytes] | None = None,
) -> None:
    """`count` is how many `invoices` will yield. Those with a number in `cancelled` are marked 取消済."""
    step = max(1, count // 100)
    with writing(path, _TITLE, pictures=pictures) as pdf:
        for done, invoice in enumerate(invoices):
            if done % step == 0:
                progress(done, count)
            _fitted(pdf, invoice, envelope, invoice.number in cancelled).finish(enquiries(invoice.issuer))


def subject_of(invoice: Invoice) -> str:
    """What it bills, such as 電気・水道料金, with 等 for parking and the like. Empty for only interest."""
    if invoice.layout == FIRST_LAYOUT:
        return Commodity.ELECTRICITY.charge_name
    named = [
        *(bill.commodity for bill in invoice.bills),
        *(ln.commodity for ln in invoice.lines if ln.commodity),
    ]
    others = any(ln.kind in _OTHER_KINDS and ln.amount > 0 and not ln.commodity for ln in invoice.lines)
    return charges_name(named) + ("等" if others else "") if named else ""


def _fitted(pdf: Pdf, invoice: Invoice, envelope: Envelope, cancelled: bool) -> Flow:
    """The lines close up if that saves a second page."""
    crowded = sum(len(bill.lines) for bill in invoice.bills) + len(invoice.lines) > _LINES_AT_EASE
    for density in DENSITIES[crowded:]:
        if (flow := _draw(pdf, invoice, envelope, cancelled, density)).length == 1:
            return flow
    return _draw(pdf, invoice, envelope, cancelled, DENSITIES[0])


def _draw(pdf: Pdf, invoice: Invoice, envelope: Envelope, cancelled: bool, density: Density) -> Flow:
    draft = invoice.number == DRAFT
    references = (
        ("請求書番号", "未発行" if draft else invoice_label(invoice.number)),
        ("発行日", long_date(invoice.issued_on, invoice.era)),
    )
    title = subject_of(invoice) + _TITLE + ("" if invoice.replaces is None else "（修正）")
    stamp = "下書き" if draft else "取消済" if cancelled else ""
    flow = start_letter(pdf, envelope, invoice.issuer, invoice.recipient, title, references, stamp)
    _summary(flow, invoice, cancelled)
    draw_charges(flow, invoice, density)
    _account_and_chart(flow, invoice)
    _payment(flow, invoice)
    return flow


def _summary(flow: Flow, invoice: Invoice, cancelled: bool) -> None:
    month = f"{long_month(invoice.month, invoice.era)}分"
    if cancelled:
        flow.paragraph("この請求書は取り消しました。この請求書でのお支払いは不要です。", 9.5, bold=True)
    else:
        subject = subject_of(invoice)
        if not invoice.bills:
            subject = f"{subject}に関する精算額など" if subject else "精算額など"
        flow.paragraph(f"いつもありがとうございます。{month}の{subject}を、次のとおりご請求いたします。", 9.5)
    if invoice.replaces is not None:
        reason = invoice.reason and f"\n修正の理由：{invoice.reason}"
        replaced = invoice_label(invoice.replaces)
        flow.paragraph(f"請求書番号 {replaced} の請求書を取り消し、この請求書に差し替えます。{reason}")
    flow.y += 2
    final = "（最終）" if invoice.bills and all(bill.final for bill in invoice.bills) else ""
    payable = invoice.total > 0 and invoice.total_owed > 0
    due = long_date(invoice.due, invoice.era) if payable else "お支払い不要"
    figures = [("お支払期限", due), *_owed(invoice, cancelled)]
    if invoice.amendment and not cancelled:
        figures = amended_figures(invoice, invoice.amendment)
    flow.figures(((f"{month}{final} ご請求金額（税込）", yen(invoice.total)), *figures))
    flow.y += 1
    if invoice.issuer.registration:
        flow.paragraph(_tax_totals(invoice))
    if invoice.amendment:
        draw_amendment(flow, invoice, invoice.amendment)


def _owed(invoice: Invoice, cancelled: bool) -> list[tuple[str, str]]:
    """Beside the amount, where an earlier balance makes it another figure."""
    carried = invoice.standing.carried
    if not carried or cancelled or invoice.layout == FIRST_LAYOUT:
        return []
    if invoice.total_owed < 0:
        return [("お預かりしている金額", yen(-invoice.total_owed))]
    return [
        (
            "繰越額を含むお支払い残高" if carried > 0 else "前受金を充てた後のお支払い額",
            yen(invoice.total_owed),
        )
    ]


def _tax_totals(invoice: Invoice) -> str:
    totals = [
        f"{number(total.percent)}%対象（税込） {yen(total.amount)}　うち消費税 {yen(total.tax)}"
        for total in invoice.taxes
    ]
    if invoice.untaxed:
        totals.append(f"消費税対象外 {yen(invoice.untaxed)}")
    return "　／　".join(totals)


def _account_and_chart(flow: Flow, invoice: Invoice) -> None:
    flow.y += GAP
    flow.heading("お支払いの状況", keep=_CHART_HEIGHT + 6)
    top = flow.y
    table = PrintedTable(flow, _ACCOUNT_COLUMNS)
    for label, amount in _account_rows(invoice):
        table.row(label, yen(amount))
    if invoice.total_owed < 0:
        table.total("お預かりしている金額", yen(-invoice.total_owed))
    else:
        table.total("お支払い残高の合計", yen(invoice.total_owed))
    if history := invoice.history:
        left = MARGIN + _ACCOUNT_WIDTH + 8
        charted = invoice.bills[0].commodity if invoice.bills else Commodity.ELECTRICITY
        which = f"{charted.words.name}の" if any(b.commodity is not charted for b in invoice.bills) else ""
        flow.page.text(left, top - 3, f"{which}ご使用量の推移（{charted.unit}）", BODY + 1, bold=True)
        labels = _chart_labels(invoice.month).items()
        bars = [Bar(label, history.get(month), month == invoice.month) for month, label in labels]
        draw_bars(flow.page, left, top, flow.right - left, _CHART_HEIGHT, bars)
        flow.y = max(flow.y, top + _CHART_HEIGHT)


@cache
def _chart_labels(last: Month) -> dict[Month, str]:
    year_ago, *since = last.plus(-12).through(last)
    return {year_ago: f"前年{year_ago.number}月"} | {month: f"{month.number}月" for month in since}


def _account_rows(invoice: Invoice) -> list[tuple[str, int]]:
    standing = invoice.standing
    if amendment := invoice.amendment:
        others = invoice.total_owed - amendment.unpaid
        return [
            ("この請求書のお支払い残額", amendment.unpaid),
            ("前受金" if others < 0 else "ほかのご請求の残額", others),
        ]
    return [
        ("前回までの残高", standing.previous),
        ("ご入金額", standing.received),
        *([("返金・取消などの調整額", standing.adjusted)] if standing.adjusted else []),
        ("繰越額（前受金）" if standing.carried < 0 else "繰越額", standing.carried),
        ("今回のご請求金額", invoice.total),
    ]


def _payment(flow: Flow, invoice: Invoice) -> None:
    flow.y += GAP + 1
    next_reading = long_date(invoice.next_reading, invoice.era) if invoice.next_reading else ""
    pairs = _how_to_pay(invoice)
    facts(flow, [*pairs, ("次回の検針予定日", next_reading), ("お知らせ", invoice.remarks)])


def _how_to_pay(invoice: Invoice) -> list[tuple[str, str]]:
    label, carried = "お支払い方法", invoice.standing.carried
    if invoice.total_owed < 0:
        advice = "お預かりしている金額は、今後のご請求に充てるか、ご返金いたします。"
        return [(label, f"今回のお支払いはありません。{advice}")]
    if invoice.total_owed == 0:
        return [(label, "今回のお支払いはありません。")]
    if invoice.amendment and not invoice.amendment.unpaid:
        return [
            (label, f"この請求書のお支払いはありません。ほかのご請求の残りは {yen(invoice.total_owed)}です。")
        ]
    if invoice.total <= 0:
        advice = f"今回分のお支払いはありません。前回までのご請求の残りは {yen(invoice.total_owed)}です。"
        return [(label, advice)]
    if invoice.method is PaymentMethod.DEBIT:
        pairs = [(label, "口座振替　ご指定の口座から振り替えます。"), ("振替口座", invoice.debit_account)]
    elif invoice.method is PaymentMethod.CARD:
        pairs = [(label, "クレジットカード　ご登録のカードでお支払いいただきます。")]
    elif invoice.method is PaymentMethod.CASH:
        pairs = [(label, "現金　お支払期限までに、現金でお支払いください。")]
    else:
        account = transfer_account(invoice.issuer.account)
        how = "次の口座へお振り込みください" if account else "お支払いください"
        name = invoice.method.value if invoice.layout == FIRST_LAYOUT else invoice.method.word
        pairs = [(label, f"{name}　お支払期限までに{how}。"), ("お振込先", account)]
    if invoice.amendment:
        return pairs
    if carried < 0:
        pairs.append(("繰越額について", f"前受金を充てますので、お支払いは {yen(invoice.total_owed)}です。"))
    elif carried > 0:
        advice = "今回のご請求金額とは別です。期限前の分や、行き違いでお支払い済みの分も含みます。"
        pairs.append(("繰越額について", advice))
    return pairs
