"""One billing month's usage, from where the month before left off."""

from datetime import date
from decimal import Decimal
from functools import reduce
from itertools import islice

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.japanese import number, short_date
from kenshin.base.money import ONE, ZERO, half_up
from kenshin.base.periods import DAY, Period
from kenshin.metering.agreed_ahead import carry_across_swap
from kenshin.metering.blocks import Cause, blocked
from kenshin.metering.cycles import next_cycle
from kenshin.metering.evidence import Evidence, Reading, Ruling
from kenshin.metering.half_hours import Load
from kenshin.metering.registers import added, spans_between, spans_total, subtracted
from kenshin.metering.schedule import Schedule
from kenshin.metering.sharing import by_weight
from kenshin.metering.supply import Supply
from kenshin.metering.usage import WHOLE, Basis, Cycle, Dials, Estimate, Mark, MeterSpan, Point
from kenshin.terms.model import Version


class Metered(Struct, frozen=True, kw_only=True):
    cycle: Cycle
    basis: Basis
    kwh: Dials
    """Rounded as the terms say. Empty where `load` measures each piece."""
    mark: Mark
    load: Load | None = None
    spans: tuple[MeterSpan, ...] = ()
    reading: Reading | None = None
    demand: Decimal | None = None
    notes: tuple[str, ...] = ()
    settled: tuple[tuple[Estimate, Dials], ...] = ()
    """Earlier estimates, each with its share of the real figure."""


def measure(supply: Supply, schedule: Schedule, version: Version, mark: Mark, evidence: Evidence) -> Metered:
    """The month after `mark`. Raises `Refused` if the evidence does not settle its usage."""
    cycle, reading = next_cycle(supply, schedule, version, mark, evidence.readings)
    if cycle.period.days <= 0:
        message = _(
            "The period would end on {end}, but billing already reaches {start}. "
            "Check the reading day and the contract's dates.",
            end=cycle.period.end,
            start=cycle.period.start,
        )
        raise blocked(Cause.CONTRACT, message)
    month = _Month(supply, schedule, version, mark, evidence, cycle, reading)
    ruling = evidence.rulings.get(cycle.month)
    if ruling and (ruling.basis is Basis.AGREED or not month.has_figures()):
        return month.ruled(ruling)
    return month.from_half_hours() if month.is_half_hourly() else month.from_registers()


class _Month(Struct, frozen=True):
    supply: Supply
    schedule: Schedule
    version: Version
    mark: Mark
    evidence: Evidence
    cycle: Cycle
    reading: Reading | None

    def point(self) -> Point | None:
        reading = self.reading
        return Point(reading.meter, reading.day, reading.dials) if reading and reading.dials else None

    def ends_half_hourly(self) -> bool:
        return self.supply.meter_on(self.cycle.period.last_day).half_hourly

    def is_half_hourly(self) -> bool:
        if self.mark.point or not self.ends_half_hourly():
            return False
        return all(m.half_hourly for m, days in self.supply.tenures() if days.overlap(self.cycle.period))

    def loads(self, period: Period) -> list[tuple[str, Load]]:
        return [
            (meter.number, Load.read(self.evidence.half_hours, meter.number, days))
            for meter, tenure in self.supply.tenures()
            if meter.half_hourly and (days := tenure.overlap(period))
        ]

    def whole_loads(self, period: Period) -> list[Load]:
        loads = self.loads(period)
        for meter, load in loads:
            if gaps := list(islice(load.gaps(), 6)):
                if not self.evidence.has_half_hours(meter):
                    raise blocked(Cause.NO_READING, self.missing_opening(load.period.start))
                listed = "、".join(f"{start:%Y-%m-%d %H:%M}～{end:%m-%d %H:%M}" for start, end in gaps[:5])
                message = _(
                    "Meter {meter} lacks the half hours {gaps}. Import them, or enter agreed usage.",
                    meter=meter,
                    gaps=listed + ("…" if gaps[5:] else ""),
                )
                raise blocked(Cause.NO_READING, message)
        return [load for _meter, load in loads]

    def missing_opening(self, day: date) -> str:
        meter = self.supply.meter_on(day)
        return _(
            "Meter {meter} has no opening index. Enter its index of {day} as the previous index on the "
            "readings screen. A meter that is billed from half-hourly data needs only that data.",
            meter=meter.number,
            day=self.supply.opening_day(meter),
        )

    def has_figures(self) -> bool:
        if self.ends_half_hourly():
            return not any(any(load.gaps()) for _meter, load in self.loads(self.cycle.period))
        return self.point() is not None

    def entered_demand(self) -> Decimal | None:
        if self.reading is None or self.reading.demand is None:
            return None
        return half_up(self.supply.with_loss(self.reading.demand))

    def rounded(self, kwh: Dials) -> Dials:
        rounds = self.version.usage.round_to_kwh
        return {band: max(ZERO, half_up(figure) if rounds else figure) for band, figure in kwh.items()}

    def spelled(self, kwh: Dials) -> str:
        return f"{number(sum(kwh.values(), ZERO))}{self.supply.commodity.unit}"

    def loss_notes(self) -> list[str]:
        percent = self.supply.loss_percent
        return [] if percent is None else [f"計量値に損失率{number(percent)}%を加えています。"]

    def ruled(self, ruling: Ruling) -> Metered:
        cycle, mark, kwh = self.cycle, self.mark, self.rounded(ruling.kwh)
        if ruling.basis is Basis.ESTIMATED and cycle.final:
            message = _("A final bill cannot be estimated. Enter the final reading, or agreed usage.")
            raise blocked(Cause.NO_READING, message)
        if ruling.basis is Basis.ESTIMATED:
            estimates = (*mark.estimates, Estimate(cycle, kwh))
            after = Mark(cycle.month, cycle.period.end, mark.point, mark.carry, estimates)
        elif self.point() or self.ends_half_hourly():
            after = Mark(cycle.month, cycle.period.end, self.point())
        else:
            # The next real reading will cover these days too, so what is billed now comes off it.
            after = Mark(
                cycle.month, cycle.period.end, mark.point, subtracted(mark.carry, kwh), mark.estimates
            )
        demand = self.entered_demand() if ruling.demand is None else ruling.demand
        return Metered(
            cycle=cycle,
            basis=ruling.basis,
            kwh=kwh,
            mark=after,
            reading=self.reading,
            demand=demand,
            notes=(ruling.reason,),
        )

    def from_half_hours(self) -> Metered:
        cycle = self.cycle
        load = reduce(Load.followed_by, self.whole_loads(cycle.period))
        demand = self.entered_demand()
        if demand is None and self.demand_counts() and (peak := load.peak_kw()) is not None:
            demand = half_up(self.supply.with_loss(peak))
        settled, waiting = self.estimates_now_measured()
        return Metered(
            cycle=cycle,
            basis=Basis.HALF_HOURLY,
            kwh={},
            load=load,
            reading=self.reading,
            demand=demand,
            mark=Mark(cycle.month, cycle.period.end, estimates=waiting),
            notes=tuple(self.loss_notes()),
            settled=settled,
        )

    def demand_counts(self) -> bool:
        """Finding the peak takes longer than all the sums, and most plans never ask for it."""
        plans = ((service, self.version.plan(service.plan)) for service in self.supply.services)
        return any(plan is None or plan.looks_at_demand(service.size) for service, plan in plans)

    def estimates_now_measured(self) -> tuple[tuple[tuple[Estimate, Dials], ...], tuple[Estimate, ...]]:
        """The estimated months whose half hours have come since, and those that still wait."""
        settled, waiting = [], []
        for estimate in self.mark.estimates:
            period = estimate.cycle.period
            loads = [load for _meter, load in self.loads(period)]
            if not loads or any(any(load.gaps()) for load in loads):
                waiting.append(estimate)
            else:
                settled.append((estimate, self.rounded(self.with_loss(self.load_dials(loads)))))
        return tuple(settled), tuple(waiting)

    def load_dials(self, loads: list[Load]) -> Dials:
        parts = []
        for load in loads:
            plan = self.version.plan(self.supply.service_on(load.period.last_day).plan)
            if plan and plan.bands:
                parts.append(load.by_band(load.period, plan.bands, self.version.usage.band_calendar))
            else:
                parts.append({WHOLE: load.total(load.period)})
        return added(*parts)

    def with_loss(self, kwh: Dials) -> Dials:
        return {band: self.supply.with_loss(figure) for band, figure in kwh.items()}

    def from_registers(self) -> Metered:
        cycle, mark, point = self.cycle, self.mark, self.point()
        if point is None and not self.ends_half_hourly():
            raise blocked(Cause.NO_READING, self.missing_reading())
        cycles = [*(estimate.cycle for estimate in mark.estimates), cycle]
        unsettled = Period(cycles[0].period.start, cycle.period.end)
        spans = spans_between(self.supply, mark.point, unsettled.start, point, unsettled.last_day)
        metered = spans_total(spans)
        if len(self.supply.meters) > 1:
            metered = added(metered, self.load_dials(self.whole_loads(unsettled)))
        rulings = self.evidence.rulings.values()
        agreed = carry_across_swap(self.supply, self.schedule, rulings, mark, point, spans)
        available = added(self.with_loss(metered), agreed or mark.carry)

        notes = self.loss_notes()
        if agreed and any(agreed.values()):
            notes.append(
                f"協定した月の分として {self.spelled(subtracted(None, agreed))} を差し引いています。"
            )
        elif mark.carry and not agreed:
            notes.append(f"前回からの繰越 {self.spelled(mark.carry)} を含みます。")
        read_on = point.day if point else unsettled.end
        kwh = self.rounded(self.scaled(available, unsettled, read_on, notes))
        carries = read_on != unsettled.end or any(figure < 0 for figure in available.values())
        carry = subtracted(available, kwh) if carries else None

        shares = self.spread(kwh, cycles) if mark.estimates else [kwh]
        if mark.estimates:
            months = sum(each.months for each in cycles)
            notes.append(
                f"推定した月を含む{months}か月分の使用量 {self.spelled(kwh)} を各月に割り振りました。"
            )
        return Metered(
            cycle=cycle,
            basis=Basis.REGISTER,
            kwh=shares[-1],
            mark=Mark(cycle.month, unsettled.end, point, carry),
            spans=tuple(spans),
            reading=self.reading,
            demand=self.entered_demand(),
            notes=tuple(notes),
            settled=tuple(zip(mark.estimates, shares, strict=False)),
        )

    def missing_reading(self) -> str:
        period = self.cycle.period
        meter = self.supply.meter_on(period.end - DAY).number
        if self.cycle.final:
            return _("Meter {meter} has no final reading on {day}. Enter it.", meter=meter, day=period.end)
        return _(
            "Meter {meter} has no reading for {month}. Enter it, or enter estimated or agreed usage.",
            meter=meter,
            month=self.cycle.month,
        )

    def scaled(self, kwh: Dials, period: Period, read_on: date, notes: list[str]) -> Dials:
        """Usage up to an off-day reading, as if the meter had been read on the scheduled day."""
        if read_on == period.end:
            return kwh
        actual_days = (read_on - period.start).days
        notes.append(
            f"{short_date(read_on)}の検針値を定例日に換算しました（{self.spelled(kwh)}"
            f" × {period.days}日 ÷ {actual_days}日）。差は次回に繰り越します。"
        )
        # Four decimals keep the carried rest exact where usage is not rounded to 1 kWh.
        step = ONE if self.version.usage.round_to_kwh else Decimal("0.0001")
        return {band: half_up(figure * period.days / actual_days, step) for band, figure in kwh.items()}

    def spread(self, kwh: Dials, cycles: list[Cycle]) -> list[Dials]:
        """Equally over the months, or by days × size after a move, a change or a stop."""
        supply = self.supply
        days = Period(cycles[0].period.start + DAY, cycles[-1].period.end)
        uneven = any(c.moved_in or c.final for c in cycles) or any(s.start in days for s in supply.services)
        supplied = [[day for day in c.period.dates() if not supply.is_stopped(day)] for c in cycles]
        uneven = uneven or any(len(own) < c.period.days for own, c in zip(supplied, cycles, strict=True))
        weights = [sum(map(self.size_on, own), ZERO) if uneven and any(supplied) else ONE for own in supplied]
        shares = {
            band: by_weight(figure, weights, self.version.usage.round_to_kwh) for band, figure in kwh.items()
        }
        return [{band: parts[i] for band, parts in shares.items()} for i in range(len(cycles))]

    def size_on(self, day: date) -> Decimal:
        size = self.supply.service_on(day).size
        return size.kilo if size else ONE
