"""What the office has entered, in the columns of the tables that import it."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from itertools import count

from msgspec.structs import asdict

from kenshin.base.periods import Period
from kenshin.base.quantities import Size
from kenshin.formats.intervals.days import SLOTS
from kenshin.formats.tables.writer import Cell, OutputTable
from kenshin.metering.half_hours import Load
from kenshin.metering.supply import Meter, Service
from kenshin.metering.usage import WHOLE, Dials
from kenshin.office.contracts.meters import nearest_tenure, tenures
from kenshin.office.imports.changes import ChangeKind
from kenshin.office.imports.opening import booked_openings
from kenshin.office.imports.running import IMPORTERS, Kind
from kenshin.office.imports.shared_meters import SplitWord
from kenshin.office.imports.templates import TITLES
from kenshin.office.imports.usage import RulingKind
from kenshin.office.rounds.rulings import cause_of
from kenshin.rating.reductions import AllowanceKind, ReductionKind
from kenshin.records.customers import Building, Contract, Room
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity

_Values = dict[str, object]
"""By the keys of an import's columns. What has no column is left out."""


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return "あり" if value else "なし"
    if isinstance(value, Size):
        return f"{value.amount:f}{value.unit}"
    assert value is None or isinstance(value, str | int | Decimal | date), value
    return value


def _table(book: Book, kind: Kind, rows: Iterable[_Values], always: Iterable[str]) -> OutputTable:
    """A column that is empty throughout is left out, unless it is required or named in `always`."""
    rows = list(rows)
    filled = {key for row in rows for key, value in row.items() if value not in (None, "")}.union(always)
    fields = [field for field in IMPORTERS[kind].fields(book) if field.required or field.key in filled]
    cells = [[_cell(row.get(field.key)) for field in fields] for row in rows]
    return OutputTable(TITLES[kind], [field.header for field in fields], cells)


def _by_band(key: str, dials: Dials | None) -> _Values:
    return {key if band == WHOLE else f"{key}:{band}": index for band, index in (dials or {}).items()}


def _percent(value: Decimal | None) -> str | None:
    return None if value is None else f"{value:f}%"


def _of_meter(meter: Meter) -> _Values:
    figures = {"multiplier": meter.multiplier, "digits": meter.digits, "expires": meter.expires}
    return {"meter": meter.number, **figures, **_by_band("opening", meter.opening)}


def _of_service(service: Service) -> _Values:
    return {"plan": service.plan, "size": service.size, **_by_band("prices", service.prices)}


def _of_building(building: Building) -> _Values:
    values = asdict(building)
    if building.reductions and (reduction := building.reductions[-1].reduction):
        value = reduction.value if reduction.kind is ReductionKind.UNIT_AMOUNT else _percent(reduction.value)
        values |= {"reduction_kind": reduction.kind, "reduction_value": value}
    return values


def buildings_table(book: Book) -> OutputTable:
    """A building's row is repeated for each move to other terms."""

    def rows() -> Iterator[_Values]:
        for building in book.buildings.by_key().values():
            yield (values := _of_building(building))
            for move in building.terms_moves:
                yield values | {"terms": move.terms, "terms_from": move.first}

    return _table(book, Kind.BUILDINGS, rows(), ["reading_day"])


def _of_contract(contract: Contract, room: Room | None, balance: int | None) -> _Values:
    values = asdict(contract) | _of_service(contract.services[0]) | _of_meter(contract.meters[0])
    levies = [allowance.percent for allowance in contract.allowances if allowance.kind is AllowanceKind.LEVY]
    values |= {"loss_percent": _percent(contract.loss_percent), "balance": balance}
    values |= {"levy_percent": _percent(levies[-1]) if levies else None}
    if room:
        values |= {"walking_order": room.walking_order, "floor_area": room.floor_area}
    if account := contract.account:
        values |= {"bank_code": account.bank_code, "branch_code": account.branch_code, "type": account.type}
        values |= {"account_number": account.number, "holder": account.holder}
    return values


def contracts_table(book: Book) -> OutputTable:
    """With the plan and the meter that each began with, as the import takes them. The rest are changes."""
    rooms = book.rooms.by_key()
    balances = {n: sum(entry.amount for entry in own) for n, own in booked_openings(book).items()}
    rows = (
        _of_contract(contract, rooms.get((contract.building, contract.room)), balances.get(number))
        for number, contract in book.contracts.by_key().items()
    )
    plain = [field.key for field in IMPORTERS[Kind.CONTRACTS].fields(book) if ":" not in field.key]
    return _table(book, Kind.CONTRACTS, rows, plain)


def _changes_of(contract: Contract) -> Iterator[tuple[date, ChangeKind, _Values]]:
    for service in contract.services[1:]:
        yield service.start, ChangeKind.SERVICE, _of_service(service) | {"demand_floor": service.demand_floor}
    for old, new in zip(contract.meters, contract.meters[1:], strict=False):
        yield new.installed, ChangeKind.SWAP, _of_meter(new) | _by_band("closing", old.closing)
    for refit in contract.refits:
        yield refit.day, ChangeKind.REFIT, asdict(refit)
    for stop in contract.stops:
        yield stop.start, ChangeKind.STOP, {}
        if stop.end:
            yield stop.end, ChangeKind.RESTART, {}
    names = [
        *((holder.name, holder.kana) for holder in contract.former_holders),
        (contract.name, contract.kana),
    ]
    for former, (name, kana) in zip(contract.former_holders, names[1:], strict=True):
        yield former.until, ChangeKind.HOLDER, {"name": name, "kana": kana}


def changes_table(book: Book) -> OutputTable:
    rows = (
        {"number": number, "day": day, "event": event, **values}
        for number, contract in book.contracts.by_key().items()
        for day, event, values in sorted(_changes_of(contract), key=lambda change: change[0])
    )
    return _table(book, Kind.CHANGES, rows, ["plan", "size"])


def readings_table(book: Book) -> OutputTable:
    served = tenures(book)

    def rows() -> Iterator[_Values]:
        for reading in book.readings.where():
            if reading.meter in served:  # one left under a mistyped meter number is nobody's
                contract = nearest_tenure(served[reading.meter], reading.day).contract
                place = {"number": contract.number, "building": contract.building, "room": contract.room}
                yield asdict(reading) | _by_band("index", reading.dials) | place

    always = ("meter", "number", "building", "room", "day", "index", "demand", "power_factor")
    return _table(book, Kind.READINGS, rows(), always)


def intervals_table(book: Book) -> OutputTable:
    def rows() -> Iterator[tuple[Cell, ...]]:
        for meter, month in book.half_hours.meter_months():
            days = Period(month.day(1), month.plus(1).day(1))
            values = Load.read(book.half_hours.get, meter, days).values()
            for start, day in zip(count(0, SLOTS), days.dates()):
                if any(value is not None for value in values[start : start + SLOTS]):
                    yield meter, day, *values[start : start + SLOTS]

    times = [f"{slot // 2:02}:{slot % 2 * 30:02}" for slot in range(SLOTS)]
    return OutputTable(TITLES[Kind.INTERVALS], ["計器番号", "日付", *times], rows())


def usage_table(book: Book) -> OutputTable:
    rows = (
        asdict(ruling)
        | {"number": ruling.contract, "basis": RulingKind[ruling.basis.name], "kwh": None}
        | {"reason": cause_of(ruling)}
        | _by_band("kwh", ruling.kwh)
        for ruling in book.rulings.where()
    )
    return _table(book, Kind.USAGE, rows, ["kwh"])


def prices_table(book: Book) -> OutputTable:
    rows = (asdict(prices) | _by_band("surcharge", prices.surcharges) for prices in book.prices.where())
    return _table(book, Kind.PRICES, rows, [])


def extras_table(book: Book) -> OutputTable:
    rows = (asdict(extra) | {"number": extra.contract} for extra in book.extras.where(recurring=True))
    return _table(book, Kind.EXTRAS, rows, ["number", "last"])


def common_table(book: Book) -> OutputTable:
    rows = (
        asdict(areas) | {"contracts": number, "split": SplitWord[areas.split.name]}
        for areas in book.common_areas.where()
        for number in areas.contracts or (None,)
    )
    return _table(book, Kind.COMMON, rows, ["contracts", "remainder"])


def master_table(book: Book) -> OutputTable:
    bills = book.master_bills.where()
    named = any(bill.commodity is not Commodity.ELECTRICITY for bill in bills)
    rows = (asdict(bill) | {"commodity": bill.commodity.words.name if named else None} for bill in bills)
    return _table(book, Kind.MASTER, rows, [])
