"""A room's water and gas. Each is a contract of its own, on the invoice of the household's main one."""

from collections.abc import Container, Sequence
from datetime import date
from decimal import Decimal
from itertools import count

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import Yen
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.base.quantities import Size
from kenshin.metering.cycles import reading_months
from kenshin.metering.supply import Meter, ReadingMonths, Service
from kenshin.metering.usage import Dials
from kenshin.office.contracts.checks import ContractChecks
from kenshin.office.contracts.commodities import commodities_in_use, completed
from kenshin.office.contracts.meters import made_up_number
from kenshin.office.contracts.other_lines import first_month
from kenshin.office.contracts.rooms import VacantRoom, companions, main_contracts, vacancy
from kenshin.office.contracts.saving import register, save_contract, store_contracts
from kenshin.office.extras import NEW, save_extras
from kenshin.office.terms.editing import create_terms
from kenshin.office.terms.library import adopt, all_terms
from kenshin.records.billing import Extra
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity
from kenshin.terms.model import Terms, Version
from kenshin.terms.plans import Plan, Tier


class MeterTerms(Struct, frozen=True, kw_only=True):
    """How a building's meters of one commodity are billed."""

    terms: str
    plan: str
    size: Size | None = None
    interval: int = 1
    reading_months: ReadingMonths | None = None
    digits: int | None = None


class MeterOffer(Struct, frozen=True):
    """A meter that a newcomer to a room will want beside the main one."""

    commodity: Commodity
    tariff: MeterTerms
    left: VacantRoom | None
    """Empty if the room has never had one."""
    number: str = ""
    """Proposed for one that is new."""


class NewMeter(Struct, frozen=True):
    """An offer that the newcomer takes."""

    offer: MeterOffer
    number: str
    opening: Dials | None
    size: Size | None


def tariff_of(book: Book, contract: Contract) -> MeterTerms:
    """As it stands after its last change."""
    building, service = book.buildings.by_key()[contract.building], contract.services[-1]
    first, moves = contract.terms_history(building)
    return MeterTerms(
        terms=moves[-1].terms if moves else first,
        plan=service.plan,
        size=service.size,
        interval=contract.interval,
        reading_months=reading_months(contract, building.schedule) if contract.interval > 1 else None,
        digits=contract.meters[-1].digits,
    )


def model_contract(book: Book, building: str, commodity: Commodity) -> Contract | None:
    """The one that a new contract takes after: the building's latest of that commodity, in a room if any."""
    found = book.contracts.where(building=building, commodity=commodity)
    return max(found, key=lambda contract: (bool(contract.room), contract.start), default=None)


def companion_number(holder: Contract, commodity: Commodity, taken: Container[str]) -> str:
    """101W for the water of 101, and 101G for its gas."""
    stem = holder.number + commodity.name[0]
    return next(number for n in count(1) if (number := stem if n == 1 else f"{stem}{n}") not in taken)


def meter_number(holder: Contract, commodity: Commodity) -> str:
    """For a meter whose own number is not known."""
    return f"{holder.building}-{holder.room or holder.number}{commodity.name[0]}"


def companion(
    holder: Contract, number: str, tariff: MeterTerms, meter: Meter, since: date | None
) -> Contract:
    """Billed from the reading on `since`, or from the holder's moving in if that came later."""
    return Contract(
        number=number,
        name=holder.name,
        kana=holder.kana,
        honorific=holder.honorific,
        building=holder.building,
        room=holder.room,
        terms=tariff.terms,
        start=holder.start,
        end=holder.end,
        billed_from=since if since and since >= holder.start else None,
        interval=tariff.interval,
        reading_months=tariff.reading_months,
        services=(Service(holder.start, tariff.plan, tariff.size),),
        meters=(replace(meter, installed=holder.start, closing=None),),
        method=holder.method,
        payer=holder.billed_to,
    )


def lacking(book: Book, building: str, commodity: Commodity, since: date) -> list[Contract]:
    """The households that stay after `since` and have no such meter."""
    return [
        holder
        for holder in main_contracts(book, building)
        if holder.life.end > since
        and all(each.commodity is not commodity for each in (holder, *companions(book, holder)))
    ]


def add_meters(book: Book, holders: Sequence[str], tariff: MeterTerms, since: date) -> list[str]:
    """A meter for each household, its opening index still to come. Returns the new contracts' numbers."""
    if not holders:
        raise Refused(Problem(_("Choose at least one room."), "rooms"))
    with book.transaction():
        every, commodity = book.contracts.by_key(), adopt(book, tariff.terms).commodity
        new = []
        for holder in (every[number] for number in holders):
            schedule = book.buildings.by_key()[holder.building].schedule
            months = ReadingMonths.including(schedule.nearest_month(since))
            left = vacancy(book, holder.building, holder.room, commodity)
            meter = (
                left.meter
                if left
                else Meter(meter_number(holder, commodity), since, None, digits=tariff.digits)
            )
            number, own = companion_number(holder, commodity, every), replace(tariff, reading_months=months)
            new.append(companion(holder, number, own, replace(meter, opening=None), since))
        _store_checked(book, new)
    return [contract.number for contract in new]


def plain_terms(
    book: Book, building: str, commodity: Commodity, basic: Yen, price: Decimal | None, since: date
) -> Terms:
    """Not stored yet: one price a m³, or else at cost. They fall due like the building's."""
    site = book.buildings.by_key()[building]
    like = all_terms(book)[site.terms_in(site.schedule.month_covering(since))].on(since)
    plan = Plan(
        "実費" if price is None else "一律単価",
        basic_flat=Decimal(basic) or None,
        tiers=() if price is None else (Tier(price),),
        at_cost=price is None,
    )
    stem, taken = (
        f"{site.name}の{commodity.charge_name}",
        {n for t in all_terms(book).values() for n in (t.id, t.name)},
    )
    name = next(name for n in count(1) if (name := stem if n == 1 else f"{stem}{n}") not in taken)
    version = Version(Month.of(since).day(1), (plan,), commodity=commodity, due=like.due)
    return Terms(name, name, (version,))


def add_meters_on_new_terms(
    book: Book, holders: Sequence[str], terms: Terms, interval: int, since: date
) -> list[str]:
    with book.transaction():
        create_terms(book, terms.name, terms.versions, checked=True)
        tariff = MeterTerms(terms=terms.id, plan=terms.versions[0].plans[0].name, interval=interval)
        return add_meters(book, holders, tariff, since)


def _store_checked(book: Book, contracts: Sequence[Contract]) -> None:
    contracts = completed(book, contracts)
    checks = ContractChecks(book, contracts)
    problems = {p.message: replace(p, place=c.label) for c in contracts for p in checks.problems(c)}
    refuse_any(problems.values())
    store_contracts(book, contracts)


def bills_more(book: Book) -> bool:
    """Whether a newcomer anywhere could have more than one meter, or monthly lines to take over."""
    return len(commodities_in_use(book)) > 1 or book.extras.count(recurring=True) > 0


def meter_offers(book: Book, building: str, room: str) -> list[MeterOffer]:
    """For each commodity that the building bills beside that of its own terms."""
    main = all_terms(book)[book.buildings.by_key()[building].terms].commodity
    offers = []
    for commodity in commodities_in_use(book, building) if room else ():
        left = vacancy(book, building, room, commodity)
        model = left.contract if left else model_contract(book, building, commodity)
        if commodity is not main and model:
            number = "" if left else made_up_number(book, building, room, commodity)
            offers.append(MeterOffer(commodity, tariff_of(book, model), left, number))
    return offers


def move_in(
    book: Book, holder: Contract, balance: Yen, meters: Sequence[NewMeter], lines: Sequence[Extra]
) -> list[Problem]:
    """Register a household with the room's other meters and its monthly `lines`. Returns warnings."""
    with book.transaction():
        taken = {new.offer.commodity for new in meters}
        warnings = [each for each in register(book, holder, balance) if each.field not in taken]
        for new in meters:
            commodity = new.offer.commodity
            try:
                warnings += save_contract(book, _newcomers(book, holder, new), new=True)
            except Refused as refusal:
                own = (replace(p, field=f"{commodity}.{p.field}") for p in refusal.problems)
                raise Refused(*own) from refusal
        first = first_month(book, holder)
        save_extras(book, *(replace(line, id=NEW, contract=holder.number, first=first) for line in lines))
    return warnings


def _newcomers(book: Book, holder: Contract, new: NewMeter) -> Contract:
    offer = new.offer
    meter = Meter(new.number, holder.start, new.opening, digits=offer.tariff.digits)
    if offer.left and (left := offer.left.meter).number == new.number:
        meter = replace(meter, multiplier=left.multiplier, expires=left.expires)
    number = companion_number(holder, offer.commodity, book.contracts.by_key())
    return companion(holder, number, replace(offer.tariff, size=new.size), meter, holder.billed_from)


def usual_interval(book: Book, building: str, commodity: Commodity) -> int:
    """That of the building's others. Waterworks read every second month."""
    model = model_contract(book, building, commodity)
    return model.interval if model else 2 if commodity is Commodity.WATER else 1


def last_round(book: Book, building: str) -> date:
    """The scheduled reading from which a new meter would be billed on the building's next invoices."""
    schedule = book.buildings.by_key()[building].schedule
    billed = [month for month, *_sums in book.billed.totals("amount", "month", building=building)]
    starts = [c.billed_from for c in book.contracts.where(building=building) if c.billed_from]
    if billed:
        return schedule.closing(Month.parse(max(billed)))
    return max(starts, default=schedule.closing(schedule.month_covering(book.today()).plus(-1)))
