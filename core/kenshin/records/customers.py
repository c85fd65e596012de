"""Buildings and their contracts."""

from datetime import date
from decimal import Decimal

from msgspec import Struct, field

from kenshin.base.periods import Month
from kenshin.metering.schedule import Schedule
from kenshin.metering.supply import Supply
from kenshin.rating.reductions import Allowance, Reduction
from kenshin.receivables.parties import BankAccount, PaymentMethod, Recipient, usual_honorific


class DatedReduction(Struct, frozen=True):
    first: Month | None
    """The first billing month; empty for the one that the building began with."""
    reduction: Reduction | None


class Building(Struct, frozen=True, kw_only=True):
    """A building, or a retailer's reading district."""

    code: str
    name: str
    postal_code: str = ""
    address: str = ""
    terms: str
    reading_day: int | None = None
    """Empty for calendar months."""
    moved_readings: dict[Month, date] = field(default_factory=dict)
    reductions: tuple[DatedReduction, ...] = ()
    """Oldest first."""

    def reduction_in(self, month: Month) -> Reduction | None:
        return next((d.reduction for d in reversed(self.reductions) if (d.first or month) <= month), None)

    @property
    def schedule(self) -> Schedule:
        return Schedule(self.reading_day, self.moved_readings)


class Room(Struct, frozen=True):
    """What stays true of a room whoever lives in it. A room that has none of this needs no record."""

    building: str
    name: str
    walking_order: int | None = None
    floor_area: Decimal | None = None
    """In square metres."""


class FormerHolder(Struct, frozen=True):
    name: str
    kana: str
    until: date
    """The day of the change of name (名義変更)."""


class Contract(Supply, frozen=True, kw_only=True):
    """A customer's contract for one place. Its number also names the customer's account."""

    number: str
    name: str
    kana: str = ""
    honorific: str = ""
    """Empty for whichever of 様 and 御中 suits the name."""
    former_holders: tuple[FormerHolder, ...] = ()
    building: str
    room: str = ""
    supply_point: str = ""
    postal_code: str = ""
    address: str = ""
    """Where mail goes, if not to the room."""
    phone: str = ""
    method: PaymentMethod = PaymentMethod.SLIP
    account: BankAccount | None = None
    paper_invoice: bool = False
    debit_discount: bool = False
    small_debit_waits: bool = True
    payer: str | None = None
    """請求先: the contract whose invoice carries this one."""
    allowances: tuple[Allowance, ...] = ()
    memo: str = ""

    @property
    def label(self) -> str:
        """How a message names the customer."""
        return f"{self.number} {self.name}"

    @property
    def billed_to(self) -> str:
        return self.payer or self.number

    def place(self, building: Building) -> str:
        room = f"{self.room}号室" if self.room[-1:].isdigit() else self.room
        return f"{building.name} {room}".strip()

    def recipient(self, building: Building) -> Recipient:
        honorific = self.honorific or usual_honorific(self.name)
        if self.address:
            return Recipient(self.number, self.name, honorific, self.postal_code, self.address)
        return Recipient(
            self.number, self.name, honorific, building.postal_code, building.address, self.place(building)
        )
