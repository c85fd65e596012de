"""A resident list's columns for parking, 管理費 and the like. Each can be read as an extras table."""

import re
from collections.abc import Iterator
from contextlib import suppress

from msgspec import Struct
from msgspec.structs import replace

from kenshin.formats.tables.blocks import Block
from kenshin.formats.tables.cells import BadValue
from kenshin.formats.tables.meanings import heading_ids
from kenshin.formats.tables.remarks import Spot
from kenshin.formats.tables.survey import Survey
from kenshin.office.contracts.other_lines import usual_lines
from kenshin.office.imports.answers import Fillers, TableFile
from kenshin.office.imports.extras import AMOUNT, LABEL, TAX_CLASS
from kenshin.office.imports.fields import BUILDING
from kenshin.store.book import Book

_CHARGE = re.compile("駐車|駐輪|バイク|管理費|共益費|積立金|会費|倉庫|トランク")
_ASIDES = re.compile(r"[(（].*?[)）]|\s")
_LEAST_YEN = 100


class ChargeColumn(Struct, frozen=True):
    label: str
    spot: Spot
    file: TableFile
    """The same file, with this column as the amount."""


def _holds_fees(block: Block, at: int) -> bool:
    """A column headed 駐車場 may hold the fee, or the number of the space."""
    figures = []
    for row in block.body.data:
        with suppress(BadValue):
            figures.append(AMOUNT.parse(block.cell(row, at) or "0"))
    return any(figure >= _LEAST_YEN and figure % 10 == 0 for figure in figures)


def charge_columns(book: Book, file: TableFile, found: Survey) -> Iterator[ChargeColumn]:
    """Of the first table's columns that were not read."""
    block = found.blocks[0]
    headings, ids = block.header.headings, heading_ids(block.header.headings)
    read = {at for part in found.parts if part.sheet == block.sheet for at in part.group.positions.values()}
    fees = [at for at, heading in enumerate(headings) if at not in read and _CHARGE.search(heading.label)]
    fees = [at for at in fees if _holds_fees(block, at)]
    for at in fees:
        label = _ASIDES.sub("", headings[at].label)
        # Parking is taxed and a home's 管理費 is not, so one column's answer is never another's.
        usual = usual_lines(book).get(label)
        values = {key: text for key, text in file.fillers.values.items() if key == BUILDING.key}
        values |= {LABEL.key: label, TAX_CLASS.key: usual.tax_class.value if usual else ""}
        columns = file.directions.columns | {ids[other]: "" for other in fees} | {ids[at]: AMOUNT.key}
        directions = replace(file.directions, columns=columns, only=AMOUNT.key)
        own = replace(file, directions=directions, fillers=Fillers(values))
        yield ChargeColumn(label, Spot(block.sheet, None, at), own)
