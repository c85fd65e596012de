"""督促状, 催告書, 供給停止予告 and 解約予告."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from msgspec.structs import replace

from kenshin.base.japanese import long_date, long_month, yen
from kenshin.base.money import total_yen
from kenshin.base.progress import Progress, unwatched, watched
from kenshin.documents.envelope import Envelope
from kenshin.documents.flow import Flow
from kenshin.documents.letter import enquiries, start_letter, transfer_account
from kenshin.documents.pdf import Align, Pdf, writing
from kenshin.documents.tables import PrintedColumn, PrintedTable, facts
from kenshin.receivables.invoice import invoice_label
from kenshin.receivables.notice import TITLES, Notice

_SIZE = 9.5
_PADDING = 2.4
_COLUMNS = (
    PrintedColumn("ご請求月", 33, size=_SIZE),
    PrintedColumn("請求書番号", 23, size=_SIZE),
    PrintedColumn("当初のお支払期限", 37, size=_SIZE),
    PrintedColumn("ご請求金額", 29, Align.RIGHT, _SIZE),
    PrintedColumn("未払額", 29, Align.RIGHT, _SIZE),
    PrintedColumn("延滞利息", 29, Align.RIGHT, _SIZE),
)
_WITHOUT_INTEREST = (*_COLUMNS[:3], *(replace(column, width=43.5) for column in _COLUMNS[3:5]))


def write_notices(
    path: Path,
    notices: Sequence[Notice],
    envelope: Envelope,
    progress: Progress = unwatched,
    pictures: Mapping[int, bytes] | None = None,
) -> None:
    title = "・".join(dict.fromkeys(TITLES[notice.kind] for notice in notices))
    with writing(path, title, pictures=pictures) as pdf:
        for notice in watched(notices, progress):
            _draw(pdf, notice, envelope)


def _draw(pdf: Pdf, notice: Notice, envelope: Envelope) -> None:
    references = (("発行日", long_date(notice.issued_on, notice.era)),)
    flow = start_letter(pdf, envelope, notice.issuer, notice.recipient, TITLES[notice.kind], references)
    flow.y += 14  # however the paper slides in its envelope, no word of arrears may show
    flow.paragraph(notice.wording, 10.5, spacing=1.7)
    flow.y += 5
    deadline = long_date(notice.deadline, notice.era)
    flow.figures((("お支払いいただく金額", yen(notice.unpaid)), ("お支払期限", deadline)))
    flow.y += 4
    _debts(flow, notice)
    if notice.fee:
        flow.y += 1
        flow.paragraph(
            f"※本状の発行にともなう再請求手数料 {yen(notice.fee)}（税込）は、"
            "「お支払いいただく金額」には含みません。\n　次回の請求書でご請求いたします。",
            8,
        )
    flow.y += 4
    pairs = (("ご使用場所", notice.place), ("お振込先", transfer_account(notice.issuer.account)))
    facts(flow, pairs, size=_SIZE, padding=_PADDING)
    if "行き違い" not in notice.wording:
        flow.y += 3
        flow.paragraph("本状と行き違いでお支払い済みの場合は、なにとぞご容赦ください。", _SIZE)
    flow.finish(enquiries(notice.issuer))


def _debts(flow: Flow, notice: Notice) -> None:
    flow.heading("お支払いを確認できていない料金", keep=20)
    # An office that charges no interest should not seem to threaten it.
    columns = _COLUMNS if notice.interest else _WITHOUT_INTEREST
    table, figures = PrintedTable(flow, columns, padding=_PADDING), len(columns) - 3
    for debt in notice.debts:
        table.row(
            "繰越残高など" if debt.month is None else f"{long_month(debt.month, notice.era)}分",
            "－" if debt.invoice is None else invoice_label(debt.invoice),
            long_date(debt.due, notice.era),
            *map(yen, (debt.billed, debt.unpaid, debt.interest)[:figures]),
        )
    billed = total_yen(debt.billed for debt in notice.debts)
    table.total("合計", "", "", *map(yen, (billed, notice.unpaid, notice.interest)[:figures]))
    if notice.not_due:
        flow.y += 1
        flow.paragraph(
            f"※同じ請求書のうち、お支払期限がまだ来ていない {yen(notice.not_due)}は、上の表に含みません。", 8
        )
    if notice.interest:
        flow.y += 1
        flow.paragraph(
            f"※延滞利息は{long_date(notice.issued_on, notice.era)}にお支払いの場合の額で、"
            "「お支払いいただく金額」には含みません。\n　お支払いの日までの分を、後日ご請求いたします。",
            8,
        )
