"""電気料金請求書. With a registered issuer it is a 適格請求書."""

from collections.abc import Container, Iterable
from decimal import Decimal
from pathlib import Path

from kenshin.base.japanese import long_date, long_month, number, price, yen
from kenshin.base.progress import Progress, unwatched
from kenshin.documents import bill_texts
from kenshin.documents.chart import Bar, draw_bars
from kenshin.documents.envelope import Envelope
from kenshin.documents.flow import BODY, MARGIN, SMALL, Flow
from kenshin.documents.letter import enquiries, start_letter, transfer_account
from kenshin.documents.pdf import Align, Pdf, writing
from kenshin.documents.tables import PrintedColumn, PrintedTable, facts
from kenshin.rating.bill import Bill, Line
from kenshin.receivables.invoice import DRAFT, Invoice, invoice_label
from kenshin.receivables.parties import PaymentMethod

_TITLE = "電気料金請求書"
_GAP = 2.5
_ROW = 5
_ACCOUNT_WIDTH = 72
_CHART_HEIGHT = 25

_METER_COLUMNS = (
    PrintedColumn("計器番号", 72),
    PrintedColumn("前回指針", 29, Align.RIGHT),
    PrintedColumn("今回指針", 29, Align.RIGHT),
    PrintedColumn("乗率", 21, Align.RIGHT),
    PrintedColumn("使用量", 29, Align.RIGHT),
)
_LINE_COLUMNS = (
    PrintedColumn("料金の内訳", 54),
    PrintedColumn("", 66, size=6.5),
    PrintedColumn("数量", 19, Align.RIGHT),
    PrintedColumn("単価（円）", 18, Align.RIGHT),
    PrintedColumn("金額（円）", 23, Align.RIGHT),
)
_ACCOUNT_COLUMNS = (PrintedColumn("", _ACCOUNT_WIDTH - 27), PrintedColumn("", 27, Align.RIGHT))


def write_invoices(
    path: Path,
    invoices: Iterable[Invoice],
    count: int,
    envelope: Envelope,
    progress: Progress = unwatched,
    cancelled: Container[int] = (),
) -> None:
    """`count` is how many `invoices` will yield. Those with a number in `cancelled` are marked 取消済."""
    step = max(1, count // 100)
    with writing(path, _TITLE) as pdf:
        for done, invoice in enumerate(invoices):
            if done % step == 0:
                progress(done, count)
            _draw(pdf, invoice, envelope, invoice.number in cancelled)


def _draw(pdf: Pdf, invoice: Invoice, envelope: Envelope, cancelled: bool) -> None:
    draft = invoice.number == DRAFT
    references = (
        ("請求書番号", "未発行" if draft else invoice_label(invoice.number)),
        ("発行日", long_date(invoice.issued_on, invoice.era)),
    )
    title = _TITLE if invoice.replaces is None else f"{_TITLE}（修正）"
    stamp = "下書き" if draft else "取消済" if cancelled else ""
    flow = start_letter(pdf, envelope, invoice.issuer, invoice.recipient, title, references, stamp)
    _summary(flow, invoice, cancelled)
    _charges(flow, invoice)
    _account_and_chart(flow, invoice)
    _payment(flow, invoice)
    flow.finish(enquiries(invoice.issuer))


def _summary(flow: Flow, invoice: Invoice, cancelled: bool) -> None:
    month = f"{long_month(invoice.month, invoice.era)}分"
    if cancelled:
        flow.paragraph("この請求書は取り消しました。この請求書でのお支払いは不要です。", 9.5, bold=True)
    else:
        subject = "電気料金" if invoice.bills else "電気料金に関する精算額など"
        flow.paragraph(f"いつもありがとうございます。{month}の{subject}を、次のとおりご請求いたします。", 9.5)
    if invoice.replaces is not None:
        reason = invoice.reason and f"\n修正の理由：{invoice.reason}"
        replaced = invoice_label(invoice.replaces)
        flow.paragraph(f"請求書番号 {replaced} の請求書を取り消し、この請求書に差し替えます。{reason}")
    flow.y += 2
    final = "（最終）" if invoice.bills and all(bill.final for bill in invoice.bills) else ""
    payable = invoice.total > 0 and invoice.total_owed > 0
    due = long_date(invoice.due, invoice.era) if payable else "お支払い不要"
    flow.figures(((f"{month}{final} ご請求金額（税込）", yen(invoice.total)), ("お支払期限", due)))
    flow.y += 1
    if invoice.issuer.registration:
        flow.paragraph(_tax_totals(invoice))


def _tax_totals(invoice: Invoice) -> str:
    totals = [
        f"{number(total.percent)}%対象（税込） {yen(total.amount)}　うち消費税 {yen(total.tax)}"
        for total in invoice.taxes
    ]
    if invoice.untaxed:
        totals.append(f"消費税対象外 {yen(invoice.untaxed)}")
    return "　／　".join(totals)


def _charges(flow: Flow, invoice: Invoice) -> None:
    several = len(invoice.bills) > 1
    table = PrintedTable(flow, _LINE_COLUMNS)
    for place, bill in enumerate(invoice.bills, 1):
        flow.y += _GAP
        which = f"（{place}/{len(invoice.bills)}）　お客さま番号 {bill.contract}" if several else ""
        # A further bill starts a new page rather than be torn across two.
        keep = 45 + (_ROW * (len(bill.lines) + len(bill.meters) + len(bill.notes)) if place > 1 else 0)
        flow.heading(f"ご使用内容{which}{'　【最終のご請求】' if bill.final else ''}", keep)
        _usage(flow, bill, invoice.era)
        flow.y += _GAP
        table = PrintedTable(flow, _LINE_COLUMNS)
        _lines(table, bill.lines)
        if several or invoice.lines:
            table.row("小計", "", "", "", price(Decimal(bill.amount)), bold=True)
    if not invoice.bills:
        flow.y += _GAP
    elif several:
        flow.y += _GAP
        flow.heading("ご請求の合計", keep=25)
        table = PrintedTable(flow, _LINE_COLUMNS)
        for bill in invoice.bills:
            table.row(f"電気料金 {bill.contract}", bill.place, "", "", price(Decimal(bill.amount)))
    _lines(table, invoice.lines)
    table.total("ご請求金額", "", "", "", yen(invoice.total))
    if not all(line.taxable for line in invoice.all_lines()):
        flow.paragraph("＊印は消費税の対象外です。", SMALL)


def _usage(flow: Flow, bill: Bill, era: bool) -> None:
    pairs = (
        ("ご使用場所", bill.place),
        ("ご契約", bill_texts.plan_text(bill)),
        ("ご使用期間", bill_texts.period_text(bill, era)),
        ("ご使用量", bill_texts.usage_text(bill)),
        ("供給地点番号", bill.supply_point),
        ("最大需要電力", "" if bill.demand is None else f"{number(bill.demand)}kW"),
        ("力率", "" if bill.power_factor is None else f"{bill.power_factor}%"),
    )
    facts(flow, pairs, across=2, label_width=19.5, size=8)
    if bill.meters:
        flow.y += _GAP
        table = PrintedTable(flow, _METER_COLUMNS)
        for span in bill.meters:
            indexes = map(bill_texts.index_text, (span.previous, span.current))
            table.row(
                bill_texts.meter_text(span),
                *indexes,
                number(span.multiplier),
                bill_texts.amount_used(span.kwh, bill),
            )
    for note in bill.notes:
        flow.paragraph(f"※{note}", SMALL, spacing=1.7)


def _lines(table: PrintedTable, lines: Iterable[Line]) -> None:
    for line in lines:
        table.row(
            line.label if line.taxable else f"{line.label}＊",
            bill_texts.telling_working(line),
            bill_texts.quantity_text(line),
            bill_texts.price_text(line),
            price(line.amount),
        )


def _account_and_chart(flow: Flow, invoice: Invoice) -> None:
    standing = invoice.standing
    flow.y += _GAP
    flow.heading("お支払いの状況", keep=_CHART_HEIGHT + 6)
    top = flow.y
    table = PrintedTable(flow, _ACCOUNT_COLUMNS)
    table.row("前回までの残高", yen(standing.previous))
    table.row("ご入金額", yen(standing.received))
    if standing.adjusted:
        table.row("返金・取消などの調整額", yen(standing.adjusted))
    table.row("繰越額（前受金）" if standing.carried < 0 else "繰越額", yen(standing.carried))
    table.row("今回のご請求金額", yen(invoice.total))
    if invoice.total_owed < 0:
        table.total("お預かりしている金額", yen(-invoice.total_owed))
    else:
        table.total("お支払い残高の合計", yen(invoice.total_owed))
    if history := invoice.history:
        left = MARGIN + _ACCOUNT_WIDTH + 8
        flow.page.text(left, top - 3, "ご使用量の推移（kWh）", BODY + 1, bold=True)
        year_ago, *since = invoice.month.plus(-12).through(invoice.month)
        bars = [Bar(f"前年{year_ago.number}月", history.get(year_ago))]
        bars += [Bar(f"{month.number}月", history.get(month), month == invoice.month) for month in since]
        draw_bars(flow.page, left, top, flow.right - left, _CHART_HEIGHT, bars)


def _payment(flow: Flow, invoice: Invoice) -> None:
    flow.y += _GAP + 1
    next_reading = invoice.next_reading and long_date(invoice.next_reading, invoice.era)
    pairs = _how_to_pay(invoice)
    facts(flow, [*pairs, ("次回の検針予定日", next_reading or ""), ("お知らせ", invoice.remarks)])


def _how_to_pay(invoice: Invoice) -> list[tuple[str, str]]:
    label, carried = "お支払い方法", invoice.standing.carried
    if invoice.total_owed < 0:
        advice = "お預かりしている金額は、今後のご請求に充てるか、ご返金いたします。"
        return [(label, f"今回のお支払いはありません。{advice}")]
    if invoice.total_owed == 0:
        return [(label, "今回のお支払いはありません。")]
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
        pairs = [(label, f"払込　お支払期限までに{how}。"), ("お振込先", account)]
    if carried < 0:
        pairs.append(("繰越額について", f"前受金を充てますので、お支払いは {yen(invoice.total_owed)}です。"))
    elif carried > 0:
        advice = "今回のご請求金額とは別です。期限前の分や、行き違いでお支払い済みの分も含みます。"
        pairs.append(("繰越額について", advice))
    return pairs
