"""Taking in tables."""

from kenshin.office.door.part import Part, task
from kenshin.office.imports.choosing import (
    Choice,
    Preview,
    can_be_numbered,
    carry_out,
    choice_problems,
    fields_of,
    guess,
    offered_values,
    preview,
)
from kenshin.office.imports.fillers import Fillers
from kenshin.office.imports.intervals import names_no_meter, of_meter
from kenshin.office.imports.rows import ImportField, ImportReport
from kenshin.office.imports.running import Kind, import_file, import_half_hours, open_sheets
from kenshin.office.imports.templates import TITLES, save_template

__all__ = [
    "TITLES",
    "Choice",
    "Fillers",
    "ImportField",
    "ImportReport",
    "Kind",
    "Preview",
    "can_be_numbered",
    "names_no_meter",
    "of_meter",
    "open_sheets",
]


class ImportsTasks(Part):
    fields_of = task(fields_of)
    offered_values = task(offered_values)
    guess = task(guess)
    choice_problems = task(choice_problems)
    preview = task(preview)
    carry_out = task(carry_out)
    import_half_hours = task(import_half_hours)
    run = task(import_file)
    save_template = task(save_template)
