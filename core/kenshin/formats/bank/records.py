"""What all 全銀 files share: fixed-width records, in groups of header, data and trailer."""

import re
from collections.abc import Collection, Sequence

from msgspec import Struct

from kenshin.base.i18n import N_, _
from kenshin.base.money import Yen
from kenshin.base.problems import Problem, Refused

LARGEST_FILE_MB = 50
DEBIT, NOTICE, LEDGER = "91", "01", "03"
"""種別コード"""

_KIND_NAMES = {
    DEBIT: N_("a direct debit file (口座振替)"),
    NOTICE: N_("a notice of incoming transfers (振込入金通知)"),
    LEDGER: N_("an account statement (入出金取引明細)"),
    "21": N_("an order for outgoing transfers (総合振込)"),
    "11": N_("an order for salary payments (給与振込)"),
    "12": N_("an order for bonus payments (賞与振込)"),
}
_WIDTHS = {DEBIT: 120, NOTICE: 200, LEDGER: 200}
_EBCDIC_START = re.compile(rb"\xf1[\xf0-\xf9]{3}|1[0-9]{2}1")
_JIS_START = re.compile(rb"1[0-9]{2}0")


class ZenginRecord(Struct, frozen=True):
    row: int
    data: bytes

    def text(self, offset: int, length: int) -> str:
        try:
            text = self.data[offset : offset + length].decode("cp932")
        except UnicodeDecodeError:
            raise self.damaged() from None
        if re.search(r"[\x00-\x1f]", text):
            raise self.damaged()
        return text.strip()

    def number(self, offset: int, length: int) -> int:
        digits = self.data[offset : offset + length]
        if not digits.isdigit():
            raise self.damaged()
        return int(digits)

    def optional_number(self, offset: int, length: int) -> int | None:
        return self.number(offset, length) if self.text(offset, length) else None

    def damaged(self) -> Refused:
        message = _(
            "This line does not follow the Zengin layout. "
            "Download the file from the bank again, and do not open and save it in another program."
        )
        return Refused(Problem(message, row=self.row))


class ZenginGroup(Struct, frozen=True):
    header: ZenginRecord
    lines: tuple[ZenginRecord, ...]
    trailer: ZenginRecord

    def check_total(self, stated: tuple[int, int], amounts: Sequence[Yen]) -> None:
        check_total(stated, amounts, self.trailer.row)


def check_total(stated: tuple[int, int], amounts: Sequence[Yen], row: int) -> None:
    """Refuse the file unless `amounts` have the count and the sum that it states in `row`."""
    if stated != tally(amounts):
        message = _(
            "The file's totals say {stated_count} items and {stated_yen:,} yen, but its lines come to "
            "{count} items and {yen:,} yen. Download the whole file from the bank again.",
            stated_count=stated[0],
            stated_yen=stated[1],
            count=len(amounts),
            yen=sum(amounts),
        )
        raise Refused(Problem(message, row=row))


def tally(amounts: Sequence[Yen]) -> tuple[int, int]:
    return len(amounts), sum(amounts)


def is_zengin(data: bytes) -> bool:
    return bool(_JIS_START.match(data) or _EBCDIC_START.match(data))


def read_groups(data: bytes, kinds: Collection[str]) -> list[ZenginGroup]:
    """The groups of a whole file of one of `kinds`."""
    kind = _kind(data, kinds)
    records = _split(data, _WIDTHS[kind])
    if not any(record.data.startswith(b"9") for record in records):
        raise cut_short()
    groups: list[ZenginGroup] = []
    pending: list[ZenginRecord] = []
    for record in records:
        role = record.data[:1]
        if pending and role == b"8":
            groups.append(ZenginGroup(pending[0], tuple(pending[1:]), record))
            pending = []
        elif role == b"2" if pending else record.data.startswith(data[:4]):
            pending.append(record)
        elif pending or role != b"9":
            raise record.damaged()
    if not records[-1].data.startswith(b"9"):
        raise cut_short()
    return groups


def cut_short() -> Refused:
    return Refused(_("The file stops before its end. Download it from the bank again."))


def _kind(data: bytes, kinds: Collection[str]) -> str:
    if _EBCDIC_START.match(data):
        raise Refused(
            _("The file is in EBCDIC. Choose JIS as the character code at the bank and download it again.")
        )
    if not _JIS_START.match(data):
        raise Refused(_("This is not a file in the Zengin format. Choose the file downloaded from the bank."))
    kind = data[1:3].decode("ascii")
    if kind not in kinds:
        message = _(
            "This is {found}, type code {code}. Choose {wanted}.",
            found=_(_KIND_NAMES[kind]) if kind in _KIND_NAMES else _("another kind of bank file"),
            code=kind,
            wanted=" / ".join(_(_KIND_NAMES[wanted]) for wanted in kinds),
        )
        raise Refused(message)
    return kind


def _split(data: bytes, width: int) -> list[ZenginRecord]:
    """Records may or may not end in a line break, and one that does may lack its trailing spaces."""
    data = data.rstrip(b"\x1a\r\n")
    lines = data.splitlines()
    if len(lines) == 1:
        lines = [data[start : start + width] for start in range(0, len(data), width)]
    records = [ZenginRecord(row, line.ljust(width)) for row, line in enumerate(lines, 1) if line.strip()]
    for record in records:
        if len(record.data) > width:
            raise record.damaged()
    return records
