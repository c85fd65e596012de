"""The sample's block of rented flats: one price a kWh, water every second month, and parking."""

from datetime import date, timedelta
from decimal import Decimal
from random import Random

from kenshin.base.money import Yen
from kenshin.base.periods import Month
from kenshin.base.quantities import Size, SizeUnit
from kenshin.metering.cycles import next_reading_month
from kenshin.metering.evidence import Reading
from kenshin.metering.supply import Meter, Service
from kenshin.metering.usage import WHOLE
from kenshin.office.contracts.buildings import save_building
from kenshin.office.contracts.commodities import completed
from kenshin.office.contracts.other_lines import charge_all
from kenshin.office.contracts.room_meters import MeterTerms, companion
from kenshin.office.contracts.saving import store_contracts
from kenshin.office.extras import NEW
from kenshin.office.readings.saving import save_readings
from kenshin.office.sample.usage import Meters
from kenshin.office.terms.library import store_terms
from kenshin.rating.bill import TaxClass
from kenshin.receivables.parties import PaymentMethod
from kenshin.records.billing import Extra
from kenshin.records.customers import Building, Contract
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity
from kenshin.terms.model import Terms, Version
from kenshin.terms.plans import Plan, Tier
from kenshin.terms.rules import DueRule, DueRules

MONTHS = 6
"""It joined the book this long before the open month, which so has a water reading."""

BUILDING = Building(
    code="F",
    name="見本コート杉並",
    postal_code="000-0000",
    address="東京都杉並区見本町6丁目1-8",
    terms="flat-27",
    reading_day=6,
)
_PLAN = Plan("一律単価", tiers=(Tier(Decimal(27)),))
_DUE = DueRules(rule=DueRule.DAY_OF_MONTH, months_later=1, day_of_month=27, slip_stays_on_holiday=True)
_WATER = MeterTerms(terms="water-tokyo", plan="上下水道", size=Size(Decimal(20), SizeUnit.BORE), interval=2)
_TENANTS = {
    "101": ("模範 拓海", "モハン タクミ"),
    "102": ("模範 結衣", "モハン ユイ"),
    "103": ("試作 蓮", "シサク レン"),
    "201": ("試作 葵", "シサク アオイ"),
    "202": ("例文 翔", "レイブン ショウ"),
    "203": ("例文 凛", "レイブン リン"),
}
_WITH_A_CAR = ("101", "201", "203")


class RentedBlock:
    def __init__(self, book: Book, open_month: Month) -> None:
        self._book, self._opening, self._random = book, open_month.plus(-MONTHS), Random(2)
        self._meters = Meters(self._random)
        self._water: dict[str, Decimal] = {}

    def set_up(self) -> None:
        book, since = self._book, BUILDING.schedule.closing(self._opening)
        version = Version(self._opening.day(1), (_PLAN,), adjustments=(), due=_DUE)
        store_terms(book, Terms(BUILDING.terms, "一律単価（27円/kWh）", (version,)))
        save_building(book, BUILDING)
        homes = [self._tenant(room, since) for room in _TENANTS]
        water = [
            companion(h, f"{h.number}W", _WATER, self._meter(f"{h.number}W", h.start), since) for h in homes
        ]
        store_contracts(book, completed(book, [*homes, *water]))
        cars = [home.number for home in homes if home.room in _WITH_A_CAR]
        charge_all(book, _monthly("共益費", 3_000, TaxClass.EXEMPT, "共益費収入"), [h.number for h in homes])
        charge_all(book, _monthly("駐車場使用料", 11_000, TaxClass.TAXED, "駐車場収入"), cars)

    def _meter(self, number: str, installed: date) -> Meter:
        return Meter(number, installed, {WHOLE: Decimal(self._random.randint(200, 4_000))}, digits=5)

    def _tenant(self, room: str, since: date) -> Contract:
        number, start = f"{BUILDING.code}{room}", since - timedelta(days=self._random.randint(100, 1500))
        return Contract(
            number=number,
            name=_TENANTS[room][0],
            kana=_TENANTS[room][1],
            building=BUILDING.code,
            room=room,
            start=start,
            billed_from=since,
            services=(Service(start, _PLAN.name),),
            meters=(self._meter(number, start),),
            method=PaymentMethod.CARD if room in _WITH_A_CAR else PaymentMethod.CASH,
        )

    def read_meters(self, month: Month) -> None:
        day, contracts = BUILDING.schedule.closing(month), self._book.contracts.where(building=BUILDING.code)
        due = (c for c in contracts if next_reading_month(c, BUILDING.schedule, month.plus(-1)) == month)
        readings = [Reading(c.meters[0].number, day, {WHOLE: self._index_on(c, day)}) for c in due]
        save_readings(self._book, readings)

    def _index_on(self, contract: Contract, day: date) -> Decimal:
        if contract.commodity is Commodity.ELECTRICITY:
            return self._meters.index_on(contract, day)
        last = self._water.get(contract.number) or (contract.meters[0].opening or {})[WHOLE]
        self._water[contract.number] = last + 14 + 8 * int(contract.room[-1]) + self._random.randint(0, 6)
        return self._water[contract.number]


def _monthly(label: str, amount: int, tax_class: TaxClass, account: str) -> Extra:
    return Extra(
        id=NEW,
        contract="",
        label=label,
        amount=Yen(amount),
        tax_class=tax_class,
        account=account,
        recurring=True,
    )
