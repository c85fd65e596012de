"""Taking the office's data out as tables."""

from kenshin.office.door.part import Part, task
from kenshin.office.exports.catalogue import export_all, export_file, export_text


class ExportsTasks(Part):
    csv = task(export_text)
    write = task(export_file)
    write_all = task(export_all)
