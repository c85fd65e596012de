"""A table whose rows are frozen records: a field is a column, and a nested value is JSON."""

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property
from types import GenericAlias
from typing import Any, Generic, TypeVar, cast

import msgspec
from msgspec import Struct, inspect

from kenshin.base.codec import from_json, to_json, to_plain
from kenshin.base.i18n import _
from kenshin.base.problems import Refused
from kenshin.store.connection import Connection

R = TypeVar("R", bound=Struct)
V = TypeVar("V")

_NESTED = (inspect.StructType, inspect.DictType, inspect.CollectionType, inspect.TupleType, inspect.AnyType)


def _is_nested(kind: inspect.Type) -> bool:
    return (
        any(map(_is_nested, kind.types)) if isinstance(kind, inspect.UnionType) else isinstance(kind, _NESTED)
    )


class Span(Struct, frozen=True):
    """As a filter's value: from `first` to `last`, both included. An empty side is open."""

    first: object = None
    last: object = None


class _Known(dict[Any, R]):
    """Asking for a row that is not there is the user's mistake, and `message` says so."""

    def __init__(self, rows: dict[Any, R], message: str) -> None:
        super().__init__(rows)
        self._message = message

    def __missing__(self, key: object) -> R:
        raise Refused(_(self._message, number=key))


class Table(Generic[R]):
    """A filter is a keyword that names a column, with a value, None, a `Span` or a collection of values."""

    def __init__(
        self, connection: Connection, name: str, kind: type[R], *key: str, unknown: str = ""
    ) -> None:
        self.name, self.kind, self.key, self._unknown = name, kind, key, unknown
        self._connection = connection
        self._many = cast(type[list[R]], GenericAlias(list, kind))

    @cached_property
    def _nested(self) -> dict[str, bool]:
        info = inspect.type_info(self.kind)
        assert isinstance(info, inspect.StructType)
        return {field.name: _is_nested(field.type) for field in info.fields}

    @cached_property
    def _as_json(self) -> str:
        # SQLite spells the rows and msgspec reads them, with no Python in between.
        pairs = (
            f"'{c}', json(\"{c}\")" if nested else f"'{c}', \"{c}\"" for c, nested in self._nested.items()
        )
        return f"json_object({', '.join(pairs)})"

    def _condition(self, filters: dict[str, object]) -> tuple[str, list[object]]:
        tests, values = ["1"], []
        for column, value in filters.items():
            assert column in self._nested, f"{self.name} has no column {column}"
            if value is None:
                tests.append(f'"{column}" IS NULL')
            elif isinstance(value, Span):
                for operator, bound in ((">=", value.first), ("<=", value.last)):
                    if bound is not None:
                        tests.append(f'"{column}" {operator} ?')
                        values.append(to_plain(bound))
            elif isinstance(value, Collection) and not isinstance(value, str):
                tests.append(f'"{column}" IN (SELECT value FROM json_each(?))')
                values.append(to_json(list(value)).decode())
            else:
                tests.append(f'"{column}" = ?')
                values.append(to_plain(value))
        return " AND ".join(tests), values

    def select(self, tail: str, values: Sequence[object] = (), head: str = "") -> list[R]:
        """The rows of `SELECT … FROM head` this table `tail`. For the store's own queries."""
        rows = self._connection.fetch(f"SELECT {self._as_json} FROM {head} {self.name} {tail}", values)
        with self._connection.explaining():
            return from_json(f"[{','.join([row[0] for row in rows])}]", self._many)

    def where(self, **filters: object) -> list[R]:
        """In the order of the key."""
        condition, values = self._condition(filters)
        return self.select(f"WHERE {condition} ORDER BY {self._key_columns}", values)

    def latest(self, limit: int, **filters: object) -> list[R]:
        """The last rows in the order of the key, last first."""
        condition, values = self._condition(filters)
        order = ", ".join(f'"{column}" DESC' for column in self.key)
        return self.select(f"WHERE {condition} ORDER BY {order} LIMIT ?", [*values, limit])

    def get(self, *key: object) -> R | None:
        return next(iter(self.where(**dict(zip(self.key, key, strict=True)))), None)

    def by_key(self) -> dict[Any, R]:
        """Every row, from a cache that lasts until the table changes. Do not alter it."""
        return self.remembered("by_key", lambda: self._known({self.key_of(r): r for r in self.where()}))

    def _known(self, rows: dict[Any, R]) -> dict[Any, R]:
        return _Known(rows, self._unknown) if self._unknown else rows

    def remembered(self, name: str, compute: Callable[[], V]) -> V:
        """What `compute` makes of this table, kept until the table changes."""
        return self._connection.remembered(self.name, name, compute)

    def count(self, **filters: object) -> int:
        condition, values = self._condition(filters)
        return int(
            self._connection.fetch(f"SELECT count(*) FROM {self.name} WHERE {condition}", values)[0][0]
        )

    def values(self, *columns: str, **filters: object) -> list[tuple[Any, ...]]:
        """Some columns as SQLite holds them: quicker than whole records."""
        condition, values = self._condition(filters)
        listed = ", ".join(f'"{column}"' for column in columns)
        return self._connection.fetch(f"SELECT {listed} FROM {self.name} WHERE {condition}", values)

    def totals(self, column: str, *by: str, **filters: object) -> list[tuple[Any, ...]]:
        """For each combination of the `by` columns: their values, the row count, and the sum of `column`."""
        condition, values = self._condition(filters)
        groups = ", ".join(f'"{name}"' for name in by)
        sql = (
            f'SELECT {groups}, count(*), sum("{column}") FROM {self.name} WHERE {condition} GROUP BY {groups}'
        )
        return self._connection.fetch(sql, values)

    def next_id(self) -> int:
        return int(
            self._connection.fetch(f'SELECT coalesce(max("{self.key[0]}"), 0) + 1 FROM {self.name}')[0][0]
        )

    def key_of(self, record: R) -> Any:
        if len(self.key) == 1:
            return getattr(record, self.key[0])
        return tuple(getattr(record, column) for column in self.key)

    @property
    def _key_columns(self) -> str:
        return ", ".join(f'"{column}"' for column in self.key)

    def _rows(self, records: Iterable[R]) -> Iterable[list[object]]:
        nested = [position for position, is_nested in enumerate(self._nested.values()) if is_nested]
        for record in records:
            values = list(msgspec.structs.astuple(record))
            for position in nested:
                if values[position] is not None:
                    values[position] = to_json(values[position]).decode()
            yield to_plain(values)

    def _insert(self, records: Iterable[R], tail: str = "") -> None:
        columns = ", ".join(f'"{column}"' for column in self._nested)
        self._connection.insert(self.name, self._rows(records), columns, tail)

    def add(self, records: Iterable[R]) -> None:
        """Insert rows that are their own record of what happened, and so are not logged."""
        self._insert(records)

    def put(self, records: Sequence[R]) -> None:
        """Insert or replace rows that follow from others, and so are not logged."""
        updates = ", ".join(f'"{c}" = excluded."{c}"' for c in self._nested if c not in self.key)
        action = f"UPDATE SET {updates}" if updates else "NOTHING"
        cached = self._connection.recall(self.name, "by_key")
        self._insert(records, f"ON CONFLICT ({self._key_columns}) DO {action}")
        if isinstance(cached, dict):
            # Far quicker than reading ten thousand rows again after each small change.
            rows = cached | {self.key_of(record): record for record in records}
            self.remembered(
                "by_key",
                lambda: self._known(rows if len(rows) == len(cached) else dict(sorted(rows.items()))),
            )

    def save(self, *records: R) -> int:
        """Insert or replace, logging old and new values. Returns how many rows really changed."""
        known = self.stored(records)
        changes = [(old, new) for new in records if (old := known.get(self.key_of(new))) != new]
        if changes:
            self.put([new for _old, new in changes])
            self._connection.log(self.name, (self._change(old, new) for old, new in changes))
        return len(changes)

    def remove(self, *records: R) -> None:
        """Delete, logging the old values."""
        self.discard(records)
        self._connection.log(self.name, (self._change(record, None) for record in records))

    def discard(self, records: Iterable[R]) -> None:
        """Delete rows that follow from others, and so are not logged."""
        condition = " AND ".join(f'"{column}" = ?' for column in self.key)
        keys = (to_plain([getattr(record, column) for column in self.key]) for record in records)
        self._connection.write(self.name, f"DELETE FROM {self.name} WHERE {condition}", keys)

    def clear(self) -> None:
        """Empty a cache."""
        self._connection.write(self.name, f"DELETE FROM {self.name}", [()])

    def stored(self, records: Sequence[R]) -> dict[Any, R]:
        """What the table now holds under the keys of `records`."""
        keys = to_json([[getattr(record, column) for column in self.key] for record in records]).decode()
        parts = ", ".join(f"json_extract(value, '$[{position}]')" for position in range(len(self.key)))
        rows = self.select(f"WHERE ({self._key_columns}) IN (SELECT {parts} FROM json_each(?))", [keys])
        return {self.key_of(record): record for record in rows}

    def _change(self, old: R | None, new: R | None) -> tuple[str, str | None, str | None]:
        """The row's key, and its old and new values; of a changed row, only those that differ."""
        subject = " ".join(str(getattr(new or old, column)) for column in self.key)
        if old is None or new is None:
            whole = to_json(new or old).decode()
            return (subject, None, whole) if new else (subject, whole, None)
        changed = [column for column in self._nested if getattr(old, column) != getattr(new, column)]
        before, after = (to_json({c: getattr(record, c) for c in changed}).decode() for record in (old, new))
        return subject, before, after
