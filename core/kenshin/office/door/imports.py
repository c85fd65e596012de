"""Taking in tables."""

from kenshin.office.door.part import Part, task
from kenshin.office.imports.answers import TableFile
from kenshin.office.imports.charge_columns import ChargeColumn
from kenshin.office.imports.choosing import Preview, begin, carry_out, preview
from kenshin.office.imports.intervals import import_half_hours, names_no_meter, of_meter, open_half_hours
from kenshin.office.imports.lacking import Wanted
from kenshin.office.imports.layouts import HALF_HOURS, STATEMENTS, Answered, Shape, proposals
from kenshin.office.imports.rows import REPLACING, ImportReport
from kenshin.office.imports.running import Kind, import_file
from kenshin.office.imports.statement import open_statement, take_statement
from kenshin.office.imports.table import open_table
from kenshin.office.imports.templates import TITLES, save_template

__all__ = [
    "HALF_HOURS",
    "REPLACING",
    "STATEMENTS",
    "TITLES",
    "Answered",
    "ChargeColumn",
    "ImportReport",
    "Kind",
    "Preview",
    "Shape",
    "TableFile",
    "Wanted",
    "names_no_meter",
    "of_meter",
    "open_table",
]


class ImportsTasks(Part):
    begin = task(begin)
    preview = task(preview)
    carry_out = task(carry_out)
    proposals = task(proposals)
    open_statement = task(open_statement)
    take_statement = task(take_statement)
    open_half_hours = task(open_half_hours)
    import_half_hours = task(import_half_hours)
    run = task(import_file)
    save_template = task(save_template)
