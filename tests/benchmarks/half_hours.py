"""Pricing half-hourly months from the book, against NREL's System Advisor Model."""

from datetime import date
from decimal import Decimal
from random import Random

from PySAM import Utilityrate5

from kenshin.base.periods import Month, Period
from kenshin.metering.half_hours import bands_of_day
from kenshin.office.books import create_book
from kenshin.office.pricing.sources import Sources
from kenshin.office.readings.saving import save_half_hours
from kenshin.office.sample.cast import ISSUER
from kenshin.rating.bill import LineKind
from kenshin.terms.files import presets
from tests.benchmarks.measuring import seconds, show
from tests.offices import OfficeScript

METERS = 200
# The model's year starts on a Monday, as 2018 does. It knows no holidays: see `_loads`.
YEAR = Period(date(2018, 1, 1), date(2019, 1, 1))
MONTHS = Month("2018-01").through(Month("2018-12"))
VERSION = presets()["chubu-2025"].versions[0]
PLANS = [VERSION.plan("おうちプラン2"), VERSION.plan("おうち電化プラン")]
UNLIMITED = 1e38


def _loads(random):
    """Nothing is used on a weekday that is a day off."""
    calendar = VERSION.usage.band_calendar
    idle = {day for day in YEAR.dates() if day.weekday() < 5 and calendar.is_off(day)}
    return {
        d: [Decimal(0 if d in idle else random.randrange(60)) / 100 for _ in range(48)] for d in YEAR.dates()
    }


def _book(folder, loads):
    office = OfficeScript(create_book(folder / "half-hours.kenshin", ISSUER))
    terms = office.own_terms("chubu-2025", effective=YEAR.start, usage={"round_to_kwh": False})
    office.building(terms, 検針日=None, 郵便番号="000-0000")
    office.load("prices", *({"約款": terms, "請求月": month, "燃料費調整単価": "1.23"} for month in MONTHS))
    same = {
        "氏名": "見本",
        "建物コード": "A",
        "契約容量": "10kVA",
        "開始日": "2017-01-01",
        "前回検針日": YEAR.start,
    }
    rows = (
        same | {"お客さま番号": f"{n:03}", "計器番号": n, "契約種別": PLANS[n % 2].name}
        for n in range(METERS)
    )
    office.load("contracts", *rows)
    for n in range(METERS):
        save_half_hours(office.book, {(str(n), day): kwh for day, kwh in loads[n % len(loads)].items()})
    return office.book


def _ours(book, keep):
    contracts = book.contracts.where()
    sources = Sources(book, contracts, MONTHS[0], MONTHS[-1])
    for contract in contracts:
        rater = sources.rater(contract)
        mark = rater.metering.opening()
        for _month in MONTHS:
            rated = rater.rate(rater.metering.month_after(mark))
            mark = rated.metered.mark
            keep(rated.bill)


def _model(plan):
    model = Utilityrate5.new()
    model.Lifetime.assign({"analysis_period": 1, "inflation_rate": 0, "system_use_lifetime_output": 0})
    model.SystemOutput.assign({"gen": [0.0] * (YEAR.days * 48), "degradation": [0]})
    if plan.bands:
        names, calendar = plan.energy_names, VERSION.usage.band_calendar
        table = [[n, 1, UNLIMITED, 0, float(band.price), 0] for n, band in enumerate(plan.bands, 1)]
        days = (bands_of_day(date(2018, 6, day), plan.bands, calendar)[::2] for day in (4, 3))
        weekday, weekend = ([names.index(name) + 1 for name in hours] for hours in days)
    else:
        table = [
            [1, n, float(t.up_to or UNLIMITED), 0, float(t.price), 0] for n, t in enumerate(plan.tiers, 1)
        ]
        weekday = weekend = [1] * 24
    rates = {
        "ur_ec_tou_mat": table,
        "ur_ec_sched_weekday": [weekday] * 12,
        "ur_ec_sched_weekend": [weekend] * 12,
    }
    model.ElectricityRates.assign(
        rates | {"en_electricity_rates": 1, "rate_escalation": [0], "ur_metering_option": 0}
    )
    return model


def _theirs(models, kilowatts, keep):
    for n in range(METERS):
        model = models[n % 2]
        model.Load.load = kilowatts[n % len(kilowatts)]
        model.execute(0)
        keep(model.Outputs.year1_monthly_ec_charge_without_system)


def compare(folder):
    loads = [_loads(Random(seed)) for seed in range(5)]
    kilowatts = [[float(kwh) * 2 for day in load.values() for kwh in day] for load in loads]
    models, bills, charges = [_model(plan) for plan in PLANS], [], []
    with _book(folder, loads) as book:
        both = (
            lambda: _ours(book, lambda bill: None),
            lambda: _theirs(models, kilowatts, lambda months: None),
        )
        ours, theirs = map(min, zip(*([seconds(work) for work in both] for _run in range(7)), strict=True))
        _ours(book, bills.append)
    _theirs(models, kilowatts, charges.extend)

    exact = [
        sum(each.quantity * each.price for each in b.lines if each.kind is LineKind.ENERGY) for b in bills
    ]
    gap = max(abs(float(own) - other) for own, other in zip(exact, charges, strict=True))
    count = len(bills)
    show(
        "Price half-hourly months",
        f"{count / ours:,.0f} a second, {theirs / ours:.2f} ×",
        f"1.5 × Utilityrate5's {count / theirs:,.0f}",
        theirs >= 1.5 * ours,
    )
    show(
        "Energy charges before rounding",
        f"at most {gap:.0e} yen apart in {count:,} months",
        "agree",
        gap < 1e-6,
    )
