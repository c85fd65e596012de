"""支払証明書: what a customer paid within some days."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from msgspec import Struct

from kenshin.base.japanese import long_date, long_period, yen
from kenshin.base.money import Yen, total_yen
from kenshin.base.periods import Period
from kenshin.base.progress import Progress, unwatched
from kenshin.documents.flow import Flow
from kenshin.documents.mailing import Letterhead, write_letters
from kenshin.documents.pdf import Align
from kenshin.documents.tables import PrintedColumn, PrintedTable, facts
from kenshin.receivables.parties import Recipient

_SIZE, _PADDING = 9.0, 2.2
_COLUMNS = (
    PrintedColumn("お支払日", 36, size=_SIZE),
    PrintedColumn("お支払い方法", 34, size=_SIZE),
    PrintedColumn("内訳", 80, size=_SIZE),
    PrintedColumn("金額", 30, Align.RIGHT, _SIZE),
)


class CertifiedPayment(Struct, frozen=True):
    day: date
    method: str
    settles: str
    amount: Yen
    """Negative for money that went back."""


class Certificate(Struct, frozen=True, kw_only=True):
    recipient: Recipient
    place: str
    purpose: str
    period: Period
    payments: Sequence[CertifiedPayment]

    @property
    def total(self) -> Yen:
        return total_yen(payment.amount for payment in self.payments)


def write_certificates(
    path: Path, head: Letterhead, certificates: Sequence[Certificate], progress: Progress = unwatched
) -> None:
    write_letters(path, "支払証明書", head, [(c.recipient, c) for c in certificates], _draw, progress)


def _draw(flow: Flow, head: Letterhead, certificate: Certificate) -> None:
    flow.y += 8
    flow.paragraph(f"{certificate.purpose}を、次のとおりお支払いいただいたことを証明します。", 10)
    flow.y += 3
    flow.figures((("お支払額の合計（税込）", yen(certificate.total)),))
    flow.y += 3
    about = (("対象期間", long_period(certificate.period, head.era)), ("ご使用場所", certificate.place))
    facts(flow, about, size=_SIZE, padding=_PADDING)
    flow.y += 4
    table = PrintedTable(flow, _COLUMNS, padding=_PADDING)
    for each in certificate.payments:
        table.row(long_date(each.day, head.era), each.method, each.settles, yen(each.amount))
    table.total("合計", "", "", yen(certificate.total))
    flow.y += 3
    flow.paragraph(
        "※お支払いの日が対象期間にあるものを載せています。手数料や延滞利息を含み、お預かり中の保証金は含みません。\n"
        "※この書面は、領収書や適格請求書ではありません。消費税額は、各月の請求書をご覧ください。",
        8,
    )
