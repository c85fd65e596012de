"""The settings for what follows a bill: due dates, fees, arrears, deposits, penalties and clauses."""

import re

from kenshin.base.i18n import _
from kenshin.terms.model import Topic
from kenshin.terms.rules import (
    DueRule,
    HolidayMove,
    InterestBase,
    LateNotice,
    NoticeKind,
    Obligation,
    RatePeriod,
    Renewal,
    Stage,
)
from kenshin_desktop.dialogs.terms.editor.pricing_rules import VersionForm, calendar
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.rows import InputRow, RowsField


def payment(form: VersionForm) -> None:
    form.section(_("Due date"))
    obligations = {
        Obligation.READING_DATE: _("The reading date"),
        Obligation.CLOSING_DAY: _("The month's closing day"),
        Obligation.INVOICE_DATE: _("The invoice date"),
    }
    obligation = form.choice("due.obligation", _("Payment is owed from"), obligations)
    last_day = _("For the month's last day, enter 31.")
    with form.only_if(lambda: obligation.value() is Obligation.CLOSING_DAY):
        form.count("due.closing_day", _("Closing day"), "日", last_day)
    with form.only_if(lambda: obligation.value() is Obligation.READING_DATE):
        form.tick("due.from_actual_reading", _("It is owed from the day that the meter was really read"))
        form.tick("due.early_reading_keeps_due", _("An early reading does not bring the due date forward"))
    rules = {
        DueRule.DAYS_AFTER: _("Some days after it is owed"),
        DueRule.AFTER_BUSINESS_DAY: _("Some days after a business day of next month"),
        DueRule.DAY_OF_MONTH: _("On a fixed day of a month"),
    }
    rule = form.choice("due.rule", _("How the due date is set"), rules)
    with form.only_if(lambda: rule.value() is DueRule.AFTER_BUSINESS_DAY):
        form.count("due.business_day", _("Which business day"), "", _("For the third business day, enter 3."))
    with form.only_if(lambda: rule.value() is DueRule.DAY_OF_MONTH):
        form.count(
            "due.months_later", _("Months later"), _("months"), _("0 is the same month, and 1 the next.")
        )
        form.count("due.day_of_month", _("Day of that month"), "日", last_day)
    with form.only_if(lambda: rule.value() is not DueRule.DAY_OF_MONTH):
        form.count("due.days", _("Days until due"), _("days"))
    moves = {
        HolidayMove.LATER: _("Move to the next business day"),
        HolidayMove.EARLIER: _("Move to the business day before"),
        HolidayMove.STAYS: _("Do not move it"),
    }
    form.choice(
        "due.on_holiday",
        _("If it falls on a day off"),
        moves,
        _("Sundays and national holidays are always days off."),
    )
    form.tick("due.slip_stays_on_holiday", _("Never move it for payment by slip"))
    calendar(form, "due.calendar")
    hint = _("A direct debit below this waits for next month's. With 0, none waits.")
    form.yen("due.small_debit_waits_below", _("Small debits wait below"), hint)

    form.section(_("Discount and fees"), _("With tax. Enter 0 for those that the terms do not have."))
    form.yen("fees.debit_discount", _("Discount for direct debit"))
    form.yen("fees.paper_invoice", _("Fee for a paper invoice"))
    form.yen("fees.payment_slip", _("Fee for payment by slip"))
    form.yen("fees.rebilling", _("Fee for billing again"))
    form.yen("fees.restoration", _("Fee for restoring supply"))
    form.yen("fees.current_limiter", _("Fee for a current limiter"))


def _stage_row(stage: Stage | None) -> InputRow[Stage]:
    stage = stage or Stage(NoticeKind.DEMAND)
    names = {
        NoticeKind.REMINDER: "督促状",
        NoticeKind.DEMAND: "催告書",
        NoticeKind.STOP: "供給停止予告",
        NoticeKind.TERMINATION: "解約予告",
    }
    kind = fields.choice("kind", _("Paper to send"), names.items(), stage.kind)
    late = fields.integer("days_past_due", _("Days past due"), stage.days_past_due)
    notice = fields.integer("notice_days", _("Days of notice"), stage.notice_days)
    other = fields.integer(
        "other_contract_days", _("Other contracts' days"), stage.other_contract_days
    ).optional()
    return InputRow(
        [kind, late, notice, other], lambda: Stage(kind.value(), late.value(), notice.value(), other.value())
    )


def arrears(form: VersionForm) -> None:
    form.section(_("Late interest"))
    form.percent("interest.percent", _("Rate of late interest"), _("With 0, none is charged."))
    form.choice(
        "interest.per", _("The rate is for"), {RatePeriod.YEAR: _("A year"), RatePeriod.DAY: _("A day")}
    )
    hint = _("A payment at most this many days late bears no interest.")
    form.count("interest.grace_days", _("Days of grace"), _("days"), hint)
    bases = {
        InterestBase.TAX_LESS_LEVY_TAX: _("Charge − (its tax − the levy's tax) − levy"),
        InterestBase.TAX_AFTER_LEVY: _("(Charge − levy) − the tax in that"),
    }
    form.choice("interest.base", _("Amount that bears interest"), bases)
    form.tick("interest.stops_at_contract_end", _("Interest stops when the contract ends"))
    remark = _(
        "Papers go out in this order, each once its days past due are reached and the last one's deadline "
        "has passed. Days of notice set its own deadline. Fill the last column only if another "
        "contract's arrears allow the step too."
    )
    form.section(_("Overdue notices"), remark)
    form.setting(RowsField("stages", _("Steps"), _stage_row, form.record.stages))


def _names(typed: str) -> tuple[str, ...]:
    return tuple(filter(None, (name.strip() for name in re.split("[,、，]", typed))))


def contracts(form: VersionForm) -> None:
    form.section(
        _("Conditions of a contract"),
        _("A contract outside these limits draws a warning, and is still saved."),
    )
    renewals = {
        Renewal.ANNIVERSARY: _("Each year on its start date"),
        Renewal.APRIL: _("Each year on 1 April"),
        Renewal.NONE: _("No fixed term"),
    }
    form.choice("contract.renewal", _("Renewal"), renewals)
    form.count("contract.cooling_off_days", _("Cooling-off period"), _("days"), optional=True)
    form.count("contract.minimum_term_months", _("Minimum term"), _("months"), optional=True)
    form.tick("contract.minimum_term_to_reading", _("It runs until the reading day of its last month"))
    form.count("contract.lock_in_months", _("No change of plan for"), _("months"), optional=True)
    key = "contract.lock_in_plans"
    plans = fields.ParsedField(key, _("Plans that cannot be changed"), form.initial(key), _names, "、".join)
    form.setting(plans.or_else(()), _("Separate them with commas. If empty, it holds for every plan."))
    form.decimal("contract.combined_limit_kw", _("Lighting and power together under"), "kW", optional=True)
    form.decimal("contract.card_limit_kw", _("Cards accepted up to"), "kW", optional=True)
    form.tick("contract.card_limit_power_only", _("That limit holds for power plans only"))

    form.section(_("Notice of moving out"))
    hint = _("With 0, it is in time up to the end date.")
    form.count("contract.notice_months", _("It is due ahead by"), _("months"), hint)
    ends = {
        LateNotice.RECEIVED: _("Counted from the day that it was received"),
        LateNotice.GRID_CLOSED: _("The day that the grid company closed the supply"),
    }
    form.choice("contract.late_notice", _("End date after a late notice"), ends)

    form.section(_("Deposit"))
    form.count("deposit.max_months", _("Largest deposit"), _("months of charges"))
    form.count("deposit.max_years", _("Longest time held"), _("years"), optional=True)
    form.percent("deposit.interest_percent", _("Yearly interest on a deposit"))
    form.tick("deposit.compound", _("Compound the interest"))
    hint = _("Days after a reminder before it may be set against arrears. If empty, no reminder is needed.")
    form.count("deposit.days_after_reminder", _("Wait before set-off"), _("days"), hint, optional=True)
    _penalties(form)


def _penalties(form: VersionForm) -> None:
    form.section(_("Penalties and settlements"), _("Leave empty those that the terms do not have."))
    form.decimal("penalties.misuse_times", _("Penalty for misuse"), _("times"), _("Of the amount evaded."))
    form.count("penalties.misuse_months", _("Longest span if unknown"), _("months"))
    form.tick("penalties.misuse_plus_tax", _("Add consumption tax to the penalty for misuse"))
    form.percent("penalties.within_year_percent", _("Ending or shrinking within a year"), optional=True)
    form.percent("penalties.within_year_power_percent", _("The same, for a power plan"), optional=True)
    form.tick("penalties.within_year_whole_charge", _("On ending, surcharge the whole charge"))
    hint = _("Of the basic charges left in the term.")
    form.decimal(
        "penalties.early_termination_times",
        _("Penalty for early termination"),
        _("times"),
        hint,
        optional=True,
    )
    form.decimal(
        "penalties.excess_times", _("Excess charge"), _("times"), _("Of the basic charge for the excess.")
    )
    path = "penalties.construction"
    with form.optional_part(path, _("The terms give prices for construction costs")):
        form.decimal(f"{path}.overhead_free_metres", _("Overhead: free length"), "m")
        form.decimal(f"{path}.overhead_price", _("Overhead: price beyond it"), "円/m")
        form.percent(f"{path}.overhead_restring_percent", _("Overhead: restringing counts"))
        form.decimal(f"{path}.underground_free_metres", _("Underground: free length"), "m")
        form.decimal(f"{path}.underground_price", _("Underground: price beyond it"), "円/m")
        form.percent(f"{path}.underground_restring_percent", _("Underground: restringing counts"))


def clauses(form: VersionForm) -> None:
    form.section(_("Clauses"), _("The explanation of a bill cites these. They may stay empty."))
    topics = {
        Topic.USAGE: _("Usage"),
        Topic.PART_MONTH: _("Part months"),
        Topic.STOPPED: _("Basic charge while stopped"),
        Topic.FUEL: _("Fuel adjustment"),
        Topic.ISLAND: _("Island adjustment"),
        Topic.RELIEF: _("Government relief"),
        Topic.LEVY: _("Renewable energy levy"),
        Topic.ROUNDING: _("Rounding"),
        Topic.REDUCTION: _("Reductions"),
        Topic.EXCESS: _("Excess charge"),
        Topic.FEES: _("Discount and fees"),
        Topic.DEBIT_DISCOUNT: _("Discount for direct debit"),
        Topic.PAPER_INVOICE: _("Fee for a paper invoice"),
        Topic.PAYMENT_SLIP: _("Fee for payment by slip"),
        Topic.REBILLING: _("Fee for billing again"),
        Topic.RESTORATION: _("Fee for restoring supply"),
        Topic.CURRENT_LIMITER: _("Fee for a current limiter"),
        Topic.DUE: _("Due date"),
        Topic.INTEREST: _("Late interest"),
        Topic.DEPOSIT: _("Deposit"),
        Topic.PENALTY: _("Penalties and settlements"),
        Topic.WITHIN_YEAR: _("Ending or shrinking within a year"),
        Topic.CONSTRUCTION: _("Construction cost by length"),
        Topic.ARREARS: _("Overdue notices"),
    }
    for topic, label in topics.items():
        form.setting(fields.text(f"clauses.{topic}", label, form.record.clause(topic)), optional=True)
