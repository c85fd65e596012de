"""Buildings and their contracts."""

from datetime import date
from decimal import Decimal
from functools import cached_property

from msgspec import Struct, field

from kenshin.base.periods import Month
from kenshin.metering.cycles import next_reading_month
from kenshin.metering.schedule import Schedule
from kenshin.metering.supply import Supply
from kenshin.rating.reductions import Allowance, Reduction
from kenshin.receivables.parties import BankAccount, PaymentMethod, Recipient, usual_honorific
from kenshin.terms.commodities import Commodity


class DatedReduction(Struct, frozen=True):
    first: Month | None
    """The first billing month; empty for the one that the building began with."""
    reduction: Reduction | None


class TermsMove(Struct, frozen=True):
    """Other terms govern from a billing month on."""

    first: Month
    terms: str


def _moved(terms: str, moves: tuple[TermsMove, ...], month: Month) -> str:
    for move in reversed(moves):
        if move.first <= month:
            return move.terms
    return terms


class Building(Struct, frozen=True, kw_only=True, dict=True):
    """A building, or a retailer's reading district."""

    code: str
    name: str
    postal_code: str = ""
    address: str = ""
    terms: str
    """Those that it began with. Ask `terms_in` for a month's."""
    terms_moves: tuple[TermsMove, ...] = ()
    """Oldest first."""
    reading_day: int | None = None
    """Empty for calendar months."""
    moved_readings: dict[Month, date] = field(default_factory=dict)
    reductions: tuple[DatedReduction, ...] = ()
    """Oldest first."""

    def terms_in(self, month: Month) -> str:
        return _moved(self.terms, self.terms_moves, month)

    def is_ever_on(self, terms: str) -> bool:
        return terms in (self.terms, *(move.terms for move in self.terms_moves))

    def reduction_in(self, month: Month) -> Reduction | None:
        for dated in reversed(self.reductions):
            if (dated.first or month) <= month:
                return dated.reduction
        return None

    @cached_property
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
    terms: str | None = None
    """Its own, in place of the building's. Ask `terms_in` for a month's."""
    terms_moves: tuple[TermsMove, ...] = ()
    """Of its own terms. Oldest first."""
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
        return f"{self.number} {self.name}{self.tag}"

    @property
    def tag(self) -> str:
        """What sets a water or gas contract apart from the same customer's electricity."""
        return "" if self.commodity is Commodity.ELECTRICITY else f"（{self.commodity.words.name}）"

    @property
    def billed_to(self) -> str:
        return self.payer or self.number

    def terms_in(self, building: Building, month: Month) -> str:
        """The id of the terms that govern a billing month."""
        return _moved(*self.terms_history(building), month)

    def terms_on(self, building: Building, day: date) -> str:
        first, moves = self.terms_history(building)
        return _moved(first, moves, building.schedule.month_covering(day)) if moves else first

    def terms_history(self, building: Building) -> tuple[str, tuple[TermsMove, ...]]:
        """The terms that it began with, and its moves to others."""
        return (self.terms, self.terms_moves) if self.terms else (building.terms, building.terms_moves)

    def is_ever_on(self, building: Building, terms: str) -> bool:
        first, moves = self.terms_history(building)
        return terms in (first, *(move.terms for move in moves))

    def reading_after(self, building: Building, month: Month) -> date:
        """The scheduled day of its first reading after that billing month."""
        schedule = building.schedule
        return schedule.closing(next_reading_month(self, schedule, month))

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
