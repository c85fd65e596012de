"""A contract has one right amount for each month. A remedy posts the difference to what stands."""

from collections.abc import Iterable
from enum import StrEnum

from msgspec import Struct

from kenshin.base.money import NO_YEN, Yen


class Remedy(StrEnum):
    REISSUE = "reissue"
    """The difference is posted now, and a 修正 invoice replaces the old one."""
    CARRY = "carry"
    """It is a line on the next invoice."""
    LEAVE = "leave"
    """It is forgiven. What a misreading left unbilled falls into the next period."""


class Remedies(Struct, frozen=True):
    """One for the months that were overcharged, and one for those that were undercharged."""

    overcharged: Remedy
    undercharged: Remedy

    @classmethod
    def always(cls, remedy: Remedy) -> "Remedies":
        return cls(remedy, remedy)

    def of(self, difference: int) -> Remedy:
        """Where only the usage or the period differs, there is nothing to forgive."""
        return self.undercharged if difference > 0 else self.overcharged


class Charge(Struct, frozen=True, array_like=True):
    amount: Yen = NO_YEN
    levy: Yen = NO_YEN
    """The part of `amount` that is 再エネ賦課金."""

    def __add__(self, other: "Charge") -> "Charge":
        return Charge(Yen(self.amount + other.amount), Yen(self.levy + other.levy))

    def __sub__(self, other: "Charge") -> "Charge":
        return Charge(Yen(self.amount - other.amount), Yen(self.levy - other.levy))

    def __bool__(self) -> bool:
        return bool(self.amount or self.levy)


NOTHING = Charge()


class Waiver(Struct, frozen=True):
    """The office left a month at `billed`, when `right` was due."""

    billed: Charge
    right: Charge


def payable(right: Charge, waivers: Iterable[Waiver]) -> Charge:
    """The right amount, less what was forgiven of it.

    Forgiven money was never paid, so a right amount that moves back towards the billed one uses it up.
    """

    def forgiven(now: int, billed: int, then: int) -> Yen:
        least, most = sorted((0, then - billed))
        return Yen(max(least, min(now - billed, most)))

    for waiver in waivers:
        right -= Charge(
            forgiven(right.amount, waiver.billed.amount, waiver.right.amount),
            forgiven(right.levy, waiver.billed.levy, waiver.right.levy),
        )
    return right


class Reckoning(Struct, frozen=True):
    """One month of one contract: its own bill, or its share of the common areas."""

    billed: Charge
    """On its own invoice and in lines carried to others, issued or waiting."""
    right: Charge | None
    """On today's facts. Empty if the contract has no period in the month after all."""
    waivers: tuple[Waiver, ...] = ()

    @property
    def payable(self) -> Charge:
        return NOTHING if self.right is None else payable(self.right, self.waivers)

    @property
    def forgiven(self) -> Charge:
        return (self.right or NOTHING) - self.payable

    @property
    def difference(self) -> Charge:
        return self.payable - self.billed

    @property
    def waiver(self) -> Waiver:
        """What forgives the difference."""
        return Waiver(self.billed, self.payable)
