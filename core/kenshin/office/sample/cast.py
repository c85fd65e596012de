"""The sample's buildings and customers."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from itertools import product
from random import Random

from msgspec.structs import replace

from kenshin.base.periods import Month
from kenshin.base.quantities import Size, SizeUnit
from kenshin.formats.bank.debit_request import Collector
from kenshin.metering.supply import Meter, Service
from kenshin.metering.usage import WHOLE
from kenshin.rating.reductions import Reduction, ReductionKind
from kenshin.receivables.parties import BankAccount, Issuer, PaymentMethod
from kenshin.records.customers import Building, Contract, DatedReduction, Room
from kenshin.terms.plans import BASIC

_METHODS = (PaymentMethod.DEBIT, PaymentMethod.CARD, PaymentMethod.SLIP)
_ACCOUNT = BankAccount("9999", "見本銀行", "001", "本店営業部", number="1234567", holder="ミホンデンキ(カ")
ISSUER = Issuer(
    "見本でんき株式会社",
    "T7123456789012",
    "100-0000",
    "東京都千代田区見本町1丁目2-3",
    "03-0000-0000",
    "A0000",
    _ACCOUNT,
)
COLLECTOR = Collector("0000012345", _ACCOUNT.holder, _ACCOUNT)

_FAMILIES = (
    *(("見本", "ミホン"), ("手本", "テホン"), ("架空", "カクウ"), ("仮野", "カリノ"), ("例田", "レイダ")),
    *(
        ("雛形", "ヒナガタ"),
        ("試村", "タメムラ"),
        ("仮名", "カメイ"),
        ("例示", "レイジ"),
        ("空想", "クウソウ"),
    ),
)
_GIVEN = (
    *(("太郎", "タロウ"), ("花子", "ハナコ"), ("一郎", "イチロウ"), ("さくら", "サクラ")),
    *(("大輔", "ダイスケ"), ("美咲", "ミサキ"), ("健", "ケン"), ("陽子", "ヨウコ")),
)


def _building(
    code: str, name: str, city: str, terms: str, day: int, reduction: Reduction | None = None
) -> Building:
    reductions = (DatedReduction(None, reduction),) if reduction else ()
    address = f"{city}見本町{day}丁目1-{day + 2}"
    return Building(
        code=code,
        name=name,
        postal_code="000-0000",
        address=address,
        terms=terms,
        reading_day=day,
        reductions=reductions,
    )


BUILDINGS = (
    _building(
        "A",
        "見本ハイツ桜台",
        "東京都練馬区",
        "bulk-tokyo-2025",
        5,
        Reduction(ReductionKind.TOTAL_RATE, Decimal(5)),
    ),
    _building(
        "B",
        "メゾン見本なにわ",
        "大阪府大阪市北区",
        "bulk-kansai-2025",
        8,
        Reduction(ReductionKind.UNIT_RATE, Decimal(3)),
    ),
    _building("C", "見本テラス静岡", "静岡県静岡市葵区", "chubu-2025", 3),
    _building("D", "コーポ見本川崎", "神奈川県川崎市幸区", "tokyo-2023", 10),
    _building("E", "見本工業団地", "富山県富山市", "hokuriku-hv-2019", 1),
)
_LAYOUTS = {
    "A": (4, 6, "従量電灯B"),
    "B": (3, 4, "従量電灯A"),
    "C": (2, 5, "おうちプラン1"),
    "D": (2, 4, "従量電灯B"),
}
"""Floors, rooms on each, and the usual plan."""


class Cast:
    def __init__(self, random: Random, opening: Month) -> None:
        """`opening` is the month of the readings that billing starts from."""
        self._random, self._opening = random, opening
        self._names = random.sample(list(product(_FAMILIES, _GIVEN)), 70)
        self._count = 0

    def contracts(self) -> list[Contract]:
        homes = [
            self._resident(building, f"{floor}{door:02}")
            for building in BUILDINGS[:-1]
            for floor in range(1, _LAYOUTS[building.code][0] + 1)
            for door in range(1, _LAYOUTS[building.code][1] + 1)
        ]
        shop, all_electric = (
            position for position, c in enumerate(homes) if c.building == "C" and c.room in ("101", "205")
        )
        homes[shop] = replace(
            _on_plan(homes[shop], "おうちプラン2", Size(Decimal(10), SizeUnit.KVA)),
            name="有限会社見本ベーカリー",
            kana="ユウゲンガイシャミホンベーカリー",
            method=PaymentMethod.SLIP,
            account=None,
        )
        homes[all_electric] = _half_hourly(
            _on_plan(homes[all_electric], "おうち電化プラン", Size(Decimal(10), SizeUnit.KVA))
        )
        number, bakery = self._next_number(), homes[shop]
        oven = replace(
            _on_plan(bakery, "低圧電力", Size(Decimal(7), SizeUnit.KW)),
            number=number,
            payer=bakery.number,
            meters=(replace(bakery.meters[0], number="C101P"),),
        )
        return [*homes, oven, self._factory()]

    def rooms(self, contracts: list[Contract]) -> Iterator[Room]:
        for building, name in dict.fromkeys((c.building, c.room) for c in contracts if c.room):
            yield Room(building, name, floor_area=Decimal(45 + 5 * int(name[-1])))

    def _next_number(self) -> str:
        self._count += 1
        return f"{self._count:06}"

    def _resident(self, building: Building, room: str) -> Contract:
        random = self._random
        billed_from = building.schedule.closing(self._opening)
        start = billed_from - timedelta(days=random.randint(200, 2500))
        plan = _LAYOUTS.get(building.code, (0, 0, ""))[2]
        size = (
            None
            if building.code == "B"
            else Size(Decimal(random.choice((30, 30, 40, 40, 50))), SizeUnit.AMPERE)
        )
        expires = self._opening.plus(random.choice((17, 19, *range(30, 120, 4))))
        opening = {WHOLE: Decimal(random.randint(10_000, 600_000)) / 10}
        meter = Meter(f"{building.code}{room}", start, opening, digits=5, expires=expires)
        contract = Contract(
            number="",
            name="",
            building=building.code,
            room=room,
            start=start,
            billed_from=billed_from,
            services=(Service(start, plan, size),),
            meters=(meter,),
        )
        return self._with_person(contract)

    def _with_person(self, contract: Contract) -> Contract:
        (family, family_kana), (given, given_kana) = self._names.pop()
        kana, number = f"{family_kana} {given_kana}", self._next_number()
        method = self._random.choices(_METHODS, (6, 1, 3))[0]
        debits = method is PaymentMethod.DEBIT
        account = BankAccount("9999", "見本銀行", "002", "駅前支店", number=f"9{number}", holder=kana)
        return replace(
            contract,
            number=number,
            name=f"{family} {given}",
            kana=kana,
            method=method,
            account=account if debits else None,
            debit_discount=debits,
            paper_invoice=method is PaymentMethod.SLIP,
        )

    def successor(self, leaver: Contract, start: date, index: Decimal) -> Contract:
        meter = replace(leaver.meters[-1], installed=start, opening={WHOLE: index})
        service = replace(leaver.services[0], start=start)
        return self._with_person(
            replace(leaver, start=start, end=None, billed_from=None, services=(service,), meters=(meter,))
        )

    def _factory(self) -> Contract:
        base = self._resident(BUILDINGS[-1], "")
        prices = {BASIC: "1650.00", "ピーク": "22.10", "昼間": "19.80", "夜間": "14.30"}
        service = Service(base.start, "高圧", None, {name: Decimal(price) for name, price in prices.items()})
        return replace(
            _half_hourly(base),
            name="見本精機株式会社",
            kana="ミホンセイキカブシキガイシャ",
            supply_point="05" + "0" * 19 + "1",
            services=(service,),
            method=PaymentMethod.SLIP,
            account=None,
        )


def _on_plan(contract: Contract, plan: str, size: Size) -> Contract:
    return replace(contract, services=(Service(contract.start, plan, size),))


def _half_hourly(contract: Contract) -> Contract:
    return replace(
        contract,
        meters=(
            replace(contract.meters[0], number=f"{contract.meters[0].number}S1", opening=None, digits=None),
        ),
    )
