"""Energy and contract sizes."""

from collections.abc import Iterable
from decimal import Decimal
from enum import StrEnum
from typing import NewType

from msgspec import Struct

from kenshin.base.japanese import number

Kwh = NewType("Kwh", Decimal)

NO_KWH = Kwh(Decimal(0))


def total_kwh(amounts: Iterable[Decimal]) -> Kwh:
    return Kwh(sum(amounts, NO_KWH))


class SizeUnit(StrEnum):
    AMPERE = "A"
    KVA = "kVA"
    KW = "kW"
    BORE = "mm"


class Size(Struct, frozen=True):
    """契約容量: a current, a capacity, a power, or a water meter's bore."""

    amount: Decimal
    unit: SizeUnit

    @property
    def kilo(self) -> Decimal:
        """In kVA or kW, where 10 A counts as one."""
        return self.amount / 10 if self.unit is SizeUnit.AMPERE else self.amount

    def __str__(self) -> str:
        return f"{number(self.amount)}{self.unit}"
