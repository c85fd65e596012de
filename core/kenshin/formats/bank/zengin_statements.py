"""全銀 振込入金通知 (type 01) and 入出金取引明細 (type 03)."""

from datetime import date, timedelta

from kenshin.base.i18n import _
from kenshin.base.money import Yen
from kenshin.base.problems import Problem, Refused
from kenshin.formats.bank.records import LEDGER, NOTICE, ZenginGroup, ZenginRecord, read_groups, tally
from kenshin.formats.bank.transfers import Statement, StatementKind, Transfer, withdrawals

PAID_IN, PAID_OUT = "1", "2"
"""入払区分"""
CORRECTION = "19"
"""取引区分 訂正: a deposit is reversed by paying it out, and a withdrawal by paying it in."""

YEAR_BEFORE_REIWA = 2018
_OLDEST, _FURTHEST_AHEAD = timedelta(days=5 * 366), timedelta(days=31)
_TIME_DEPOSITS = ("5", "6", "7")
_OVERDRAWN = "2"


def read_zengin_statement(data: bytes, today: date) -> Statement:
    groups = read_groups(data, (NOTICE, LEDGER))
    if groups[0].header.text(1, 2) == NOTICE:
        kind, read = StatementKind.ZENGIN_NOTICE, _notices
    else:
        kind, read = StatementKind.ZENGIN_LEDGER, _deposits
    transfers = tuple(transfer for group in groups for transfer in read(group, today))
    others = sum(len(group.lines) for group in groups) - len(transfers)
    return Statement(kind, transfers, routine=withdrawals(others))


def is_recent(day: date, today: date) -> bool:
    return today - _OLDEST <= day <= today + _FURTHEST_AHEAD


def _reiwa_date(text: str, today: date, row: int) -> date:
    """`YYMMDD` in 令和. No era is named, so a date far from today is refused rather than guessed at."""
    try:
        day = date(YEAR_BEFORE_REIWA + int(text[:2]), int(text[2:4]), int(text[4:]))
    except (ValueError, OverflowError):
        day = date.min
    if not is_recent(day, today):
        message = _(
            "“{text}” is not a recent date of the Reiwa era. "
            "Check the computer's date, and that the bank writes dates by the Japanese era.",
            text=text,
        )
        raise Refused(Problem(message, row=row))
    return day


def _day(line: ZenginRecord, offset: int, today: date) -> date:
    return _reiwa_date(f"{line.number(offset, 6):06}", today, line.row)


def _serial(line: ZenginRecord, length: int) -> int | None:
    digits = line.data[1 : 1 + length].strip()
    return int(digits) or None if digits.isdigit() else None


def _notices(group: ZenginGroup, today: date) -> list[Transfer]:
    header, trailer = group.header, group.trailer
    transfers = [
        Transfer(
            _day(line, 7, today),
            _notice_amount(line),
            line.text(49, 48),
            StatementKind.ZENGIN_NOTICE,
            cancellation=line.optional_number(127, 1) == 1,
            payer_code=line.text(39, 10).lstrip("0"),
            bank_code=header.text(22, 4),
            account=f"{header.text(41, 3)}-{header.text(60, 7)}",
            serial=_serial(line, 6),
        )
        for line in group.lines
    ]
    stated = trailer.number(1, 6), trailer.number(7, 12)
    # Banks do not say whether their total counts the cancellations.
    if stated != tally([transfer.amount for transfer in transfers]):
        group.check_total(stated, [t.amount for t in transfers if not t.cancellation])
    if trailer.text(19, 6):
        # Some banks write this total in 10 digits instead of 12.
        stated = trailer.number(19, 6), trailer.number(25, 12 if trailer.text(35, 2) else 10)
        group.check_total(stated, [t.amount for t in transfers if t.cancellation])
    return transfers


def _notice_amount(line: ZenginRecord) -> Yen:
    is_format_b = line.data[128:152].isdigit()
    return Yen(line.number(19, 10) or (line.number(128, 12) if is_format_b else 0))


def _deposits(group: ZenginGroup, today: date) -> list[Transfer]:
    header, trailer = group.header, group.trailer
    if header.text(62, 1) in _TIME_DEPOSITS:
        message = _("This is the statement of a time deposit. Choose that of an ordinary or current account.")
        raise Refused(Problem(message, row=header.row))
    balance = header.optional_number(115, 14)
    if balance and header.text(113, 1) == _OVERDRAWN:
        balance = -balance
    amounts: dict[str, list[Yen]] = {PAID_IN: [], PAID_OUT: []}
    transfers = []
    for line in group.lines:
        direction, amount = line.text(21, 1), Yen(line.number(24, 12))
        if direction not in amounts:
            raise line.damaged()
        amounts[direction].append(amount)
        if balance is not None:
            balance += amount if direction == PAID_IN else -amount
        is_correction = line.text(22, 2) == CORRECTION
        if direction == (PAID_OUT if is_correction else PAID_IN):
            transfer = Transfer(
                _day(line, 9, today),
                amount,
                line.text(81, 48) or line.text(159, 20),
                StatementKind.ZENGIN_LEDGER,
                cancellation=is_correction,
                payer_code=line.text(71, 10).lstrip("0"),
                bank_code=header.text(22, 4),
                account=f"{header.text(41, 3)}-{header.text(63, 10)}",
                serial=_serial(line, 8),
                balance=None if balance is None else Yen(balance),
            )
            transfers.append(transfer)
    group.check_total((trailer.number(1, 6), trailer.number(7, 13)), amounts[PAID_IN])
    group.check_total((trailer.number(20, 6), trailer.number(26, 13)), amounts[PAID_OUT])
    return transfers
