"""The settings that decide a bill's amount: the version's date, its tax, usage and part months."""

import re
import unicodedata

from kenshin.base.i18n import _
from kenshin.formats.tables.cells import BadValue
from kenshin.terms.commodities import Commodity
from kenshin.terms.model import Version
from kenshin.terms.rules import (
    ChangeRule,
    Denominator,
    EstimateRule,
    OffDayReading,
    RevisionRule,
    SeasonRule,
    ShortFirstPeriod,
    StoppedBasic,
    Voltage,
)
from kenshin_desktop.dialogs.terms.editor.record_form import RecordForm
from kenshin_desktop.dialogs.terms.words import rounding_words, tax_words
from kenshin_desktop.widgets import fields

VersionForm = RecordForm[Version]


def general(form: VersionForm) -> None:
    version = form.record
    form.setting(fields.day("effective", _("In force from"), version.effective))
    revisions = {
        RevisionRule.WHOLE_PERIOD: _("All of it at the new prices"),
        RevisionRule.BY_DAYS: _("Split by days, old and new"),
        RevisionRule.NEXT_PERIOD: _("All of it at the old prices"),
    }
    hint = _("For a billing period that began before that day.")
    form.choice("part_month.revision", _("A period that spans the day"), revisions, hint)
    if version.commodity is Commodity.ELECTRICITY:
        voltages = {Voltage.LOW: _("Low voltage"), Voltage.HIGH: _("High voltage")}
        hint = _("It decides which of the government's relief units applies.")
        form.choice("voltage", _("Voltage class"), voltages, hint)
    hint = _("Of the plans. Monthly additions and fees always hold their tax.")
    form.choice("tax.prices", _("Consumption tax"), tax_words(), hint)
    form.choice("tax.rounding", _("Tax below one yen"), rounding_words())
    hint = _("Where the prices come from, for instance. It is not printed.")
    form.setting(fields.lines("note", _("Note on this version"), version.note, 4).or_else(""), hint)


def usage(form: VersionForm) -> None:
    form.section(_("Usage"))
    form.tick("usage.round_to_kwh", _("Round usage half up to 1 {unit}", unit=form.record.commodity.unit))
    off_days = {
        OffDayReading.MOVES_PERIOD: _("The period ends on the day it was read"),
        OffDayReading.SCALED: _("Scale usage to the scheduled day"),
    }
    form.choice("usage.off_day_reading", _("A reading off the scheduled day"), off_days)
    estimates = {
        EstimateRule.LAST_MONTH: _("Last month's usage as it is"),
        EstimateRule.LAST_MONTH_BY_DAYS: _("Last month's usage, scaled by days"),
    }
    form.choice("usage.estimate", _("Estimate without a reading"), estimates)
    seasons = {
        SeasonRule.SPLIT: _("Split by days"),
        SeasonRule.BILLING_MONTH: _("All in the billing month's season"),
    }
    form.choice("usage.seasons", _("A period in two seasons"), seasons)
    _part_months(form)
    if form.record.commodity is Commodity.ELECTRICITY:
        _electricity(form)


def _electricity(form: VersionForm) -> None:
    form.section(_("Contract size"))
    form.percent(
        "usage.loss_percent", _("Usual loss rate"), _("Proposed for a contract metered at another voltage.")
    )
    form.tick("usage.half_unit_size", _("A breaker of 0.5 kW or less makes a size of 0.5 kW"))
    form.tick("usage.counts_earlier_supplier", _("Count maximum demand from before the contract"))
    form.tick(
        "usage.demand_floor_from_next_month", _("An agreed reduction of power starts with the next month")
    )
    form.tick("usage.added_equipment_from_its_day", _("Added equipment raises the power from its day"))
    form.tick("part_month.power_factor_by_days", _("Split by days where equipment changes the power factor"))
    form.section(_("Days off for time bands"), _("Sundays and national holidays are always days off."))
    calendar(form, "usage.band_calendar")


def _part_months(form: VersionForm) -> None:
    form.section(_("Part months"))
    form.tick("part_month.start_day_counts", _("The day of moving in counts as a day"))
    form.tick("part_month.prorate_tiers", _("Prorate the tiers' widths too"))
    if form.record.commodity is Commodity.ELECTRICITY:
        form.tick("part_month.no_use_halves_basic", _("Halve the basic charge in a month with no use"))
    denominators = {
        Denominator.READING_PERIOD: _("By the days of the reading period"),
        Denominator.OWN_DAYS: _("Only if beyond the tolerance below"),
    }
    form.choice("part_month.denominator", _("Prorating a move"), denominators)
    hint = _("A period further than this from its month's length is prorated. If empty, none is.")
    form.count("part_month.tolerance_days", _("Tolerance in days"), _("days"), hint, optional=True)
    changes = {
        ChangeRule.SPLIT: _("Split by days"),
        ChangeRule.LAST_DAY: _("All as on the period's last day"),
    }
    form.choice("part_month.changes", _("A change of plan or size"), changes)
    form.tick("part_month.changes_at_period_start", _("Propose the next period's first day for a change"))
    stopped = {
        StoppedBasic.FULL: _("Charged in full"),
        StoppedBasic.HALF: _("Half is charged"),
        StoppedBasic.NONE: _("Not charged"),
    }
    form.choice("part_month.stopped_basic", _("Basic charge while stopped"), stopped)
    hint = _("A first period of at most this many days is billed with the next month. With 0, none is.")
    form.count("part_month.short_first_days", _("Short first period"), _("days"), hint)
    joins = {
        ShortFirstPeriod.ONE_LONG_PERIOD: _("As one long period"),
        ShortFirstPeriod.WITH_NEXT_INVOICE: _("As two bills on one invoice"),
    }
    form.choice("part_month.short_first", _("How it joins the next month"), joins)


def calendar(form: VersionForm, path: str) -> None:
    form.tick(f"{path}.saturdays", _("Saturdays are off too"))
    key = f"{path}.days_off"
    days = fields.ParsedField(
        key, _("Days off every year"), form.initial(key), _parse_days, _spell_days, example="12/31, 1/2"
    )
    form.setting(days.or_else(()))


def _parse_days(typed: str) -> tuple[str, ...]:
    days = []
    for part in re.findall(r"[^\s,、・]+", unicodedata.normalize("NFKC", typed)):
        if not (found := re.fullmatch(r"([0-9]{1,2})[-/月]([0-9]{1,2})日?", part)):
            raise BadValue(_("Write days like 12/31, 1/2, 1/3."))
        days.append(f"{int(found[1]):02}-{int(found[2]):02}")
    return tuple(days)


def _spell_days(days: tuple[str, ...]) -> str:
    return ", ".join(f"{int(day[:2])}/{int(day[3:])}" for day in days)
