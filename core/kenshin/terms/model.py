"""A set of supply terms (約款) and its dated versions."""

from datetime import date
from enum import StrEnum

from msgspec import field

from kenshin.terms.commodities import Commodity
from kenshin.terms.plans import Plan, Section
from kenshin.terms.rules import (
    AdjustmentKind,
    ContractRules,
    DepositRules,
    DueRules,
    Fees,
    FuelFormula,
    InterestRules,
    NoticeKind,
    PartMonthRules,
    PenaltyRules,
    Stage,
    Surcharge,
    TaxRules,
    UsageRules,
    Voltage,
)


class Topic(StrEnum):
    """What a clause is about. An explanation cites the clause of its topic."""

    USAGE = "usage"
    PART_MONTH = "part_month"
    STOPPED = "stopped"
    FUEL = "fuel"
    ISLAND = "island"
    RELIEF = "relief"
    LEVY = "levy"
    ROUNDING = "rounding"
    REDUCTION = "reduction"
    EXCESS = "excess"
    FEES = "fees"
    """For each of the next six that has no clause of its own."""
    DEBIT_DISCOUNT = "debit_discount"
    PAPER_INVOICE = "paper_invoice"
    PAYMENT_SLIP = "payment_slip"
    REBILLING = "rebilling"
    RESTORATION = "restoration"
    CURRENT_LIMITER = "current_limiter"
    DUE = "due"
    INTEREST = "interest"
    DEPOSIT = "deposit"
    PENALTY = "penalty"
    WITHIN_YEAR = "within_year"
    CONSTRUCTION = "construction"
    ARREARS = "arrears"


class Version(Section, frozen=True):
    """All prices and rules in force from one date."""

    effective: date
    plans: tuple[Plan, ...] = ()
    note: str = ""
    """Where the prices come from, and what the office should check."""
    commodity: Commodity = Commodity.ELECTRICITY
    adjustments: tuple[AdjustmentKind, ...] | None = None
    """Left out, electricity has them all and the others have none."""
    surcharges: tuple[Surcharge, ...] = ()
    tax: TaxRules = TaxRules()
    voltage: Voltage = Voltage.LOW
    fuel: FuelFormula | None = None
    """Empty where the unit is always entered."""
    island: FuelFormula | None = None
    usage: UsageRules = UsageRules()
    part_month: PartMonthRules = PartMonthRules()
    fees: Fees = Fees()
    due: DueRules = DueRules()
    interest: InterestRules = InterestRules()
    stages: tuple[Stage, ...] = (Stage(NoticeKind.REMINDER),)
    deposit: DepositRules = DepositRules()
    penalties: PenaltyRules = PenaltyRules()
    contract: ContractRules = ContractRules()
    clauses: dict[Topic, str] = field(default_factory=dict)

    def uses(self, kind: AdjustmentKind) -> bool:
        if self.adjustments is None:
            return self.commodity is Commodity.ELECTRICITY
        return kind in self.adjustments

    def charges(self, kind: AdjustmentKind) -> bool:
        """Whether any bill can have such a line: a price at cost holds them all already."""
        return self.uses(kind) and not all(plan.at_cost for plan in self.plans)

    @property
    def has_monthly_prices(self) -> bool:
        return bool(self.surcharges) or any(map(self.charges, AdjustmentKind))

    def plan(self, name: str) -> Plan | None:
        for plan in self.plans:
            if plan.name == name:
                return plan
        return None

    def clause(self, topic: Topic) -> str:
        return self.clauses.get(topic, "")

    def fee_clause(self, fee: Topic) -> str:
        return self.clause(fee) or self.clause(Topic.FEES)


class Terms(Section, frozen=True):
    id: str
    name: str
    versions: tuple[Version, ...]
    """Oldest first, one to a date."""

    @property
    def commodity(self) -> Commodity:
        """Every version has the same."""
        return self.versions[0].commodity

    def on(self, day: date) -> Version:
        """The version in force on `day`. Before the first, the first: billing checks that case itself."""
        for version in reversed(self.versions):
            if version.effective <= day:
                return version
        return self.versions[0]
