"""Parking, 管理費 and the like: the office's own lines, for many rooms at a time."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from statistics import mode

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused
from kenshin.office.contracts.rooms import main_contracts
from kenshin.office.extras import NEW
from kenshin.office.monthly_lines import save_lines
from kenshin.rating.bill import LineKind
from kenshin.records.billing import Extra
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.store.queries import last_billed

_MOST_NAMED = 5
_BILLED_AS = ("label", "amount", "tax_class", "kind", "recurring")


class LineRow(Struct, frozen=True):
    extra: Extra
    contract: Contract
    is_over: bool
    """No invoice will carry it any more."""
    was_billed: bool
    """It is a monthly line that issued invoices have carried."""


def own_lines(book: Book, contracts: Collection[str] | None = None) -> list[Extra]:
    """Those that the clerk has entered and that are not used up, oldest first."""
    filters = {} if contracts is None else {"contract": contracts}
    return book.extras.where(invoice=None, kind=LineKind.EXTRA, source="", **filters)


def line_rows(book: Book, building: str | None) -> list[LineRow]:
    """Of one building or of all, by room."""
    every = book.contracts.by_key()
    lines = [line for line in own_lines(book) if building in (None, every[line.contract].building)]
    rows = _rows(book, lines)
    return sorted(rows, key=lambda r: (r.is_over, r.contract.building, len(r.contract.room), r.contract.room))


def contract_line_rows(book: Book, number: str) -> list[LineRow]:
    """Every extra line of one contract, whatever raised it. Those that are over come last."""
    lines = [line for line in reversed(book.extras.where(contract=number)) if not line.is_held]
    return sorted(_rows(book, lines), key=lambda row: row.is_over)


def _rows(book: Book, lines: Sequence[Extra]) -> Iterator[LineRow]:
    every, billed = book.contracts.by_key(), last_billed(book, {line.contract for line in lines})
    for line in lines:
        contract, month = every[line.contract], billed.get(line.contract)
        is_over = line.invoice is not None or (line.recurring and _is_past(book, line, contract, month))
        was_billed = line.recurring and month is not None and (line.first or month) <= month
        yield LineRow(line, contract, is_over, was_billed)


def _is_past(book: Book, line: Extra, contract: Contract, billed: Month | None) -> bool:
    if billed is None:
        return False
    schedule = book.buildings.by_key()[contract.building].schedule
    return (line.last or billed.plus(1)) <= billed or contract.life.end <= schedule.closing(billed)


def chargeable(book: Book, building: str | None, today: date) -> list[Contract]:
    """One contract for each room that is lived in or about to be, however many meters it has."""
    return [contract for contract in main_contracts(book, building) if contract.life.end > today]


def usual_lines(book: Book) -> dict[str, Extra]:
    """The latest line of each name, whose tax class and account the next one will want too."""
    return {line.label: line for line in book.extras.where(kind=LineKind.EXTRA, source="")}


def room_lines(book: Book, building: str, room: str) -> list[tuple[Extra, bool]]:
    """The monthly lines of the room's last household, each with whether most others here pay it too."""
    homes = main_contracts(book, building)
    earlier = [home for home in homes if room and home.room == room and home.end]
    if not earlier:
        return []
    last, staying = max(earlier, key=lambda home: home.life.end), [h.number for h in homes if not h.end]
    open_ended = [
        line for line in own_lines(book, [last.number, *staying]) if line.recurring and not line.last
    ]
    payers = Counter(line.label for line in open_ended if line.contract != last.number)
    return [(ln, 2 * payers[ln.label] > len(staying)) for ln in open_ended if ln.contract == last.number]


def overlaps(one: Extra, other: Extra) -> bool:
    """Two monthly lines of one name that some month would both carry."""
    alike = (one.contract, one.label) == (other.contract, other.label) and one.recurring and other.recurring
    apart = any(a.last and b.first and a.last < b.first for a, b in ((one, other), (other, one)))
    return alike and not apart


def never_billed(book: Book, line: Extra, contract: Contract) -> Iterator[Problem]:
    if line.recurring and line.last and line.last < (begins := first_month(book, contract)):
        message = _("Billing starts with {month}, so no invoice will carry this line.", month=begins)
        yield Problem(message, "last", contract.label)
    schedule = book.buildings.by_key()[contract.building].schedule
    if line.recurring and line.first and contract.life.end <= schedule.closing(line.first.plus(-1)):
        message = _("The contract ends on {day}, so no invoice will carry this line.", day=contract.end)
        yield Problem(message, "first", contract.label)


def charge_all(book: Book, line: Extra, numbers: Sequence[str]) -> list[Problem]:
    """The same new line for each of these contracts. Returns warnings."""
    if not numbers:
        raise Refused(Problem(_("Choose at least one room."), "rooms"))
    every, billed = book.contracts.by_key(), last_billed(book, numbers)
    lines = {number: _for(book, line, every[number], billed.get(number)) for number in numbers}
    with book.transaction():
        doubled = [old.contract for old in own_lines(book, numbers) if overlaps(old, lines[old.contract])]
        if doubled:
            message = _(
                "{rooms}: “{label}” is billed every month already. "
                "Change or stop that line, or give this one another name.",
                rooms=_named([every[number] for number in doubled]),
                label=line.label,
            )
            raise Refused(Problem(message, "label"))
        save_lines(book, *lines.values())
    missed = (problem for number, own in lines.items() for problem in never_billed(book, own, every[number]))
    return list({problem.message: problem for problem in missed}.values())


def change_lines(book: Book, lines: Sequence[Extra], since: Month | None = None) -> None:
    """A monthly line's new text or amount holds from `since`.

    Without it, that is a first month that is changed too, or else the first month not billed.
    """
    every, billed = book.contracts.by_key(), last_billed(book, {line.contract for line in lines})
    stored = {old.id: old for old in book.extras.where(id=[line.id for line in lines])}
    saved: list[Extra] = []
    for line in lines:
        old, last = stored.get(line.id, line), billed.get(line.contract)
        first = line.first
        if line.recurring and first is None:  # which would reach back over every issued month
            first = old.first if old.recurring else _for(book, line, every[line.contract], last).first
        moved = first if first != old.first else None
        saved += _from_month(old, replace(line, first=first), since or moved or (last and last.plus(1)))
    save_lines(book, *saved)


def _from_month(old: Extra, new: Extra, since: Month | None) -> list[Extra]:
    """The months before it keep the old line. One that is over by then can only be meant as a correction."""
    same = all(getattr(old, name) == getattr(new, name) for name in _BILLED_AS)
    if same or since is None or not old.recurring or (new.last or since) < since:
        return [new]
    since = max(since, new.first or since)
    if old.first and since <= old.first:
        return [new]
    first = new.first if new.recurring and new.first and new.first < since else old.first
    return [
        replace(old, first=first, last=min(since.plus(-1), old.last or since)),
        replace(new, id=NEW, first=since),
    ]


def _for(book: Book, line: Extra, contract: Contract, billed: Month | None) -> Extra:
    """A monthly line always has a first month, so that no earlier month gains it when it is billed again."""
    first = line.first
    if line.recurring and first is None:
        first = billed.plus(1) if billed else first_month(book, contract)
    return replace(line, id=NEW, contract=contract.number, first=first)


def first_month(book: Book, contract: Contract) -> Month:
    schedule = book.buildings.by_key()[contract.building].schedule
    if contract.billed_from:
        return schedule.nearest_month(contract.billed_from).plus(1)
    return schedule.month_covering(contract.start)


def first_open_month(book: Book, building: str | None) -> Month | None:
    """The month that most of its residents are billed for next."""
    contracts = chargeable(book, building, book.today())
    billed = last_billed(book, {contract.number for contract in contracts})
    months = [billed[c.number].plus(1) if c.number in billed else first_month(book, c) for c in contracts]
    return mode(months) if months else None


def _named(contracts: Sequence[Contract]) -> str:
    names = list(dict.fromkeys(contract.room or contract.label for contract in contracts))
    return "、".join(names[:_MOST_NAMED]) + ("…" if names[_MOST_NAMED:] else "")
