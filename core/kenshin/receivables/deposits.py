"""A deposit (保証金) and its interest, as the ledger's entries leave them."""

from collections.abc import Sequence
from datetime import date, timedelta
from fractions import Fraction

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.japanese import long_period, number, yen
from kenshin.base.money import Yen, cut_to_yen, total_yen
from kenshin.base.periods import DAY, Period, months_later
from kenshin.receivables.entries import Entry, EntryKind
from kenshin.terms.rules import DepositRules

_DAYS_A_YEAR = 365


class _Lot(Struct, frozen=True):
    amount: int
    received: date
    since: date
    """The first day for which no interest has been added yet."""
    is_interest: bool = False


class Deposit(Struct, frozen=True):
    principal: Yen
    added_interest: Yen
    """Booked earlier, and still held."""
    new_interest: Yen
    """Earned up to the day before, and not booked yet."""
    working: str
    held_until: date | None
    """The last day that the terms allow for the oldest part."""

    @property
    def interest(self) -> Yen:
        return Yen(self.added_interest + self.new_interest)

    @property
    def total(self) -> Yen:
        return Yen(self.principal + self.interest)


def deposit_on(entries: Sequence[Entry], rules: DepositRules, day: date) -> Deposit:
    """Interest runs from the day of receipt to the day before `day`, and is cut to the yen once.

    What is taken out comes from the interest first, then from the oldest part.
    """
    undone = {entry.undoes for entry in entries}
    in_force = [e for e in entries if e.held and not e.undoes and e.id not in undone and e.day <= day]
    lots: list[_Lot] = []
    gone: list[tuple[_Lot, date]] = []
    for entry in sorted(in_force, key=lambda entry: entry.day):
        if entry.kind is EntryKind.DEPOSIT_INTEREST:
            lots = [
                _Lot(entry.held, entry.day, entry.day, True),
                *(replace(x, since=entry.day) for x in lots),
            ]
            gone = []
        elif entry.held > 0:
            lots.append(_Lot(entry.held, entry.day, entry.day))
        else:
            taken, lots = _take(lots, -entry.held)
            gone = [*gone, *((lot, entry.day) for lot in taken)] if lots else []
    earned = [
        _interest(lot.amount, Period(lot.since, until), rules)
        for lot, until in [*gone, *((lot, day) for lot in lots)]
        if rules.interest_percent and lot.since < until and (rules.compound or not lot.is_interest)
    ]
    exact = sum((amount for amount, _steps in earned), Fraction())
    interest, working = cut_to_yen(exact), " ＋ ".join(steps for _amount, steps in earned)
    if working:
        working += f" = {yen(interest)}{'' if interest == exact else '（円未満切捨て）'}"
    oldest = next((lot.received for lot in lots if not lot.is_interest), None)
    return Deposit(
        total_yen(lot.amount for lot in lots if not lot.is_interest),
        total_yen(lot.amount for lot in lots if lot.is_interest),
        interest,
        working,
        last_day_held(rules, oldest) if oldest else None,
    )


def _take(lots: Sequence[_Lot], amount: int) -> tuple[list[_Lot], list[_Lot]]:
    taken, left = [], []
    for lot in lots:
        part = min(amount, lot.amount)
        amount -= part
        if part:
            taken.append(replace(lot, amount=part))
        if part < lot.amount:
            left.append(replace(lot, amount=lot.amount - part))
    return taken, left


def _interest(amount: int, held: Period, rules: DepositRules) -> tuple[Fraction, str]:
    """Compound interest is added on each anniversary; the days after the last one earn their share."""
    years = 0
    while rules.compound and months_later(held.start, 12 * (years + 1)) <= held.end:
        years += 1
    days = (held.end - months_later(held.start, 12 * years)).days
    rate, percent = Fraction(rules.interest_percent) / 100, f"{number(rules.interest_percent)}%"
    exact = amount * ((1 + rate) ** years * (1 + rate * Fraction(days, _DAYS_A_YEAR)) - 1)
    steps = f"{percent} × {days}日 ÷ {_DAYS_A_YEAR}日"
    if years:
        factors = [f"(1 + {percent})"] * years + ([f"(1 + {steps})"] if days else [])
        steps = f"({' × '.join(factors)} − 1)"
    return exact, f"{yen(amount)} × {steps}（{long_period(held)}）"


def last_day_held(rules: DepositRules, received: date) -> date | None:
    return months_later(received, 12 * rules.max_years) - DAY if rules.max_years else None


def first_set_off_day(rules: DepositRules, reminded_on: date) -> date:
    """The customer has all the waiting days after the reminder in which to pay."""
    return reminded_on + timedelta(days=rules.days_after_reminder or 0) + DAY
