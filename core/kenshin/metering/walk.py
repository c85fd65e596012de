"""From the last billed month forward to the one that is asked for."""

from msgspec import Struct

from kenshin.base.periods import DAY, Month
from kenshin.base.problems import Refused
from kenshin.metering.cycles import next_cycle, opening_mark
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

    def version(self, month: Month) -> Version:
        return self.terms.on(self.schedule.closing(month) - DAY)

    def opening(self) -> Mark:
        return opening_mark(self.supply, self.schedule, self.terms, self.evidence.readings)

    def is_over(self, mark: Mark) -> bool:
        return mark.day >= self.supply.life.end or self.supply.cooled_off is not None

    def cycle_after(self, mark: Mark) -> tuple[Cycle, Reading | None]:
        version = self.version(mark.month.plus(1))
        return next_cycle(self.supply, self.schedule, version, mark, self.evidence.readings)

    def month_after(self, mark: Mark) -> Metered:
        return measure(self.supply, self.schedule, self.version(mark.month.plus(1)), mark, self.evidence)

    def mark_before(self, month: Month, latest: Mark | None) -> Mark | None:
        """Where `month` starts, going on from the `latest` billed one. None if it has no period.

        Raises `Refused` if an unbilled month in between leaves that unknown.
        """
        mark = latest or self.opening()
        obstacle: Refused | None = None
        while mark.month < month.plus(-1) and not self.is_over(mark):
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
        if mark.month >= month or self.is_over(mark):
            return None
        if obstacle:
            raise obstacle
        return mark
