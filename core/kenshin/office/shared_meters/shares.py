"""Common-area shares on their way to invoices.

Until a building's first invoice of the month goes out, its shares are worked out afresh for each draft.
That invoice saves them all as waiting lines, so they add up in whatever order the rest follow, and each
is carried once. One who has had a final invoice gets the share on a supplement. If the figures change
later, a share that is billed already is corrected like any other amount.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal
from functools import cache

from msgspec import Struct, field
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import Yen, total_yen
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused
from kenshin.office.extras import NEW, add_extras
from kenshin.office.rechecks import recheck_buildings
from kenshin.office.shared_meters.allotment import Allotment, allot, is_concerned, source_of
from kenshin.office.shared_meters.common_areas import common_areas_in, last_closed_month
from kenshin.office.waivers import waivers_of
from kenshin.receivables.differences import Charge, Reckoning, Waiver
from kenshin.records.billing import SHARED, Extra
from kenshin.records.corrections import Waived
from kenshin.records.customers import Contract
from kenshin.records.shared_meters import CommonAreas
from kenshin.store.book import Book
from kenshin.store.table import Span

_CORRECTED = "の訂正"


class Share(Struct, frozen=True):
    """What one contract bears of one month, or is credited for it."""

    saved: list[Extra]
    right: list[Extra]
    """As the figures now stand."""
    waivers: tuple[Waiver, ...]

    @property
    def reckoning(self) -> Reckoning:
        billed, right = (Charge(total_yen(x.amount for x in lines)) for lines in (self.saved, self.right))
        return Reckoning(billed, right, self.waivers)

    def lines_beyond(self, standing: Sequence[Extra], percent: Decimal | None = None) -> list[Extra]:
        """What brings some of the saved lines to the right share. `percent` is the month's tax rate."""
        wanted = {line.label: line for line in self.right}
        if forgiven := self.reckoning.forgiven.amount:
            model = (self.right or self.saved)[0]
            label = f"按分額の据置額（{model.label.rpartition('（')[2]}"
            wanted[label] = replace(
                model, label=label, amount=Yen(-forgiven), working="訂正しないこととした差額です"
            )
        billed, models = Counter[str](), dict[str, Extra]()
        for line in standing:
            label = line.label.replace(_CORRECTED, "")
            billed[label], models[label] = billed[label] + line.amount, line
        lines = []
        for label, model in (models | wanted).items():
            due = wanted[label].amount if label in wanted else 0
            line = replace(model, id=NEW, invoice=None, tax_percent=percent)
            if label not in billed:
                lines.append(line)
            elif due != billed[label]:
                basis = f"。{model.working}" if due else ""
                working = f"再計算 {due:,}円 − 請求済み {billed[label]:,}円{basis}"
                name, amount = label.replace("（", f"{_CORRECTED}（", 1), Yen(due - billed[label])
                lines.append(replace(line, label=name, amount=amount, working=working, first=None))
        return lines


class Shares(Struct, frozen=True):
    """One building's, for one month."""

    areas: CommonAreas
    saved: list[Extra]
    allotment: Allotment | None
    """As the figures now stand. Empty while `obstacle` keeps it unknown."""
    obstacle: Problem | None = None
    by_contract: dict[str, Share] = field(default_factory=dict)

    @property
    def lines(self) -> list[Extra]:
        return self.saved or list(self.allotment.lines if self.allotment else ())

    @property
    def outdated(self) -> dict[str, Share]:
        """Those whose saved lines no longer come to what the figures give."""
        return {n: s for n, s in self.by_contract.items() if s.reckoning.difference} if self.saved else {}


def shares_of(book: Book, building: str, month: Month) -> Shares | None:
    """None for a building that has set no common areas."""
    areas = common_areas_in(book, building, month)
    if areas is None:
        return None
    saved = book.extras.where(source=source_of(building, month))
    try:
        allotment = allot(book, areas, month)
    except Refused as refusal:
        first = refusal.problems[0]
        message = _("The common areas cannot be worked out yet. {cause}", cause=first)
        return Shares(areas, saved, None, Problem(message, first.field))
    by_contract = {
        number: Share([], [], waivers_of(book, number, month, Waived.SHARE))
        for number in dict.fromkeys(line.contract for line in (*saved, *allotment.lines))
    }
    for line in saved:
        by_contract[line.contract].saved.append(line)
    for line in allotment.lines:
        by_contract[line.contract].right.append(line)
    return Shares(areas, saved, allotment, None, by_contract)


def issued_shares(book: Book, building: str, month: Month) -> Shares | None:
    """None while the month's regular invoices have not begun to go out, so that no share is wrong yet."""
    if common_areas_in(book, building, month) is None:
        return None
    begun = book.extras.count(source=source_of(building, month))
    closed = month if begun else last_closed_month(book, building)
    return shares_of(book, building, month) if closed and month <= closed else None


class MonthShares:
    """For drafting the invoices of some contracts."""

    def __init__(self, book: Book, contracts: Collection[Contract], month: Month) -> None:
        sharing = {building for building, _first in book.common_areas.by_key()}
        codes = sorted(sharing & {contract.building for contract in contracts}) if sharing else ()
        self._shares = {code: shares for code in codes if (shares := shares_of(book, code, month))}
        outdated = {n: share for shares in self._shares.values() for n, share in shares.outdated.items()}
        billed = (
            {n for (n,) in book.billed.values("contract", month=month, contract=outdated)} if outdated else ()
        )
        self.stale = {
            c.number: outdated[c.number] for c in contracts if c.number in outdated and c.number not in billed
        }
        """The shares of contracts that are not billed yet, where the figures have changed under them."""
        self.to_correct = {book.contracts.by_key()[number].building for number in billed}
        """The buildings in which such a share is billed already."""

    @property
    def unsaved(self) -> list[Extra]:
        return [*self.first, *amendments(self.stale.values())]

    @property
    def first(self) -> list[Extra]:
        """All the lines of the buildings that have saved none."""
        return [line for shares in self._shares.values() if not shares.saved for line in shares.lines]

    def check(self, contract: Contract, final: bool) -> list[str]:
        """Returns warnings. Raises `Refused` if the contract's invoice must wait for its share."""
        shares = self._shares.get(contract.building)
        if shares is None:
            return []
        if contract.building in self.to_correct:
            return [_("Figures have changed since others were billed their shares. See the corrections.")]
        if not is_concerned(shares.areas, contract):
            return []
        if shares.saved or shares.obstacle is None:
            return [shares.allotment.warning] if shares.allotment and shares.allotment.warning else []
        if final and contract.number not in shares.areas.contracts:
            return [
                _("The share of the common areas is not known yet. It will follow on a separate invoice.")
            ]
        raise Refused(shares.obstacle)


def stranded_shares(book: Book, before: Month | None = None) -> list[Share]:
    """Those that no longer fit, and wait though their month has no bill to be corrected with.

    That is so for one who turns out to have left before the month, or to have come after it.
    """
    if not book.common_areas.by_key():
        return []
    sources = Span(f"{SHARED}:", f"{SHARED}:{before}" if before else f"{SHARED};")
    waiting = {
        (line.contract, line.source.split(":", 2)[2], line.about): None
        for line in book.extras.where(invoice=None, source=sources)
        if book.billed.get(line.contract, line.about) is None
    }

    @cache
    def outdated(building: str, month: Month) -> dict[str, Share]:
        return shares.outdated if (shares := shares_of(book, building, month)) else {}

    return [share for number, *key in waiting if (share := outdated(*key).get(number))]


def amendments(shares: Iterable[Share]) -> list[Extra]:
    """What a draft needs beside the saved lines, to come to what `renew` will make of them."""
    return [line for share in shares for line in share.lines_beyond(share.saved)]


def renew(book: Book, shares: Iterable[Share]) -> None:
    """Put the right lines in the place of those that wait."""
    for share in shares:
        book.extras.remove(*(line for line in share.saved if line.invoice is None))
        add_extras(book, share.lines_beyond([line for line in share.saved if line.invoice]))


def save_shares(book: Book, contracts: Collection[Contract], month: Month) -> bool:
    """Save the shares that invoices of these contracts are about to carry. Returns whether there were any."""
    shares = MonthShares(book, contracts, month)
    lines = shares.first
    add_extras(book, lines)
    renew(book, shares.stale.values())
    if shares.to_correct:
        recheck_buildings(book, shares.to_correct, month)
    return bool(lines or shares.stale)


def recheck_month(book: Book, building: str, month: Month) -> None:
    """List the billed shares that no longer fit among the corrections."""
    with book.transaction():
        recheck_buildings(book, {building}, month)
