"""The kinds of table, and importing a file with no one to ask."""

from datetime import date
from enum import StrEnum
from os import PathLike
from pathlib import Path

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.formats.intervals import Labels, Measure
from kenshin.formats.tables.remarks import Verdict
from kenshin.office.imports import (
    buildings,
    changes,
    contracts,
    extras,
    opening,
    payments,
    prices,
    readings,
    shared_meters,
    usage,
)
from kenshin.office.imports.intervals import import_half_hours, open_half_hours
from kenshin.office.imports.rows import ImportReport
from kenshin.office.imports.statement import import_statement
from kenshin.office.imports.table import ImportTable, open_table
from kenshin.store.book import Book


class Kind(StrEnum):
    BUILDINGS = "buildings"
    CONTRACTS = "contracts"
    READINGS = "readings"
    INTERVALS = "intervals"
    CHANGES = "changes"
    PRICES = "prices"
    PAYMENTS = "payments"
    STATEMENT = "statement"
    OPENING = "opening"
    USAGE = "usage"
    COMMON = "common"
    MASTER = "master"
    EXTRAS = "extras"


IMPORTERS = {
    Kind.BUILDINGS: buildings.IMPORTER,
    Kind.CONTRACTS: contracts.IMPORTER,
    Kind.READINGS: readings.IMPORTER,
    Kind.CHANGES: changes.IMPORTER,
    Kind.PRICES: prices.IMPORTER,
    Kind.PAYMENTS: payments.IMPORTER,
    Kind.OPENING: opening.IMPORTER,
    Kind.USAGE: usage.IMPORTER,
    Kind.COMMON: shared_meters.COMMON,
    Kind.MASTER: shared_meters.MASTER,
    Kind.EXTRAS: extras.IMPORTER,
}
"""Half-hourly data and statements have shapes of their own."""

_MOST_OMISSIONS = 10
_REPLACEABLE = (Kind.PAYMENTS, Kind.OPENING)


def import_file(
    book: Book,
    kind: str,
    path: str | PathLike[str],
    labels: Labels | None = None,
    accept_doubts: bool = False,
    *,
    replace: bool = False,
    today: date | None = None,
    measure: Measure | None = None,
) -> ImportReport:
    """With the columns that their headers suggest. Raises `Refused` with every fault and open doubt.

    `today` gives the year to a statement's dates that have none.
    """
    if kind not in list(Kind):
        raise Refused(_("There is no table “{kind}”. Choose from {kinds}.", kind=kind, kinds=", ".join(Kind)))
    kind, path = Kind(kind), Path(path)
    if replace and kind not in _REPLACEABLE:
        raise Refused(
            _("Only these tables can replace an earlier file: {kinds}.", kinds=", ".join(_REPLACEABLE))
        )
    if kind is Kind.INTERVALS:
        report = import_half_hours(book, open_half_hours(book, path, labels=labels, measure=measure))
    elif kind is Kind.STATEMENT:
        report = import_statement(book, path, today or book.today())
    else:
        file = open_table(path).as_replacement() if replace else open_table(path)
        report = ImportTable(book, IMPORTERS[kind]).run(file, accept_doubts=accept_doubts).report
    if report.problems and not (report.rows or report.changed):
        # With no row read, what was left out is the likely cause.
        omissions = report.left_out[:_MOST_OMISSIONS]
        report.problems += (Problem(_("Left out: {omission}", omission=each)) for each in omissions)
    if any(remark.verdict is Verdict.QUESTION and not remark.replies for remark in report.remarks):
        cure = _("If the file is right as it is, import it in the window, or add --accept-doubts.")
        report.problems.append(Problem(cure))
    refuse_any(report.problems)
    return report
