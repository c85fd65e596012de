"""Common-area shares on their way to invoices.

Until a building's first invoice of the month goes out, its shares are worked out afresh for each draft.
That invoice saves them all as waiting lines, so they add up in whatever order the rest follow, and each
is carried once. One who has had a final invoice gets the share on a supplement. A later change to the
figures alters no saved line: `settle_shares` adds the differences.
"""

from collections import Counter
from collections.abc import Collection, Iterable

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import NO_YEN, Yen, total_yen
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused
from kenshin.office.extras import NEW, add_extras
from kenshin.office.shared_meters.allotment import Allotment, allot, is_concerned, source_of
from kenshin.office.shared_meters.common_areas import common_areas_in
from kenshin.records.billing import Extra
from kenshin.records.customers import Contract
from kenshin.records.shared_meters import CommonAreas
from kenshin.store.book import Book


class Shares(Struct, frozen=True):
    """One building's, for one month."""

    areas: CommonAreas
    saved: list[Extra]
    allotment: Allotment | None
    """As the figures now stand. Empty while `obstacle` keeps it unknown."""
    obstacle: Problem | None = None

    @property
    def lines(self) -> list[Extra]:
        return self.saved or list(self.allotment.lines if self.allotment else ())

    @property
    def outdated(self) -> bool:
        """The saved lines no longer come to what the figures give."""
        return bool(self.saved and self.allotment and _sums(self.saved) != _sums(self.allotment.lines))


def _sums(lines: Iterable[Extra]) -> Counter[str]:
    sums: Counter[str] = Counter()
    for line in lines:
        sums[line.contract] += line.amount
    return sums


def shares_of(book: Book, building: str, month: Month) -> Shares | None:
    """None for a building that has set no common areas."""
    areas = common_areas_in(book, building, month)
    if areas is None:
        return None
    saved = book.extras.where(source=source_of(building, month))
    try:
        return Shares(areas, saved, allot(book, areas, month))
    except Refused as refusal:
        first = refusal.problems[0]
        message = _("The common areas cannot be worked out yet. {cause}", cause=first)
        return Shares(areas, saved, None, Problem(message, first.field))


def shared_total(book: Book, building: str, month: Month) -> Yen:
    """What the lines add to the building's bills. Raises `Refused` while that is unknown."""
    areas = common_areas_in(book, building, month)
    if areas is None:
        return NO_YEN
    lines = book.extras.where(source=source_of(building, month)) or allot(book, areas, month).lines
    return total_yen(line.amount for line in lines)


class MonthShares:
    """For drafting the invoices of some contracts."""

    def __init__(self, book: Book, contracts: Collection[Contract], month: Month) -> None:
        sharing = {building for building, _first in book.common_areas.by_key()}
        codes = sorted(sharing & {contract.building for contract in contracts}) if sharing else ()
        self._shares = {code: shares for code in codes if (shares := shares_of(book, code, month))}

    @property
    def unsaved(self) -> list[Extra]:
        return [line for shares in self._shares.values() if not shares.saved for line in shares.lines]

    def check(self, contract: Contract, final: bool) -> list[str]:
        """Returns warnings. Raises `Refused` if the contract's invoice must wait for its share."""
        shares = self._shares.get(contract.building)
        if shares is None:
            return []
        if shares.outdated:
            return [
                _("Figures have changed since the common areas were shared. Share them again in Reports.")
            ]
        if not is_concerned(shares.areas, contract):
            return []
        if shares.saved or shares.obstacle is None:
            return [shares.allotment.warning] if shares.allotment and shares.allotment.warning else []
        if final and contract.number not in shares.areas.contracts:
            return [
                _("The share of the common areas is not known yet. It will follow on a separate invoice.")
            ]
        raise Refused(shares.obstacle)


def save_shares(book: Book, contracts: Collection[Contract], month: Month) -> bool:
    """Save the shares that invoices of these contracts are about to carry. Returns whether there were any."""
    lines = MonthShares(book, contracts, month).unsaved
    add_extras(book, lines)
    return bool(lines)


def settle_shares(book: Book, building: str, month: Month) -> None:
    """Bring the saved lines to what the figures now give. Who is billed already gets the difference."""
    with book.transaction():
        areas = common_areas_in(book, building, month)
        wanted = allot(book, areas, month).lines if areas else ()
        saved = book.extras.where(source=source_of(building, month))
        book.extras.remove(*(line for line in saved if line.invoice is None))
        issued = [line for line in saved if line.invoice]
        billed, due = _sums(issued), _sums(wanted)
        lines = [line for line in wanted if line.contract not in billed]
        for contract, model in {line.contract: line for line in [*issued, *wanted]}.items():
            if contract in billed and (difference := due[contract] - billed[contract]):
                basis = f"。{model.working}" if model.id == NEW else ""
                working = f"再計算 {due[contract]:,}円 − 請求済み {billed[contract]:,}円{basis}"
                label = model.label.replace("の訂正", "").replace("（", "の訂正（", 1)
                lines.append(
                    replace(model, label=label, amount=Yen(difference), working=working, invoice=None)
                )
        add_extras(book, lines)
