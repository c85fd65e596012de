"""The 全銀 口座振替 result (type 91) that the bank returns."""

from collections import Counter
from collections.abc import Iterable
from datetime import date
from pathlib import Path

from msgspec import Struct

from kenshin.base.files import read_bytes
from kenshin.base.i18n import N_, _
from kenshin.base.money import Yen
from kenshin.base.problems import Refused
from kenshin.formats.bank.accounts import half_width_digits
from kenshin.formats.bank.debit_request import Debit
from kenshin.formats.bank.records import DEBIT, LARGEST_FILE_MB, ZenginGroup, ZenginRecord, read_groups
from kenshin.formats.tables.reader import naming

PAID = "0"
REASONS = {
    PAID: N_("Debited"),
    "1": N_("Not enough money in the account"),
    "2": N_("No such account"),
    "3": N_("Debit stopped by the account holder"),
    "4": N_("The bank has no direct debit mandate"),
    "8": N_("Debit stopped by the collector"),
    "9": N_("Not debited for another reason"),
}


def result_reason(code: str) -> str:
    """A 振替結果コード in words."""
    return _(REASONS[code]) if code in REASONS else _("Not debited (result code {code})", code=code)


class DebitOutcome(Struct, frozen=True):
    customer_code: str
    """顧客番号, as in the request."""
    holder: str
    amount: Yen
    code: str
    """振替結果コード. Store this, and show `result_reason(code)`."""

    @property
    def paid(self) -> bool:
        return self.code == PAID


class DebitResult(Struct, frozen=True):
    collector_code: str
    month_and_day: str
    """`MMDD`. The file has no year, so find its request with `answers`."""
    outcomes: tuple[DebitOutcome, ...]

    def answers(self, collector_code: str, day: date, debits: Iterable[Debit]) -> bool:
        """Whether this is the result of that request: same collector, day, customers and amounts."""
        return (
            self.collector_code == half_width_digits(collector_code).zfill(10)
            and self.month_and_day == f"{day:%m%d}"
            and Counter((outcome.customer_code, outcome.amount) for outcome in self.outcomes)
            == Counter((debit.customer_code, debit.amount) for debit in debits)
        )


def read_results(path: Path) -> tuple[DebitResult, ...]:
    """One result for each request that the file answers; usually one. A faulty file is refused whole."""
    data = read_bytes(path, LARGEST_FILE_MB)
    with naming(path):
        return tuple(map(_result, read_groups(data, (DEBIT,))))


def _result(group: ZenginGroup) -> DebitResult:
    header, trailer = group.header, group.trailer
    outcomes = tuple(map(_outcome, group.lines))
    group.check_total((trailer.number(1, 6), trailer.number(7, 12)), [o.amount for o in outcomes])
    # Every line of a request carries the code for "paid". Only the empty subtotals give it away.
    if all(outcome.paid for outcome in outcomes) and not trailer.text(19, 36).strip("0 "):
        raise Refused(
            _(
                "This is the request that was made for the bank, and holds no results. "
                "Download the result file from the bank after the debit date."
            )
        )
    group.check_total((trailer.number(19, 6), trailer.number(25, 12)), [o.amount for o in outcomes if o.paid])
    failed = [outcome.amount for outcome in outcomes if not outcome.paid]
    group.check_total((trailer.number(37, 6), trailer.number(43, 12)), failed)
    return DebitResult(f"{header.number(4, 10):010}", f"{header.number(54, 4):04}", outcomes)


def _outcome(line: ZenginRecord) -> DebitOutcome:
    if not (code := line.text(111, 1)):
        raise line.damaged()
    return DebitOutcome(line.text(91, 20), line.text(50, 30), Yen(line.number(80, 10)), code)
