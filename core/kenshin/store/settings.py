"""The office's settings: one record of each kind, kept under the name that it is registered with."""

from typing import Any, Generic, TypeVar

from msgspec import Struct

from kenshin.base.codec import from_plain, to_plain
from kenshin.store.table import Table

S = TypeVar("S")


class Setting(Struct, Generic[S], frozen=True):
    """Names one setting. The layer that owns the setting's record declares it."""

    name: str
    default: S


class StoredSetting(Struct, frozen=True):
    name: str
    value: Any


class Settings:
    def __init__(self, table: Table[StoredSetting]) -> None:
        self._table = table

    def get(self, setting: Setting[S]) -> S:
        def load() -> S:
            stored = self._table.get(setting.name)
            return setting.default if stored is None else from_plain(stored.value, type(setting.default))

        return self._table.remembered(setting.name, load)

    def save(self, setting: Setting[S], value: S) -> None:
        self._table.save(StoredSetting(setting.name, to_plain(value)))
