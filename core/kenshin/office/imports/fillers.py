"""The columns that a file needs and lacks, and the values that stand in for them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from kenshin.base.i18n import _
from kenshin.formats.tables.cells import BadValue
from kenshin.formats.tables.meanings import heading_ids
from kenshin.formats.tables.remarks import Remark, Reply, Verdict
from kenshin.formats.tables.survey import Survey
from kenshin.formats.tables.values import excerpt
from kenshin.office.imports.answers import Fillers
from kenshin.office.imports.fields import BUILDING, ROOM
from kenshin.office.imports.identities import BUILDING_NAME
from kenshin.office.imports.rows import Importer, ImportField

_MOST_OFFERED = 4


def present_keys(found: Survey) -> set[str]:
    """The items that every part of the file has, in a column or in its title."""
    keys = set.intersection(*({*part.group.positions, *part.given} for part in found.parts))
    # One month of a sheet may have its day, and the next only its name.
    if all(not {"day", "month"}.isdisjoint({*part.group.positions, *part.given}) for part in found.parts):
        keys |= {key for part in found.parts for key in part.given if key in ("day", "month")}
    return keys | {BUILDING.key} if BUILDING_NAME.key in keys else keys


def _unread_headings(found: Survey) -> dict[str, tuple[str, str]]:
    """By their ids, of the first table: each one's label, and the first text under it."""
    block = found.blocks[0]
    spots = [r.spot for r in found.remarks if r.verdict is Verdict.LEFT_OUT and r.spot and r.spot.row is None]
    unread = [spot.column for spot in spots if spot.sheet == block.sheet and spot.column is not None]
    headings, ids = block.header.headings, heading_ids(block.header.headings)
    return {
        ids[at]: (excerpt(label), next(filter(None, (block.cell(row, at) for row in block.body.data)), ""))
        for at in unread
        if at < len(ids) and (label := headings[at].label)
    }


def _can_be(field: ImportField[Any], text: str) -> bool:
    with suppress(BadValue):
        field.parse(text)
        return True
    return False


def missing_columns(
    importer: Importer, fields: Sequence[ImportField[Any]], found: Survey, fillers: Fillers
) -> Iterator[Remark]:
    present, unread = present_keys(found) | fillers.keys, _unread_headings(found)
    present |= {key.partition(":")[0] for key in present}  # one of a family of columns stands for it
    groups = [*((field,) for field in fields if field.required), *importer.either]
    for group in groups:
        if present.isdisjoint(field.key for field in group):
            if len(group) == 1:
                message = _("This column is missing. Add it, or check how its header is spelled.")
            else:
                names = "、".join(field.header for field in group)
                message = _(
                    "One of these columns is needed: {names}. Add it, or check its header.", names=names
                )
            if unread:
                message += _(
                    " Not understood: {names}.", names="、".join(label for label, _text in unread.values())
                )
            # A sheet that has neither number is far likelier to go by rooms.
            item = ROOM if ROOM in group else group[0]
            replies = [
                Reply(_("It is “{header}”", header=label), {id_: item.key})
                for id_, (label, text) in sorted(unread.items(), key=lambda u: not _can_be(item, u[1][1]))
            ]
            yield Remark(Verdict.FAULT, message, None, group[0].key, tuple(replies[:_MOST_OFFERED]))


def faulty_values(fields: Sequence[ImportField[Any]], fillers: Fillers) -> Iterator[Remark]:
    for field in fields:
        try:
            if (text := fillers.values.get(field.key)) == "":
                raise BadValue(_("Enter the value for every row."))
            if text:
                field.parse(text)
        except BadValue as error:
            yield Remark(Verdict.FAULT, str(error), None, field.key)
