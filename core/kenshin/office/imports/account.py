"""The account of an import: what was read, what was checked, and what was left out and why."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.formats.tables.reader import Sheet, column_letters
from kenshin.formats.tables.remarks import Remark, Spot, Verdict
from kenshin.formats.tables.sought import DAY, MONTH, Sought
from kenshin.formats.tables.survey import Survey
from kenshin.office.imports.answers import TableFile
from kenshin.office.imports.rows import ImportReport


def row_remarks(report: ImportReport, found: Survey, file: TableFile, accept_all: bool) -> list[Remark]:
    """What the reader and the importer have to say, the gravest first. A doubt that was let pass warns."""
    said = {
        Verdict.FAULT: report.problems,
        Verdict.QUESTION: report.questions,
        Verdict.WARNING: report.warnings,
        Verdict.LEFT_OUT: report.left_out,
    }
    remarks = [*found.remarks, *(_remark(verdict, p, found) for verdict, own in said.items() for p in own)]
    # The months of one row repeat what is said of its room.
    distinct = {(r.verdict, r.message, r.spot): r for r in remarks}
    remarks = [
        replace(r, verdict=Verdict.WARNING)
        if r.verdict is Verdict.QUESTION
        and not r.replies
        and (accept_all or (r.spot, r.message) in file.accepted)
        else r
        for r in distinct.values()
    ]
    return sorted(_joined(remarks), key=lambda remark: (remark.verdict, _order(remark.spot)))


def _joined(remarks: Sequence[Remark]) -> Iterator[Remark]:
    """A cell that is left out is listed once, with all that is said of it."""
    left_out: dict[Spot | None, Remark] = {}
    for remark in remarks:
        if remark.verdict is not Verdict.LEFT_OUT:
            yield remark
        elif first := left_out.get(remark.spot):
            left_out[remark.spot] = replace(first, message=f"{first.message} {remark.message}")
        else:
            left_out[remark.spot] = remark
    yield from left_out.values()


def _remark(verdict: Verdict, problem: Problem, found: Survey) -> Remark:
    message = f"{problem.place}: {problem.message}" if problem.place else problem.message
    return Remark(
        verdict, message, found.spot(problem.row, problem.field) if problem.row else None, problem.field
    )


def _order(spot: Spot | None) -> tuple[int, ...]:
    return () if spot is None else (spot.sheet, -1 if spot.row is None else spot.row, spot.column or 0)


class RemarkPlaces:
    """Says where a remark is, as a reader of the file would."""

    def __init__(self, sheets: Sequence[Sheet], sought: Sought, found: Survey) -> None:
        self._sheets, self._headers = sheets, {column.key: column.header for column in sought.columns}
        self._names_sheets = len({block.sheet for block in found.blocks}) > 1
        self._names_cells = len(found.parts) > len(found.blocks) or any(
            part.elsewhere for part in found.parts
        )

    def problem(self, remark: Remark) -> Problem:
        spot, words = remark.spot, [self._headers.get(remark.key or "", "")]
        turned_at = self._sheets[spot.sheet].turned_at if spot else None
        if spot and spot.row is None and spot.column is not None and turned_at is not None:
            spot = replace(spot, row=turned_at)  # in the file, that column is a row
        if spot is None or spot.row is None:
            return Problem(remark.message, remark.key, "" if spot else words[0])
        if self._names_sheets:
            words.insert(0, _("(sheet “{name}”)", name=self._sheets[spot.sheet].name))
        row, column = self._sheets[spot.sheet].as_saved(spot.row, spot.column or 0)
        if turned_at is not None or (self._names_cells and spot.column is not None):
            words.append(_("(cell {column}{row})", column=column_letters(column), row=row + 1))
        return Problem(remark.message, remark.key, " ".join(filter(None, words)), row + 1)


def render_account(
    report: ImportReport, remarks: list[Remark], file: TableFile, sought: Sought, found: Survey
) -> None:
    places = RemarkPlaces(file.saved, sought, found)

    def listed(*verdicts: Verdict) -> list[Problem]:
        return [places.problem(remark) for remark in remarks if remark.verdict in verdicts]

    report.remarks = remarks
    report.problems = sorted(listed(Verdict.FAULT, Verdict.QUESTION), key=lambda problem: problem.row or 0)
    report.questions = listed(Verdict.QUESTION)
    report.warnings, report.left_out = listed(Verdict.WARNING), listed(Verdict.LEFT_OUT)
    for column in sought.columns:
        headers = dict.fromkeys(
            part.headers[column.key] for part in found.parts if column.key in part.headers
        )
        given = list(dict.fromkeys(p.given[column.key] for p in found.parts if column.key in p.given))
        is_span = column.key in (DAY, MONTH) and len(given) > 2
        if headers or given:
            told = f"{given[0]}～{given[-1]}" if is_span else "・".join(given)
            source = told or (
                next(iter(headers)) if len(headers) == 1 and column.header not in headers else ""
            )
            (report.checked if column.is_check else report.read).append(
                f"{column.header}（{source}）" if source else column.header
            )
