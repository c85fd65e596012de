"""Parking, dues and the like belong to their months, so changing one under an issued invoice corrects it.

The difference is kept as a line from the moment of the change. It is held until the clerk decides.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.japanese import long_month
from kenshin.base.money import Yen
from kenshin.base.periods import Month
from kenshin.metering.cycles import months_covered
from kenshin.metering.usage import Cycle
from kenshin.office.extras import NEW, add_extras, remove_extra, save_extras
from kenshin.office.rechecks import recheck
from kenshin.rating.bill import Bill, Line, LineKind, TaxClass
from kenshin.receivables.differences import Charge, Waiver, payable
from kenshin.receivables.invoice import Invoice
from kenshin.records.billing import MONTHLY, Billed, Extra, LineStage
from kenshin.store.book import Book
from kenshin.store.table import Span

_Name = tuple[str, TaxClass]
"""What makes two monthly lines the same charge."""


def _name(line: Extra) -> _Name:
    return line.corrects.label if line.stage else line.label, line.tax_class


def _sums(lines: Iterable[Extra]) -> Counter[_Name]:
    sums = Counter[_Name]()
    for line in lines:
        sums[_name(line)] += line.amount
    return sums


def _change(
    model: Extra, month: Month, stage: LineStage, amount: int, billed: int = 0, what: str = "訂正"
) -> Extra:
    label = _name(model)[0]
    return replace(
        model,
        id=NEW,
        label=f"{label}の{what}（{long_month(month)}分）",
        amount=Yen(amount),
        recurring=False,
        first=None,
        last=None,
        not_before=None,
        source=f"{stage}:{month}:{billed}:{label}",
        invoice=None,
    )


def _undecided(model: Extra, month: Month, billed: int, due: int, percent: Decimal | None) -> Extra:
    model = replace(model, working=f"請求済み {billed:,}円 → {due:,}円", tax_percent=percent)
    return _change(model, month, LineStage.UNDECIDED, due - billed, billed)


def _opposites(lines: Sequence[Extra], sums: Counter[_Name], what: str, working: str) -> Iterator[Extra]:
    for name, model in {_name(line): line for line in lines}.items():
        if sums[name]:
            yield replace(
                _change(model, model.about, LineStage.POSTED, -sums[name], what=what), working=working
            )


class LineChanges(Struct, frozen=True):
    """How one contract's monthly lines of one billed month differ from those that its invoice printed."""

    lines: tuple[Extra, ...] = ()

    def at(self, stage: LineStage) -> list[Extra]:
        return [line for line in self.lines if line.stage is stage]

    def decided(self, stage: LineStage, reason: str) -> list[Extra]:
        """What takes the place of the undecided ones."""
        return [
            replace(_change(line, line.about, stage, line.amount, line.corrects.billed), reason=reason)
            for line in self.at(LineStage.UNDECIDED)
        ]

    def forgiven(self, right: Counter[_Name]) -> Counter[_Name]:
        """Of these `right` amounts, by the rule that holds for a bill."""
        rest = right.copy()
        for line in self.at(LineStage.LEFT):
            billed = Charge(line.corrects.billed)
            waiver = Waiver(billed, billed + Charge(line.amount))
            rest[_name(line)] = payable(Charge(Yen(rest[_name(line)])), [waiver]).amount
        return Counter({name: right[name] - amount for name, amount in rest.items()})

    def lapsing(self, invoice: int) -> list[Extra]:
        """Those that go with the month's `invoice`, since no other has carried them."""
        return [x for x in self.lines if x.stage is not LineStage.LEFT and x.invoice in (None, invoice)]

    def offsetting(self, invoice: int) -> Iterator[Extra]:
        """What keeps the others from counting once that invoice is gone."""
        carried = [line for line in self.lines if line.invoice not in (None, invoice)]
        return _opposites(carried, _sums(carried), "精算済み額", "ほかの請求書で精算した訂正額です")


def line_changes(book: Book, **filters: object) -> defaultdict[tuple[str, Month], LineChanges]:
    """By contract and billing month, oldest first."""
    found = defaultdict[tuple[str, Month], LineChanges](LineChanges)
    lines = book.extras.where(source=Span(f"{MONTHLY}-", f"{MONTHLY}."), **filters)
    for line in sorted(lines, key=lambda line: line.id):
        key = line.contract, line.about
        found[key] = LineChanges((*found[key].lines, line))
    return found


def without(lines: Iterable[Line], extras: Iterable[Extra]) -> list[Line]:
    """`lines`, less the one that each of `extras` became."""
    rest = list(lines)
    for extra in extras:
        own = (line for line in rest if (line.label, int(line.amount)) == (extra.label, extra.amount))
        if line := next(own, None):
            rest.remove(line)
    return rest


def fees_and_monthly_lines(book: Book, paper: Invoice) -> list[Line]:
    lines = without(paper.lines, book.extras.where(invoice=paper.number))
    return [line for line in lines if line.kind is not LineKind.INTEREST]


class StandingLines:
    """Some contracts' monthly lines, and the changes to them, as the book now has them."""

    def __init__(self, book: Book, contracts: Collection[str]) -> None:
        self._book, self.changes = book, line_changes(book, contract=contracts)
        self._lines = defaultdict[str, list[Extra]](list)
        for line in book.extras.where(contract=contracts, recurring=True):
            self._lines[line.contract].append(line)

    def _months(self, row: Billed | Bill) -> list[Month]:
        contract = self._book.contracts.by_key()[row.contract]
        if contract.interval == 1:
            return [row.month]
        moved_in = contract.billed_from is None and row.period.start == contract.start
        schedule = self._book.buildings.by_key()[contract.building].schedule
        return months_covered(Cycle(row.month, row.period, 0, moved_in), schedule)

    def due(self, row: Billed | Bill) -> list[Extra]:
        """Each line once for each month that the bill covers."""
        lines = self._lines.get(row.contract, ())
        return [x for month in (self._months(row) if lines else ()) for x in lines if x.covers(month)]

    def forgiving(self, bill: Bill) -> Iterator[Extra]:
        """What keeps a new invoice for a cancelled month from billing what was left."""
        changes = self.changes[bill.contract, bill.month]
        forgiven = changes.forgiven(_sums(self.due(bill)))
        return _opposites(changes.at(LineStage.LEFT), forgiven, "据置額", "訂正しないこととした差額です")

    def moved(self, old: Billed, new: Bill) -> LineChanges:
        """The month's changes, and unsaved ones where its bill now covers other months than it did."""
        changes = self.changes[old.contract, old.month]
        was, right = _sums(self.due(old)), _sums(self.due(new))
        was.subtract(changes.forgiven(was))
        right.subtract(changes.forgiven(right))
        undecided = _sums(changes.at(LineStage.UNDECIDED))
        more = (
            _undecided(line, old.month, billed, billed + right[name] - was[name], new.tax_percent)
            for name, line in {_name(line): line for line in (*self.due(old), *self.due(new))}.items()
            for billed in [was[name] - undecided[name]]
            if right[name] != was[name]
        )
        return LineChanges((*changes.lines, *more))

    def named(self, row: Billed, lines: Iterable[Line], name: _Name) -> list[Line]:
        """Those of an invoice's `lines` that may go by this name for the row, the likelier first."""
        interval = self._book.contracts.by_key()[row.contract].interval
        months = {*self._months(row), *row.month.plus(1 - interval).through(row.month)}
        labels = {name[0], *(f"{name[0]}（{long_month(month)}分）" for month in months)}
        found = (line for line in lines if line.label in labels and line.tax_class is name[1])
        return sorted(found, key=lambda line: (line.label == name[0]) == (interval > 1))

    def own_lines(self, row: Billed, lines: Sequence[Line]) -> Iterator[Line]:
        """Of a joint invoice's `lines`, those of one contract. A printed line does not say whose it is."""
        changes, printed = self.changes[row.contract, row.month], _sums(self.due(row))
        printed.subtract(changes.forgiven(printed))
        printed.subtract(_sums(line for line in changes.lines if line.stage is not LineStage.LEFT))
        for name, rest in printed.items():
            amounts = {rest, *(line.amount for line in self.due(row))}
            for line in sorted(self.named(row, lines, name), key=lambda line: line.amount not in amounts):
                if rest:
                    yield line
                    rest = 0 if abs(line.amount) >= abs(rest) else rest - int(line.amount)


def save_lines(book: Book, *lines: Extra) -> set[str]:
    """Returns the contracts whose issued invoices now wait for a decision."""
    with book.transaction():
        stored = book.extras.where(id=[line.id for line in lines])
        return _correcting(book, [*stored, *lines], lambda: save_extras(book, *lines))


def withdraw_lines(book: Book, lines: Sequence[Extra]) -> None:
    """They should never have been billed, so issued invoices are corrected too."""
    with book.transaction():
        _correcting(book, lines, lambda: _remove(book, lines))


def _correcting(book: Book, lines: Sequence[Extra], write: Callable[[], object]) -> set[str]:
    """`lines` are all that `write` touches, as they were and as they will be."""
    monthly = [line for line in lines if line.recurring]
    firsts = [line.first for line in monthly if line.first]
    since = min(firsts) if firsts and len(firsts) == len(monthly) else None
    rows = book.billed.where(contract={line.contract for line in monthly}, month=Span(since))
    by_invoice = defaultdict[int, list[Billed]](list)
    for row in book.billed.where(month={row.month for row in rows}, invoice={row.invoice for row in rows}):
        by_invoice[row.invoice].append(row)
    contracts = {row.contract for own in by_invoice.values() for row in own}
    before = StandingLines(book, contracts)
    write()
    after, waiting = StandingLines(book, contracts), dict[str, Month]()
    for row in rows:
        if _note(book, row, by_invoice[row.invoice], before, after):
            waiting.setdefault(row.contract, row.month)
    recheck(book, waiting)
    return set(waiting)


def _note(
    book: Book, row: Billed, together: Sequence[Billed], before: StandingLines, after: StandingLines
) -> bool:
    """Bring one month's undecided changes up to date. Returns whether this change has made one."""
    was, right = _sums(before.due(row)), _sums(after.due(row))
    models = {_name(line): line for line in (*before.due(row), *after.due(row))}
    changed = [name for name in models if was[name] != right[name]]
    if not changed:
        return False
    # The paper is the evidence: a line may have been removed since, or edited by the first release.
    paper, changes = book.invoice_papers.get(row.invoice), before.changes[row.contract, row.month]
    lines = fees_and_monthly_lines(book, paper)
    own = list(before.own_lines(row, lines)) if len(together) > 1 else []
    for other in together:
        for line in list(before.own_lines(other, lines)) if other != row else ():
            lines.remove(line)
    posted, forgiven, noted = _sums(changes.at(LineStage.POSTED)), changes.forgiven(right), []
    for name in changed:
        printed = before.named(row, own, name) or before.named(row, lines, name)
        billed, due = sum(int(x.amount) for x in printed) + posted[name], right[name] - forgiven[name]
        if due != billed:
            noted.append(_undecided(models[name], row.month, billed, due, paper.tax_percent))
    book.extras.remove(*(line for line in changes.at(LineStage.UNDECIDED) if _name(line) in changed))
    add_extras(book, noted)
    return bool(noted)


def remove_lines(book: Book, lines: Sequence[Extra]) -> None:
    """Issued invoices keep them, and what was still undecided about them goes too."""
    with book.transaction():
        standing = StandingLines(book, {line.contract for line in lines})
        for (contract, month), changes in standing.changes.items():
            row = book.billed.get(contract, month)
            gone = {_name(line) for line in (standing.due(row) if row else ()) if line in lines}
            book.extras.remove(*(line for line in changes.at(LineStage.UNDECIDED) if _name(line) in gone))
        _remove(book, lines)


def _remove(book: Book, lines: Sequence[Extra]) -> None:
    for line in lines:
        remove_extra(book, line)
