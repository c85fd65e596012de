"""From the last billed month forward to the one that is asked for."""

from msgspec import Struct

from kenshin.base.periods import DAY, Month
from kenshin.base.problems import Refused
from kenshin.metering.cycles import next_cycle, next_reading_month, opening_mark
from kenshin.metering.evidence import Evidence, Reading
from kenshin.metering.measure import Metered, measure
from kenshin.metering.schedule import Schedule
from kenshin.metering.supply import Supply
from kenshin.metering.usage import Cycle, Mark, Point
from kenshin.terms.model import Terms, Version


class Metering(Struct, frozen=True):
    """All that decides one contract's usage."""

    supply: Supply
    schedule: Schedule
    terms: Terms
    evidence: Evidence
    later_terms: tuple[tuple[Month, Terms], ...] = ()
    """Each takes over from its billing month on. Oldest first."""

    def terms_in(self, month: Month) -> Terms:
        for first, terms in reversed(self.later_terms):
            if first <= month:
                return terms
        return self.terms

    def version(self, month: Month) -> Version:
        return self.terms_in(month).on(self.schedule.closing(month) - DAY)

    def opening(self) -> Mark:
        terms = self.terms_in(self.schedule.month_covering(self.supply.first_day))
        return opening_mark(self.supply, self.schedule, terms, self.evidence.readings)

    def is_over(self, mark: Mark) -> bool:
        return mark.day >= self.supply.life.end or self.supply.cooled_off is not None

    def month_following(self, mark: Mark) -> Month:
        """The billing month of the period that starts at `mark`."""
        return mark.month.plus(1) if self.supply.interval == 1 else self.cycle_after(mark)[0].month

    def cycle_after(self, mark: Mark) -> tuple[Cycle, Reading | None]:
        version = self.version(next_reading_month(self.supply, self.schedule, mark.month))
        return next_cycle(self.supply, self.schedule, version, mark, self.evidence.readings)

    def month_after(self, mark: Mark) -> Metered:
        version = self.version(self.month_following(mark))
        return measure(self.supply, self.schedule, version, mark, self.evidence)

    def mark_before(self, month: Month, latest: Mark | None) -> Mark | None:
        """Where `month` starts, going on from the `latest` billed one. None if it has no period.

        Raises `Refused` if an unbilled month in between leaves that unknown.
        """
        mark = latest or self.opening()
        obstacle: Refused | None = None
        while not self.is_over(mark) and self.month_following(mark) < month:
            if obstacle is None:
                try:
                    mark = self.month_after(mark).mark
                    continue
                except Refused as refusal:
                    obstacle = refusal
            # Past a month of unknown usage, only a reading on a closing day is firm ground again.
            cycle, reading = self.cycle_after(mark)
            mark = Mark(cycle.month, cycle.period.end)
            if self.supply.meter_on(mark.day).half_hourly:
                obstacle = None
            elif reading and reading.dials and reading.day == mark.day:
                mark, obstacle = (
                    Mark(mark.month, mark.day, Point(reading.meter, mark.day, reading.dials)),
                    None,
                )
        if self.is_over(mark) or self.month_following(mark) != month:
            return None
        if obstacle:
            raise obstacle
        return mark
