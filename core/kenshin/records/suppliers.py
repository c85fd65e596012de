"""Who bills the office for a whole building."""

from msgspec import Struct

from kenshin.terms.commodities import Commodity


class Supplier(Struct, frozen=True):
    building: str
    commodity: Commodity
    name: str
    registration: str
    """適格請求書発行事業者の登録番号"""


class Suppliers(Struct, frozen=True):
    suppliers: tuple[Supplier, ...] = ()
