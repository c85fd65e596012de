"""Buildings and their rooms."""

from collections.abc import Mapping

from kenshin.office.contracts.buildings import (
    building_problems,
    first_open_month,
    move_reading_day,
    price_names,
    remove_building,
    save_building,
    with_reduction,
)
from kenshin.office.contracts.rooms import (
    BuildingRow,
    RoomRow,
    VacantRoom,
    building_rows,
    remove_room,
    room_rows,
    save_room,
    vacancy,
)
from kenshin.office.contracts.terms_moves import (
    Move,
    first_unbilled_month,
    latest_move,
    move_to_terms,
    plans_to_carry,
    successor,
    take_back_move,
)
from kenshin.office.door.part import Part, task
from kenshin.office.terms.library import terms_by_building
from kenshin.records.customers import Building

__all__ = ["BuildingRow", "Move", "RoomRow", "VacantRoom", "price_names", "successor", "with_reduction"]


class BuildingsTasks(Part):
    building_problems = task(building_problems)
    save_building = task(save_building)
    move_reading_day = task(move_reading_day)
    remove_building = task(remove_building)
    first_open_month = task(first_open_month)
    terms_by_building = task(terms_by_building)
    first_unbilled_month = task(first_unbilled_month)
    plans_to_carry = task(plans_to_carry)
    move_to_terms = task(move_to_terms)
    latest_move = task(latest_move)
    take_back_move = task(take_back_move)
    building_rows = task(building_rows)
    room_rows = task(room_rows)
    vacancy = task(vacancy)
    save_room = task(save_room)
    remove_room = task(remove_room)

    def all(self) -> Mapping[str, Building]:
        """By code."""
        return self._book.buildings.by_key()

    def get(self, code: str) -> Building:
        return self.all()[code]
