"""A month's common-area cost, as lines for the invoices of those who bear it.

A common area's own contract is billed like any other, so its readings and corrections need nothing
special. Where its cost is shared, a credit of the same amount goes on its invoice.
"""

from collections.abc import Iterator, Sequence

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.japanese import long_month, number
from kenshin.base.money import NO_YEN, Yen, cut_to_yen, share_out, total_yen
from kenshin.base.periods import Month, Period
from kenshin.base.quantities import NO_KWH, Kwh, total_kwh
from kenshin.metering.blocks import Cause, blocked
from kenshin.office.extras import NEW
from kenshin.office.shared_meters import weights
from kenshin.office.shared_meters.master import master_commodity
from kenshin.office.shared_meters.submeters import behind_master, charges_in, contracts_in, usage_in
from kenshin.office.shared_meters.vacancy import out_of_remainder, vacancies_behind_master
from kenshin.rating.bill import LineKind
from kenshin.records.billing import Extra
from kenshin.records.customers import Contract
from kenshin.records.shared_meters import CommonAreas, Split
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity

_SPLIT_NAMES = {Split.EQUAL: "均等割", Split.FLOOR_AREA: "面積割", Split.USAGE: "使用量割"}


class Allotment(Struct, frozen=True):
    amount: Yen
    """What the shares add up to."""
    lines: tuple[Extra, ...]
    """The shares, then the credits. None is saved."""
    warning: str = ""


class _Remainder(Struct, frozen=True):
    amount: Yen = NO_YEN
    working: str = ""
    warning: str = ""


def source_of(building: str, month: Month) -> str:
    return f"common:{month}:{building}"


def is_concerned(areas: CommonAreas, contract: Contract) -> bool:
    """Whether a contract of the building can get a line."""
    return areas.split is not Split.NONE or (areas.remainder and contract.number == areas.association)


def allot(book: Book, areas: CommonAreas, month: Month) -> Allotment:
    """From the figures as they now stand. Raises `Refused` while one is missing."""
    contracts, master = contracts_in(book, areas.building), master_commodity(book, areas.building)
    rest = _remainder(book, areas.building, month, master) if areas.remainder else _Remainder()
    present = {master, *(contract.commodity for contract in contracts if contract.number in areas.contracts)}
    parts = [
        _allot(book, areas, month, contracts, commodity, rest if commodity is master else _Remainder())
        for commodity in Commodity
        if commodity in present
    ]
    lines = tuple(line for part in parts for line in part.lines)
    return Allotment(total_yen(part.amount for part in parts), lines, rest.warning)


def _allot(
    book: Book,
    areas: CommonAreas,
    month: Month,
    contracts: Sequence[Contract],
    commodity: Commodity,
    rest: _Remainder,
) -> Allotment:
    """The cost of one commodity."""
    title = f"共用部{commodity.charge_name}"

    def line(contract: str, name: str, amount: int, working: str) -> Extra:
        return Extra(
            id=NEW,
            contract=contract,
            kind=LineKind.COMMON_AREA,
            label=f"{name}（{long_month(month)}分）",
            amount=Yen(amount),
            working=working,
            reason="共用部の設定による",
            first=month,
            source=source_of(areas.building, month),
            commodity=commodity,
        )

    if areas.split is Split.NONE:
        payer = rest.amount and _association(book, areas, month)
        lines = [line(payer, title, rest.amount, rest.working)] if payer else []
        return Allotment(rest.amount, tuple(lines))

    common = [c for c in contracts if c.number in areas.contracts and c.commodity is commodity]
    charges, months = charges_in(book, common, month), max((c.interval for c in common), default=1)
    amount = Yen(total_yen(charges.values()) + rest.amount)
    parts = [
        *([f"共用部メーター {amount - rest.amount:,}円"] if charges else []),
        *filter(None, [rest.working]),
    ]
    lines = []
    for weight, share in _shares(book, areas, month, contracts, amount, commodity, months):
        working = (
            f"{_SPLIT_NAMES[areas.split]}：{amount:,}円 × {weight.working}（円未満は合計が合うよう調整）"
        )
        name = f"{title}・空室分" if weight.vacant else title
        lines.append(line(weight.contract, name, share, f"{working}。{'、'.join(parts)}"))
    lines += (
        line(n, "各戸への按分額", -charge, "各戸の請求書でご請求します") for n, charge in charges.items()
    )
    return Allotment(amount, tuple(each for each in lines if each.amount))


def _remainder(book: Book, building: str, month: Month, commodity: Commodity) -> _Remainder:
    master = book.master_bills.by_key().get((building, month, commodity))
    if master is None:
        message = _("The master meter's bill for {month} is not entered. Enter it.", month=month)
        raise blocked(Cause.MASTER_BILL, message)
    kwh = master.kwh - total_kwh(usage_in(book, behind_master(book, building, commodity), month).values())
    start, unit = book.buildings.by_key()[building].schedule.closing(month.plus(-1)), commodity.unit
    owners = [
        (v, out_of_remainder(book, v))
        for v in vacancies_behind_master(book, building, commodity, month, month)
    ]
    # A vacancy's earlier months were shared as common use, so this one may have to give some back.
    earlier = total_kwh(used for vacancy, used in owners if vacancy.left_on < start)
    vacant = total_kwh(used for _vacancy, used in owners)
    kwh, warning = kwh - (vacant - earlier), ""
    if kwh < 0:
        warning = _(
            "The sub-meters exceed the master meter by {kwh} {unit}, so none of it is billed as common use. "
            "Check the readings and the supplier's bill.",
            kwh=number(-kwh),
            unit=unit,
        )
    kwh = max(kwh, NO_KWH) - earlier
    if warning and not kwh:
        return _Remainder(warning=warning)
    amount = cut_to_yen(master.amount * kwh / master.kwh)
    working = f"親メーターの残り {master.amount:,}円 × {number(kwh)}{unit} ÷ {number(master.kwh)}{unit}"
    remark = f"（所有者に請求した空室分 {number(vacant)}{unit} を除く）" if vacant else ""
    return _Remainder(amount, f"{working} = {amount:,}円{remark}", warning)


def _association(book: Book, areas: CommonAreas, month: Month) -> str | None:
    if areas.association is None:
        return None
    contract = book.contracts.by_key().get(areas.association)
    period = book.buildings.by_key()[areas.building].schedule.period(month)
    if contract is None or contract.life.end <= period.start:
        message = _("The contract that bears the common areas has ended. Choose another in their settings.")
        raise blocked(Cause.CONTRACT, message)
    return contract.number


def _shares(
    book: Book,
    areas: CommonAreas,
    month: Month,
    contracts: Sequence[Contract],
    amount: Yen,
    commodity: Commodity,
    months: int,
) -> Iterator[tuple[weights.Weight, Yen]]:
    """Of what `commodity` cost in the `months` up to `month`."""
    if not amount:
        return
    schedule = book.buildings.by_key()[areas.building].schedule
    period = Period(schedule.closing(month.plus(-months)), schedule.closing(month))
    homes = [contract for contract in contracts if contract.number not in areas.contracts]
    if areas.split is Split.USAGE:
        # Rooms without a meter for a commodity share it by their other meter.
        alike = [c for c in homes if c.commodity is commodity]
        alike = alike or [c for c in homes if c.commodity is master_commodity(book, areas.building)]
        usage: dict[str, Kwh] = {}
        for each in month.plus(1 - months).through(month):
            for contract, kwh in usage_in(book, alike, each).items():
                usage[contract] = Kwh(usage.get(contract, NO_KWH) + kwh)
        found = weights.by_usage(alike, usage)
    else:
        common_rooms = {contract.room for contract in contracts} - {contract.room for contract in homes}
        rooms = [room for room in book.rooms.where(building=areas.building) if room.name not in common_rooms]
        found = weights.by_room(
            [c for c in homes if not c.billed_from or schedule.nearest_month(c.billed_from) < month],
            {room.name: room.floor_area for room in rooms},
            period,
            _association(book, areas, month),
            areas.split is Split.FLOOR_AREA,
        )
    if not found:
        message = _("No room can take a share of the common areas this month. Bill them to the association.")
        raise blocked(Cause.CONTRACT, message)
    yield from zip(found, share_out(amount, [weight.weight for weight in found]), strict=True)
