"""Finding the meter that a row means."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import cached_property

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.formats.tables.identifiers import Identifiers
from kenshin.office.contracts.meters import Tenure, nearest_tenure, tenures
from kenshin.office.imports.rows import known, known_customer
from kenshin.records.customers import Contract
from kenshin.store.book import Book


class MeterFinder:
    """Each method gives the tenures that an identifier can mean."""

    def __init__(self, book: Book) -> None:
        self._book, self._by_meter = book, tenures(book)

    @cached_property
    def _meters(self) -> Identifiers:
        return Identifiers(self._by_meter)

    @cached_property
    def _by(self) -> dict[str, dict[str, list[Tenure]]]:
        found: dict[str, dict[str, list[Tenure]]] = defaultdict(lambda: defaultdict(list))
        for tenure in (tenure for own in self._by_meter.values() for tenure in own):
            contract = tenure.contract
            found["number"][contract.number].append(tenure)
            found["room"][contract.room].append(tenure)
            found["supply_point"][contract.supply_point.replace("-", "")].append(tenure)
        return found

    @cached_property
    def _identifiers(self) -> dict[str, Identifiers]:
        indexes = {name: Identifiers(self._by[name]) for name in ("number", "supply_point", "room")}
        return indexes | {"building": Identifiers(self._book.buildings.by_key())}

    def by_meter(self, text: str) -> Sequence[Tenure]:
        if number := text if text in self._by_meter else known(self._meters, text, "meter"):
            return self._by_meter[number]
        message = _(
            "No contract has meter “{meter}”. Check the number, or record the contract or the swap first.",
            meter=text,
        )
        raise Refused(Problem(message, "meter"))

    def by_customer(self, text: str) -> Sequence[Tenure]:
        return self._by["number"][known_customer(self._identifiers["number"], text)]

    def by_supply_point(self, text: str) -> Sequence[Tenure]:
        if point := known(self._identifiers["supply_point"], text.replace("-", ""), "supply_point"):
            return self._by["supply_point"][point]
        raise Refused(
            Problem(_("No contract has supply point “{point}”. Enter it in the contract.", point=text))
        )

    def beside(self, contract: Contract) -> Sequence[Tenure]:
        """Those of its room, whatever they measure."""
        found = self._by["room"][contract.room] if contract.room else self._by["number"][contract.number]
        return [tenure for tenure in found if tenure.contract.building == contract.building]

    def has_room(self, room: str) -> bool:
        return known(self._identifiers["room"], room, "room") is not None

    def by_room(self, building: str | None, room: str) -> Sequence[Tenure]:
        """Without a building, the room's number must be that of one building alone."""
        code = building and known(self._identifiers["building"], building, "building")
        if building and not code:
            raise Refused(
                Problem(_("There is no building “{code}”. Register it first.", code=building), "building")
            )
        rooms = self._by["room"].get(known(self._identifiers["room"], room, "room") or room, ())
        found = [tenure for tenure in rooms if code is None or tenure.contract.building == code]
        if not found:
            raise Refused(Problem(_("Room “{room}” has no contract. Check the number.", room=room), "room"))
        if len({tenure.contract.building for tenure in found}) > 1:
            raise Refused(
                Problem(_("Several buildings have room “{room}”. Give the building.", room=room), "room")
            )
        return found


def meter_on(candidates: Sequence[Tenure], day: date) -> Tenure:
    """The one of `candidates` that served on `day`, or else the nearest."""
    if len(candidates) == 1:
        return candidates[0]
    best = nearest_tenure(candidates, day)
    for other in candidates:
        if (
            other.meter.number != best.meter.number
            and other.days.overlap(best.days)
            and not other.distance(day)
        ):
            message = _(
                "This could be meter {one} or {other}. Give the meter's number.",
                one=best.meter.number,
                other=other.meter.number,
            )
            raise Refused(Problem(message, "meter"))
    return best
