"""The settings in which supply terms differ. Rates are percentages; docs/rules.md maps them to clauses."""

from decimal import Decimal
from enum import StrEnum

from kenshin.base.calendars import Calendar
from kenshin.base.money import NO_YEN, ZERO, Rounding, Yen
from kenshin.base.periods import LAST_DAY
from kenshin.terms.plans import Section


class Voltage(StrEnum):
    LOW = "low"
    HIGH = "high"


VOLTAGE_NAMES = {Voltage.LOW: "低圧", Voltage.HIGH: "高圧"}


class AdjustmentKind(StrEnum):
    """What is added to a plan's own prices, month by month."""

    FUEL = "fuel"
    RELIEF = "relief"
    LEVY = "levy"


class TaxInPrices(StrEnum):
    INCLUDED = "included"
    EXCLUDED = "excluded"


class TaxRules(Section, frozen=True):
    prices: TaxInPrices = TaxInPrices.INCLUDED
    """Of the plans alone. Adjustments and fees always hold their tax."""
    rounding: Rounding = Rounding.DOWN


class Per(StrEnum):
    USAGE = "usage"
    KW = "kW"
    """Of the contract size, where 10 A or 1 kVA counts as 1 kW."""


class Surcharge(Section, frozen=True):
    """An amount of the office's own on a line of its own, such as 容量拠出金相当額. Its price holds tax."""

    name: str
    per: Per = Per.USAGE
    price: Decimal | None = None
    """For months in which none is entered. Without it, every month needs one."""
    deemed_kw: Decimal | None = None
    """What a plan with no contract size counts as."""
    clause: str = ""


class FuelFormula(Section, frozen=True):
    crude: Decimal
    lng: Decimal
    coal: Decimal
    base_price: Decimal
    base_unit: Decimal
    cap: Decimal | None = None
    block_base_unit: Decimal | None = None
    """The base unit of a 最低料金 plan's first block, per contract."""


class OffDayReading(StrEnum):
    MOVES_PERIOD = "moves_period"
    SCALED = "scaled"
    """It counts as taken on the scheduled day, with usage scaled by days and the rest carried on."""


class SeasonRule(StrEnum):
    SPLIT = "split"
    BILLING_MONTH = "billing_month"


class EstimateRule(StrEnum):
    LAST_MONTH = "last_month"
    LAST_MONTH_BY_DAYS = "last_month_by_days"


class UsageRules(Section, frozen=True):
    round_to_kwh: bool = True
    off_day_reading: OffDayReading = OffDayReading.MOVES_PERIOD
    seasons: SeasonRule = SeasonRule.SPLIT
    band_calendar: Calendar = Calendar(saturdays=False)
    """休日等, for time bands."""
    estimate: EstimateRule = EstimateRule.LAST_MONTH_BY_DAYS
    loss_percent: Decimal = Decimal(3)
    """Proposed for a contract that is metered at another voltage."""
    counts_earlier_supplier: bool = False
    """Maximum demand from before the contract counts towards contract power."""
    demand_floor_from_next_month: bool = False
    """An agreed reduction of contract power starts with the next billing month, not on its day."""
    added_equipment_from_its_day: bool = False
    """Where added equipment raises the demand, the days before it keep the old contract power."""
    half_unit_size: bool = False
    """A breaker that comes to 0.5 kW or less makes a size of 0.5 kW."""


class Denominator(StrEnum):
    READING_PERIOD = "reading_period"
    OWN_DAYS = "own_days"
    """A move is a period like any other, so a nearly full month costs a whole one."""


class ChangeRule(StrEnum):
    SPLIT = "split"
    LAST_DAY = "last_day"


class StoppedBasic(StrEnum):
    FULL = "full"
    HALF = "half"
    NONE = "none"


class RevisionRule(StrEnum):
    WHOLE_PERIOD = "whole_period"
    BY_DAYS = "by_days"
    NEXT_PERIOD = "next_period"


class ShortFirstPeriod(StrEnum):
    ONE_LONG_PERIOD = "one_long_period"
    WITH_NEXT_INVOICE = "with_next_invoice"


class PartMonthRules(Section, frozen=True):
    start_day_counts: bool = True
    prorate_tiers: bool = True
    tolerance_days: int | None = None
    """A period further than this from its starting month's length is prorated."""
    denominator: Denominator = Denominator.READING_PERIOD
    changes: ChangeRule = ChangeRule.SPLIT
    changes_at_period_start: bool = False
    """The form proposes the next period's first day for a change."""
    stopped_basic: StoppedBasic = StoppedBasic.NONE
    revision: RevisionRule = RevisionRule.WHOLE_PERIOD
    """How this version takes over from the one before it."""
    short_first_days: int = 0
    """A first period of at most this many days is billed with the next month."""
    short_first: ShortFirstPeriod = ShortFirstPeriod.ONE_LONG_PERIOD
    no_use_halves_basic: bool = True
    power_factor_by_days: bool = False
    """Equipment that changes the power factor splits the basic charge at its day."""


class Fees(Section, frozen=True):
    debit_discount: Yen = NO_YEN
    paper_invoice: Yen = NO_YEN
    payment_slip: Yen = NO_YEN
    rebilling: Yen = NO_YEN
    restoration: Yen = NO_YEN
    current_limiter: Yen = NO_YEN


class Obligation(StrEnum):
    READING_DATE = "reading_date"
    CLOSING_DAY = "closing_day"
    INVOICE_DATE = "invoice_date"


class DueRule(StrEnum):
    DAYS_AFTER = "days_after"
    """`days` after the obligation date."""
    AFTER_BUSINESS_DAY = "after_business_day"
    """`days` after business day number `business_day` of the next month."""
    DAY_OF_MONTH = "day_of_month"
    """Day `day_of_month`, `months_later` months after the obligation date."""


class HolidayMove(StrEnum):
    LATER = "later"
    EARLIER = "earlier"
    STAYS = "stays"


class DueRules(Section, frozen=True, cache_hash=True):
    obligation: Obligation = Obligation.READING_DATE
    closing_day: int = LAST_DAY
    from_actual_reading: bool = False
    """The reading date is the day that the meter was read, even where usage is scaled to another."""
    early_reading_keeps_due: bool = False
    """After a reading before the building's reading day, the due date counts from that day."""
    rule: DueRule = DueRule.DAYS_AFTER
    days: int = 30
    business_day: int = 3
    months_later: int = 1
    day_of_month: int = 27
    on_holiday: HolidayMove = HolidayMove.LATER
    slip_stays_on_holiday: bool = False
    calendar: Calendar = Calendar()
    small_debit_waits_below: Yen = NO_YEN
    """A direct debit under this amount waits for next month's."""


class RatePeriod(StrEnum):
    YEAR = "year"
    DAY = "day"


class InterestBase(StrEnum):
    TAX_LESS_LEVY_TAX = "tax_less_levy_tax"
    """charge − (tax(charge) − tax(levy)) − levy"""
    TAX_AFTER_LEVY = "tax_after_levy"
    """(charge − levy) − tax(charge − levy)"""


class InterestRules(Section, frozen=True):
    percent: Decimal = ZERO
    per: RatePeriod = RatePeriod.YEAR
    grace_days: int = 0
    base: InterestBase = InterestBase.TAX_LESS_LEVY_TAX
    stops_at_contract_end: bool = False


class NoticeKind(StrEnum):
    REMINDER = "reminder"
    """督促状"""
    DEMAND = "demand"
    """催告書"""
    STOP = "stop"
    """供給停止予告"""
    TERMINATION = "termination"
    """解約予告"""


class Stage(Section, frozen=True):
    """One step of chasing arrears. It follows the one before once that one's deadline has passed."""

    kind: NoticeKind
    days_past_due: int = 0
    notice_days: int = 10
    other_contract_days: int | None = None
    """Days past due at which another contract's arrears allow this step."""


class DepositRules(Section, frozen=True):
    max_months: int = 3
    max_years: int | None = None
    interest_percent: Decimal = ZERO
    compound: bool = False
    days_after_reminder: int | None = None
    """Set-off against arrears waits this long after a reminder."""


class ConstructionRules(Section, frozen=True):
    overhead_free_metres: Decimal
    overhead_price: Decimal
    overhead_restring_percent: Decimal
    underground_free_metres: Decimal
    underground_price: Decimal
    underground_restring_percent: Decimal


class PenaltyRules(Section, frozen=True):
    misuse_times: Decimal = Decimal(3)
    misuse_months: int = 6
    misuse_plus_tax: bool = False
    within_year_percent: Decimal | None = None
    within_year_power_percent: Decimal | None = None
    within_year_whole_charge: bool = False
    """On ending, the surcharge falls on the whole charge and not only on the size that was added."""
    early_termination_times: Decimal | None = None
    excess_times: Decimal = Decimal("1.5")
    construction: ConstructionRules | None = None


class Renewal(StrEnum):
    NONE = "none"
    APRIL = "april"
    ANNIVERSARY = "anniversary"


class LateNotice(StrEnum):
    """When a contract ends if the notice of moving out came late."""

    RECEIVED = "received"
    """On the day that it was received, or at most `notice_months` after that."""
    GRID_CLOSED = "grid_closed"
    """On the day that the grid company closed the supply."""


class ContractRules(Section, frozen=True):
    """What a contract must satisfy. Beyond a plan's sizes, these only warn."""

    renewal: Renewal = Renewal.ANNIVERSARY
    cooling_off_days: int | None = None
    combined_limit_kw: Decimal | None = None
    card_limit_kw: Decimal | None = None
    card_limit_power_only: bool = False
    lock_in_months: int | None = None
    lock_in_plans: tuple[str, ...] = ()
    """Empty for every plan."""
    minimum_term_months: int | None = None
    minimum_term_to_reading: bool = False
    """It runs until the reading day of its last month."""
    notice_months: int = 0
    """How long before moving out the notice is due."""
    late_notice: LateNotice = LateNotice.RECEIVED
