"""When a bill becomes a debt, and when it must be paid."""

from datetime import date, timedelta
from functools import lru_cache

from msgspec import Struct

from kenshin.base.japanese import short_date
from kenshin.base.periods import DAY, LAST_DAY, Month
from kenshin.metering.usage import Cycle
from kenshin.receivables.parties import PaymentMethod
from kenshin.terms.rules import DueRule, DueRules, HolidayMove, Obligation


class Due(Struct, frozen=True):
    obligation: date
    day: date
    working: str


def obligation_date(rules: DueRules, cycle: Cycle, issued_on: date, read_on: date | None = None) -> date:
    if rules.obligation is Obligation.INVOICE_DATE:
        return issued_on
    if rules.obligation is Obligation.CLOSING_DAY and not cycle.final:
        return cycle.month.day(rules.closing_day)
    return read_on if read_on and rules.from_actual_reading and not cycle.final else cycle.period.end


@lru_cache(maxsize=256)
def due_date(
    rules: DueRules,
    obligation: date,
    method: PaymentMethod,
    contract_end: date | None = None,
    gas_reading: date | None = None,
    reading_day: date | None = None,
) -> Due:
    """`gas_reading` is given for a bill that is collected with next month's gas.

    `reading_day` is the building's usual one in the billing month (検針の基準となる日).
    """
    since, name = obligation, "支払義務発生日"
    if rules.early_reading_keeps_due and reading_day and obligation < reading_day:
        since, name = reading_day, "検針の基準となる日"
    if gas_reading:
        day, working = _days_after(rules, gas_reading, "ガス検針日")
    elif rules.rule is DueRule.DAY_OF_MONTH:
        day = Month.of(since).plus(rules.months_later).day(rules.day_of_month)
        month = {0: "当月", 1: "翌月"}.get(rules.months_later, f"{rules.months_later}か月後の")
        number = "末" if rules.day_of_month == LAST_DAY else rules.day_of_month
        working = f"{name}（{short_date(since)}）の{month}{number}日"
    elif rules.rule is DueRule.AFTER_BUSINESS_DAY:
        start = Month.of(since).plus(1).day(1) - DAY
        for _count in range(rules.business_day):
            start = rules.calendar.business_day(start + DAY)
        if contract_end and obligation <= contract_end < start:
            day, working = _days_after(rules, contract_end, "契約終了日")
        else:
            month = "翌月" if since == obligation else f"{name}（{short_date(since)}）の翌月"
            day, working = _days_after(rules, start, f"{month}の第{rules.business_day}営業日")
    else:
        day, working = _days_after(rules, since, name)

    stays = rules.slip_stays_on_holiday and method is PaymentMethod.SLIP
    if stays or rules.on_holiday is HolidayMove.STAYS or not rules.calendar.is_off(day):
        return Due(obligation, day, working)
    later = rules.on_holiday is HolidayMove.LATER
    working += f"（{short_date(day)}は休日のため{'翌' if later else '前'}営業日）"
    return Due(obligation, rules.calendar.business_day(day, 1 if later else -1), working)


def _days_after(rules: DueRules, start: date, name: str) -> tuple[date, str]:
    return start + timedelta(days=rules.days), f"{name}（{short_date(start)}）の{rules.days}日後"
