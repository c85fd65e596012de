"""Taking in tables."""

from kenshin.office.door.part import Part, task
from kenshin.office.imports.answers import TableFile
from kenshin.office.imports.choosing import Preview, begin, carry_out, preview
from kenshin.office.imports.intervals import names_no_meter, of_meter
from kenshin.office.imports.lacking import Wanted
from kenshin.office.imports.rows import ImportReport
from kenshin.office.imports.running import Kind, import_file, import_half_hours
from kenshin.office.imports.table import open_table
from kenshin.office.imports.templates import TITLES, save_template

__all__ = [
    "TITLES",
    "ImportReport",
    "Kind",
    "Preview",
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
    import_half_hours = task(import_half_hours)
    run = task(import_file)
    save_template = task(save_template)
