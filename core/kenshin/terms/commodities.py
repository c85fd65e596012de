"""What a meter measures. One engine bills them all, so a commodity is only its unit and its words."""

from collections.abc import Iterable
from enum import StrEnum

from msgspec import Struct


class CommodityWords(Struct, frozen=True):
    """As papers print them."""

    name: str
    unit: str
    usage_charge: str
    """The charge for what was used."""


class Commodity(StrEnum):
    ELECTRICITY = "electricity"
    WATER = "water"
    GAS = "gas"

    @property
    def words(self) -> CommodityWords:
        return _WORDS[self]

    @property
    def charge_name(self) -> str:
        return charges_name([self])

    @property
    def unit(self) -> str:
        return _WORDS[self].unit

    @property
    def heading(self) -> str:
        """Of a column of usage. Water and gas share their unit."""
        return self.unit if self is Commodity.ELECTRICITY else f"{self.words.name} {self.unit}"


def charges_name(commodities: Iterable[Commodity]) -> str:
    """電気料金, or 電気・水道料金."""
    present = set(commodities)
    return "・".join(each.words.name for each in Commodity if each in present) + "料金"


_WORDS = {
    Commodity.ELECTRICITY: CommodityWords("電気", "kWh", "電力量料金"),
    Commodity.WATER: CommodityWords("水道", "m³", "従量料金"),
    Commodity.GAS: CommodityWords("ガス", "m³", "従量料金"),
}
