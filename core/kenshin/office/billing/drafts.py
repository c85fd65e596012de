"""A month's draft invoices. Drafting writes nothing, and one blocked contract holds up no other."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.memory import collecting_later
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused
from kenshin.base.progress import Progress, unwatched, watched
from kenshin.metering.blocks import Cause, blocked
from kenshin.metering.cycles import next_reading_month
from kenshin.metering.doubts import demand_doubts, usage_doubts
from kenshin.metering.usage import Basis, Mark
from kenshin.metering.walk import Metering
from kenshin.office.billing.composer import Composed, Composer
from kenshin.office.billing.replacing import Reopened
from kenshin.office.contracts.rooms import share_a_home
from kenshin.office.pricing.sources import Sources
from kenshin.office.shared_meters.shares import MonthShares, amendments, stranded_shares
from kenshin.rating.rater import Rated
from kenshin.receivables.invoice import Invoice
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.terms.rules import ShortFirstPeriod


class Draft(Struct, frozen=True):
    customer: Contract
    """Who gets the invoice."""
    month: Month
    composed: Composed | None
    """Empty if some contract on it cannot be priced."""
    problems: tuple[Problem, ...] = ()
    """Why it cannot be issued. Each one's `field` is a `Cause`."""
    warnings: tuple[Problem, ...] = ()

    @property
    def ready(self) -> bool:
        return not self.problems

    @property
    def invoice(self) -> Invoice | None:
        return self.composed.invoice if self.composed else None


class _Outcome(Struct, frozen=True):
    """One contract's part in a draft."""

    rated: tuple[Rated, ...] = ()
    problems: tuple[Problem, ...] = ()
    warnings: tuple[Problem, ...] = ()


def contracts_to_bill(
    book: Book, month: Month, building: str | None = None, numbers: Collection[str] | None = None
) -> list[Contract]:
    """Those not billed yet for `month` that may have a period in it, with all that share their invoices."""
    every = book.contracts.by_key()
    chosen = every.values() if numbers is None else [every[number] for number in numbers]
    payers = {c.billed_to for c in chosen if building is None or c.building == building}
    billed = {number for (number,) in book.billed.values("contract", month=month)}
    earliest, latest = month.plus(-2).day(1), month.plus(2).day(1)
    return [
        contract
        for contract in every.values()
        if contract.billed_to in payers
        and contract.number not in billed
        and contract.cooled_off is None
        and contract.first_day < latest
        and contract.life.end > earliest
    ]


@collecting_later()
def draft_month(
    book: Book,
    month: Month,
    issued_on: date,
    building: str | None = None,
    numbers: Collection[str] | None = None,
    progress: Progress = unwatched,
) -> list[Draft]:
    """The invoices that `month` still needs, as they would be if dated `issued_on`."""
    contracts = contracts_to_bill(book, month, building, numbers)
    every, reopened = book.contracts.by_key(), Reopened(book, month)
    by_payer: dict[str, list[Contract]] = defaultdict(list)
    for contract in contracts:
        by_payer[reopened.payer_of(contract)].append(contract)
    sources, shares = Sources(book, contracts, month), MonthShares(book, contracts, month)
    unsaved = [*shares.unsaved, *amendments(stranded_shares(book, month))]
    composer = Composer(book, by_payer, month, issued_on, sources.usage, unsaved, reopened.payer_of)
    drafts: list[Draft] = []
    for payer, members in watched(by_payer.items(), progress):
        # The first bill's terms set fees and interest, so it is one that comes every month.
        members.sort(key=lambda contract: (contract.interval, contract.number != payer))
        outcomes = [
            (contract, outcome)
            for contract in members
            if (outcome := _outcome(sources, shares, contract, month))
        ]
        drafts += (
            _draft(composer, reopened, every[payer], month, part) for part in _invoiced_together(outcomes)
        )
    return drafts


def _invoiced_together(members: list[tuple[Contract, _Outcome]]) -> list[list[_Outcome]]:
    """Contracts paid together wait for each other. A final bill waits only for the leaver's water or gas."""
    stuck = [contract for contract, outcome in members if outcome.problems]
    finals = [
        outcome
        for contract, outcome in (members if stuck else ())
        if outcome.rated
        and outcome.rated[-1].bill.final
        and not any(_leave_together(contract, other) for other in stuck)
    ]
    outcomes = [outcome for _contract, outcome in members]
    return [part for part in (finals, [each for each in outcomes if each not in finals]) if part]


def _leave_together(one: Contract, other: Contract) -> bool:
    return one.commodity is not other.commodity and one.end == other.end and share_a_home(one, other)


def _draft(
    composer: Composer, reopened: Reopened, customer: Contract, month: Month, outcomes: list[_Outcome]
) -> Draft:
    warnings = tuple(warning for outcome in outcomes for warning in outcome.warnings)
    if problems := tuple(problem for outcome in outcomes for problem in outcome.problems):
        return Draft(customer, month, None, problems, warnings)
    composed = reopened.amend(composer.compose(customer, [r for outcome in outcomes for r in outcome.rated]))
    warnings += (*_dated_early(customer, composed), *reopened.warnings(composed.invoice))
    return Draft(customer, month, composed, due_problems(customer, composed), warnings)


def _dated_early(customer: Contract, composed: Composed) -> tuple[Problem, ...]:
    issued_on = composed.invoice.issued_on
    last_day = max((rated.metered.cycle.period.last_day for rated in composed.rated), default=issued_on)
    read_on = min(
        [last_day, *(rated.metered.reading.day for rated in composed.rated if rated.metered.reading)]
    )
    if issued_on >= read_on:
        return ()
    message = _(
        "The invoice date {issued_on} is before the reading that it bills. Check the date.",
        issued_on=issued_on,
    )
    return (Problem(message, place=customer.label),)


def due_problems(customer: Contract, composed: Composed) -> tuple[Problem, ...]:
    invoice = composed.invoice
    # What a cancelled invoice had billed is as late as it was before.
    if invoice.due >= invoice.issued_on or (invoice.replaces and not composed.redated):
        return ()
    message = _(
        "The due date {due} is before the invoice date {issued_on}. "
        "Set a due date, or an earlier invoice date.",
        due=invoice.due,
        issued_on=invoice.issued_on,
    )
    return (Problem(message, Cause.DUE_DATE, customer.label),)


def hindrances(
    sources: Sources, shares: MonthShares, contract: Contract, month: Month
) -> tuple[Problem, ...] | None:
    """What keeps one contract from being billed; None if it has nothing to bill in `month`."""
    outcome = _outcome(sources, shares, contract, month)
    return outcome.problems if outcome else None


def _outcome(sources: Sources, shares: MonthShares, contract: Contract, month: Month) -> _Outcome | None:
    """None if the contract has nothing to bill in `month`."""
    rater = sources.rater(contract)
    metering, latest = rater.metering, sources.marks.get(contract.number)
    start = latest or metering.opening()
    try:
        mark = metering.mark_before(month, start) or _left_between_readings(metering, month, start)
        if mark is None:
            return None
        if contract.number in sources.undecided:
            message = _(
                "The previous index is in doubt while a correction is undecided. Decide it first. {cause}",
                cause=sources.undecided[contract.number],
            )
            raise blocked(Cause.CORRECTION, message)
        rated = []
        if not latest and _waits_for_next(metering, start):
            if mark is start:
                return None
            if mark.month == start.month.plus(1):
                rated.append(rater.rate(metering.month_after(start)))
                start = mark
        rated.append(rater.rate(metering.month_after(mark)))
        messages = shares.check(contract, rated[-1].bill.final)
    except Refused as refusal:
        return _Outcome(problems=tuple(replace(p, place=contract.label) for p in refusal.problems))
    messages += _doubts(sources, contract, rated[-1])
    if mark is not start:
        messages.append(_("{month} is not billed yet. Bill it too.", month=metering.month_following(start)))
    return _Outcome(tuple(rated), warnings=tuple(Problem(m, place=contract.label) for m in messages))


def _left_between_readings(metering: Metering, month: Month, start: Mark) -> Mark | None:
    """A final bill that was not issued at once comes with the meter's next scheduled reading."""
    before, supply = month.plus(-1), metering.supply
    if supply.interval == 1 or next_reading_month(supply, metering.schedule, before) != month:
        return None
    return metering.mark_before(before, start)


def _waits_for_next(metering: Metering, opening: Mark) -> bool:
    """A very short first period may go on the next month's invoice."""
    if metering.supply.billed_from:
        return False
    cycle, _reading = metering.cycle_after(opening)
    rules = metering.version(cycle.month).part_month
    is_short = cycle.moved_in and not cycle.final and cycle.period.days <= rules.short_first_days
    return is_short and rules.short_first is ShortFirstPeriod.WITH_NEXT_INVOICE


def _doubts(sources: Sources, contract: Contract, rated: Rated) -> Iterator[str]:
    metered = rated.metered
    checked = metered.reading is not None and metered.reading.confirmed
    if metered.basis in (Basis.REGISTER, Basis.HALF_HOURLY) and not checked:
        yield from usage_doubts(rated.bill.usage, metered.cycle, contract, sources.usage[contract.number])
        yield from demand_doubts(rated.bill.usage, metered.demand, metered.cycle)
    if metered.cycle.final and (ahead := -sum((metered.mark.carry or {}).values())) >= 1:
        yield _(
            "Earlier invoices billed {kwh} {unit} more than was used. Add a line that gives it back.",
            kwh=ahead,
            unit=contract.commodity.unit,
        )
