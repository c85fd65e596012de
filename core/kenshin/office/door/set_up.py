"""A new building, with the way that it is charged."""

from kenshin.office.door.part import Part, task
from kenshin.office.pricing.set_up import (
    NewBuilding,
    add_building,
    check_new_building,
    free_building_code,
    trial_invoice,
    write_trial_invoice,
)
from kenshin.office.terms.library import all_terms
from kenshin.office.terms.ways import (
    Additions,
    additions_of,
    at_cost_terms,
    flat_terms,
    regional_terms,
    with_additions,
    without_charges,
)

__all__ = [
    "Additions",
    "NewBuilding",
    "additions_of",
    "at_cost_terms",
    "flat_terms",
    "regional_terms",
    "with_additions",
    "without_charges",
]


class SetUpTasks(Part):
    own_terms = task(all_terms)
    free_building_code = task(free_building_code)
    check_new_building = task(check_new_building)
    trial_invoice = task(trial_invoice)
    write_trial_invoice = task(write_trial_invoice)
    add_building = task(add_building)
