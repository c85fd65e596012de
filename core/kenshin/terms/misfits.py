"""Why a file's values do not fit a record, with what would fit."""

import re

from msgspec import ValidationError, inspect

from kenshin.base.i18n import _
from kenshin.base.problems import Problem


def misfit(error: ValidationError, record: type) -> Problem:
    cause, _at, path = str(error).partition(" - at ")
    place = re.sub(r"`|\$\.?", "", path)
    wanted = _type_at(inspect.type_info(record), re.findall(r"[a-z_]+|\[.*?\]", place))
    return Problem(_cure(cause, wanted), place=place)


def _type_at(kind: inspect.Type, steps: list[str]) -> inspect.Type | None:
    """`steps` are the names of settings, and positions in brackets."""
    match kind, steps:
        case inspect.UnionType(types=[optional, inspect.NoneType()]), _:
            return _type_at(optional, steps)
        case _, []:
            return kind
        case inspect.VarTupleType(item_type=item), [_position, *rest]:
            return _type_at(item, rest)
        case inspect.StructType(fields=fields), [name, *rest]:
            return next((_type_at(field.type, rest) for field in fields if field.name == name), None)
    return None


def _cure(cause: str, wanted: inspect.Type | None) -> str:
    if missing := re.search(r"missing required field `(.*)`", cause):
        return _("The setting “{key}” is missing. Add it.", key=missing[1])
    match wanted:
        case inspect.StructType(fields=fields) if unknown := re.search(r"unknown field `(.*)`", cause):
            keys = ", ".join(field.name for field in fields)
            return _("There is no setting “{key}”. Those here are: {keys}.", key=unknown[1], keys=keys)
        case inspect.EnumType(cls=choices):
            return _("Write one of: {values}.", values=", ".join(f'"{each.value}"' for each in choices))
        case inspect.DecimalType() | inspect.IntType():
            return _("Write a plain number, with no unit or comma. A count or a fee has no decimals.")
        case inspect.VarTupleType():
            return _("Write a list, in [ ].")
        case inspect.StructType():
            return _("Write a group of settings, in braces or under a heading of its own.")
    return _("A setting is unknown, missing or of the wrong kind ({cause}). Correct it.", cause=cause)
