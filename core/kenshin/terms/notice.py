"""When a contract ends if the notice of moving out came late."""

from datetime import date

from msgspec import Struct

from kenshin.base.periods import months_later
from kenshin.terms.rules import ContractRules, LateNotice


class EndDates(Struct, frozen=True):
    """The days on which the terms let the contract end."""

    earliest: date
    latest: date | None
    """Empty where the grid company decides."""

    @property
    def proposed(self) -> date:
        return self.latest or self.earliest

    @property
    def is_open(self) -> bool:
        """The clerk has to say which of them it is."""
        return self.earliest != self.latest

    def __contains__(self, day: date) -> bool:
        return self.earliest <= day <= (self.latest or day)


def end_dates(rules: ContractRules, wanted: date, notified_on: date | None) -> EndDates:
    if notified_on is None:
        return EndDates(wanted, wanted)
    earliest, expiry = max(wanted, notified_on), months_later(notified_on, rules.notice_months)
    if rules.late_notice is LateNotice.GRID_CLOSED and expiry >= wanted:
        return EndDates(earliest, None)
    return EndDates(earliest, max(wanted, expiry))
