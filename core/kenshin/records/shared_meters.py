"""The master meter's bills, and who bears a building's common areas."""

from decimal import Decimal
from enum import StrEnum

from msgspec import Struct

from kenshin.base.money import Yen, cut_to_sen
from kenshin.base.periods import Month
from kenshin.base.quantities import Kwh
from kenshin.terms.commodities import Commodity


class MasterBill(Struct, frozen=True):
    """What the supplier billed for the whole building (親メーター)."""

    building: str
    month: Month
    kwh: Kwh
    amount: Yen
    """With tax."""
    note: str = ""
    commodity: Commodity = Commodity.ELECTRICITY
    """`kwh` is in its unit."""

    @property
    def unit_cost(self) -> Decimal:
        """Cut to the sen, so that billing at cost never asks for more than was paid."""
        return cut_to_sen(self.amount / self.kwh)


class Split(StrEnum):
    NONE = "none"
    """The association bears it all."""
    EQUAL = "equal"
    FLOOR_AREA = "floor_area"
    USAGE = "usage"


class CommonAreas(Struct, frozen=True, kw_only=True):
    """A building's 共用部 from one billing month on, until a later record takes over."""

    building: str
    first: Month
    contracts: tuple[str, ...] = ()
    """Those that meter a common area."""
    remainder: bool = False
    """What is left of the master meter counts as common use."""
    split: Split = Split.NONE
    association: str | None = None
    """The contract of the association or the owner. It bears what is not split, and vacant rooms' shares."""
