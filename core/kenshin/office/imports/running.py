"""The kinds of table, and importing a file with no one to ask."""

from collections.abc import Sequence
from enum import StrEnum
from os import PathLike
from pathlib import Path

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.base.progress import Progress, unwatched
from kenshin.formats.intervals import Labels, MeterDay, read_half_hours
from kenshin.formats.tables.remarks import Verdict
from kenshin.office.imports import (
    buildings,
    changes,
    contracts,
    extras,
    payments,
    prices,
    readings,
    shared_meters,
    usage,
)
from kenshin.office.imports.intervals import apply_intervals
from kenshin.office.imports.rows import ImportReport
from kenshin.office.imports.table import Table, all_or_nothing, no_rows, open_table
from kenshin.store.book import Book


class Kind(StrEnum):
    BUILDINGS = "buildings"
    CONTRACTS = "contracts"
    READINGS = "readings"
    INTERVALS = "intervals"
    CHANGES = "changes"
    PRICES = "prices"
    PAYMENTS = "payments"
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
    Kind.USAGE: usage.IMPORTER,
    Kind.COMMON: shared_meters.COMMON,
    Kind.MASTER: shared_meters.MASTER,
    Kind.EXTRAS: extras.IMPORTER,
}
"""Half-hourly data has shapes of its own, and no columns to choose."""


def import_half_hours(
    book: Book, days: Sequence[MeterDay], preview: bool = False, progress: Progress = unwatched
) -> ImportReport:
    report = ImportReport(progress)

    def apply() -> bool:
        apply_intervals(book, days, report)
        if not days:
            report.fault(None, [no_rows()])
        return not report.problems

    all_or_nothing(book, apply, preview)
    report.problems.sort(key=lambda problem: problem.row or 0)
    return report


def import_file(
    book: Book,
    kind: str,
    path: str | PathLike[str],
    labels: Labels | None = None,
    accept_doubts: bool = False,
) -> ImportReport:
    """With the columns that their headers suggest. Raises `Refused` with every fault and open doubt."""
    if kind not in list(Kind):
        raise Refused(_("There is no table “{kind}”. Choose from {kinds}.", kind=kind, kinds=", ".join(Kind)))
    kind, path = Kind(kind), Path(path)
    if kind is Kind.INTERVALS:
        report = import_half_hours(book, read_half_hours(path, labels))
    else:
        report = Table(book, IMPORTERS[kind]).run(open_table(path), accept_doubts=accept_doubts).report
    if any(remark.verdict is Verdict.QUESTION and not remark.replies for remark in report.remarks):
        cure = _("If the file is right as it is, import it in the window, or add --accept-doubts.")
        report.problems.append(Problem(cure))
    refuse_any(report.problems)
    return report
