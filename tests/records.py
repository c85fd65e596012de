"""Looking into record types, for tests that hold a list complete."""

from msgspec import inspect


def field_paths(kind, prefix=""):
    """Such as `due.calendar.saturdays`, for a type and all that it holds."""
    info = kind if isinstance(kind, inspect.Type) else inspect.type_info(kind)
    if isinstance(info, inspect.StructType):
        for field in info.fields:
            yield prefix + field.name
            yield from field_paths(field.type, f"{prefix}{field.name}.")
    inner = [getattr(info, name, None) for name in ("item_type", "value_type")]
    for each in filter(None, [*inner, *getattr(info, "types", ())]):
        yield from field_paths(each, prefix)


def field_names(kind):
    return {path.rpartition(".")[2] for path in field_paths(kind)}
