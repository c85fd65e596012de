"""Totals for the office and its accountant."""

from kenshin.office.door.part import Part, setting, task
from kenshin.office.reports.billing_list import billing_list
from kenshin.office.reports.journal import JOURNAL, JournalChoices, export_journal, save_journal_choices
from kenshin.office.reports.master import master_report
from kenshin.office.reports.output import write_pdf, write_sheets
from kenshin.office.reports.relief import has_given_relief, relief_report
from kenshin.office.reports.roll_forward import (
    Movement,
    by_customer,
    by_month,
    roll_forward_report,
    whole_period,
)
from kenshin.office.reports.scope import Scope, calendar_year_of, checked_scope, fiscal_year_of, year_until
from kenshin.office.reports.statement import statement_report
from kenshin.office.reports.summary import Grouping, Summary, SummaryGroup, summarise, summary_report
from kenshin.office.reports.tax import TaxHeading, TaxRow, tax_by_month, tax_by_rate, tax_report
from kenshin.office.reports.year_table import by_twelve_months, year_table

__all__ = [
    "Grouping",
    "JournalChoices",
    "Movement",
    "Scope",
    "Summary",
    "SummaryGroup",
    "TaxHeading",
    "TaxRow",
    "by_twelve_months",
    "calendar_year_of",
    "checked_scope",
    "fiscal_year_of",
    "tax_by_rate",
    "whole_period",
    "write_sheets",
    "year_until",
]


class ReportsTasks(Part):
    journal_choices = setting(JOURNAL)
    save_journal_choices = task(save_journal_choices)
    export_journal = task(export_journal)
    master_report = task(master_report)
    billing_list = task(billing_list)
    year_table = task(year_table)
    has_given_relief = task(has_given_relief)
    relief_report = task(relief_report)
    write_pdf = task(write_pdf)
    by_month = task(by_month)
    by_customer = task(by_customer)
    roll_forward_report = task(roll_forward_report)
    statement_report = task(statement_report)
    summarise = task(summarise)
    summary_report = task(summary_report)
    tax_by_month = task(tax_by_month)
    tax_report = task(tax_report)
