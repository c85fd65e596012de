"""What holds for any contract on any preset."""

from datetime import date, timedelta
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from kenshin.base.periods import Month
from kenshin.base.quantities import Size
from kenshin.metering.evidence import Evidence, Reading
from kenshin.metering.schedule import Schedule
from kenshin.metering.supply import Meter, Service, Stop, Supply
from kenshin.metering.walk import Metering
from kenshin.rating.prices import Adjustment, UnitPrices
from kenshin.rating.rater import Rater
from kenshin.rating.reductions import Reduction, ReductionKind
from kenshin.terms.files import presets
from kenshin.terms.plans import Sizing

TERMS = [terms for terms in presets().values() if any(not plan.bands for plan in terms.versions[0].plans)]


@st.composite
def services(draw, terms, start):
    awaited = {p.name for version in terms.versions for p in version.plans if p.awaits_prices}
    plain = (p for p in terms.versions[0].plans if not p.bands and p.sizing is Sizing.AGREED)
    plan = draw(st.sampled_from([p for p in plain if p.name not in awaited] or [terms.versions[-1].plans[0]]))
    sizes = [listed.size for listed in plan.basic_by_size] or [Decimal(n) for n in (6, 12, 49)]
    return Service(start, plan.name, plan.size_unit and Size(draw(st.sampled_from(sizes)), plan.size_unit))


@st.composite
def raters(draw):
    """A contract from move-in to move-out, with a change, a stop, and readings a little off their day."""
    terms, schedule = draw(st.sampled_from(TERMS)), Schedule(draw(st.integers(1, 31)))
    start = draw(st.dates(date(2026, 5, 1), date(2026, 10, 31)))
    length = draw(st.integers(1, 100))
    end = start + timedelta(length)
    change, stop, restart = sorted(start + timedelta(draw(st.integers(1, length))) for _day in range(3))
    supply = Supply(
        start=start,
        end=end,
        services=(draw(services(terms, start)), draw(services(terms, change))),
        meters=(Meter("M", start, {"": Decimal(0)}),),
        stops=(Stop(stop, restart),),
    )
    rounds = (
        schedule.closing(Month.of(start).plus(n)) + timedelta(draw(st.integers(-2, 2))) for n in range(-1, 6)
    )
    days = sorted({end, *(day for day in rounds if start < day < end)})
    readings = [Reading("M", day, {"": Decimal((day - start).days * 11)}) for day in days]
    unit = Decimal(draw(st.integers(-1200, 1200))) / 100
    prices = UnitPrices(
        Adjustment(unit, unit * 15), None, Decimal("2.5"), Decimal("3.98"), Decimal(10), Decimal(30)
    )
    reduction = draw(
        st.none() | st.builds(Reduction, st.sampled_from(ReductionKind), st.just(Decimal("3.3")), st.just(()))
    )
    return Rater(
        contract="1",
        place="",
        metering=Metering(supply, schedule, terms, Evidence(readings, {}, lambda meter, month: None)),
        prices=lambda cycle, version: prices,
        reduction_in=lambda month: reduction,
        billed_demands={},
    )


@settings(max_examples=150)
@given(raters())
def test_a_contracts_bills_cover_each_day_and_each_kwh_once_and_their_lines_add_up(rater):
    metering = rater.metering
    mark, usage = metering.opening(), 0
    while not metering.is_over(mark):
        rated = rater.rate(metering.month_after(mark))
        bill = rated.bill
        assert bill.period.start == mark.day
        assert sum(piece.period.days for piece in rated.pieces) == bill.period.days
        assert sum(kwh for piece in rated.pieces for kwh in piece.kwh.values()) == bill.usage
        assert sum(line.amount for line in bill.lines) == bill.amount
        assert all(line.amount == round(line.amount, 2) for line in bill.lines)
        mark, usage = rated.metered.mark, usage + bill.usage
    assert (mark.day, usage) == (metering.supply.end, metering.supply.life.days * 11)
