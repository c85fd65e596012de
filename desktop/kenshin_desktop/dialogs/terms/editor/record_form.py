"""A form whose fields are the settings of one record, each known by its path, such as `due.days`."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from typing import Any, Generic, TypeVar

from msgspec import Struct
from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from kenshin.base.codec import from_plain, to_plain
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.field import Field
from kenshin_desktop.widgets.forms import Form

R = TypeVar("R", bound=Struct)
T = TypeVar("T")
F = TypeVar("F", bound=Field[Any])

_KEPT = (Decimal, date)


class RecordForm(Form, Generic[R]):
    """A setting that does not apply, given the others, is hidden and reads as its default."""

    def __init__(self, record: R) -> None:
        super().__init__()
        self.record = record
        self._settings: list[Field[Any]] = []
        self._parts: list[Field[bool]] = []
        self._open_conditions: list[Callable[[], bool]] = []
        self._conditions: dict[QWidget, list[Callable[[], bool]]] = {}
        self.changed.connect(self._show_what_applies)

    def initial(self, path: str) -> Any:
        value = self.record
        for name in path.split("."):
            if value is None:
                break
            value = value.get(name) if isinstance(value, Mapping) else getattr(value, name)
        return value

    @contextmanager
    def only_if(self, applies: Callable[[], bool]) -> Iterator[None]:
        self._open_conditions.append(applies)
        yield
        self._open_conditions.pop()

    @contextmanager
    def optional_part(self, path: str, label: str, hint: str = "") -> Iterator[None]:
        """A nested record that a check box turns on and off."""
        box = self.switch(fields.check(path, label, self.initial(path) is not None).hint(hint))
        self._parts.append(box)
        with self.only_if(box.value):
            yield

    def switch(self, field: F) -> F:
        """A field that only decides which settings apply."""
        self.add(field)
        if self._open_conditions:
            self._conditions[field] = list(self._open_conditions)
            self.set_shown(field, self._applies(field))
        return field

    def setting(self, field: F, hint: str = "", *, optional: bool = False) -> F:
        if optional:
            field.optional()
        self._settings.append(field.hint(hint) if hint else field)
        return self.switch(field)

    def decimal(
        self, path: str, label: str, unit: str = "", hint: str = "", *, optional: bool = False
    ) -> None:
        self.setting(fields.decimal(path, label, self.initial(path), unit), hint, optional=optional)

    def percent(self, path: str, label: str, hint: str = "", *, optional: bool = False) -> None:
        self.setting(fields.percent(path, label, self.initial(path)), hint, optional=optional)

    def count(self, path: str, label: str, unit: str, hint: str = "", *, optional: bool = False) -> None:
        self.setting(fields.integer(path, label, self.initial(path), unit), hint, optional=optional)

    def yen(self, path: str, label: str, hint: str = "") -> None:
        self.setting(fields.yen(path, label, self.initial(path)), hint)

    def tick(self, path: str, label: str, hint: str = "") -> Field[bool]:
        return self.setting(fields.check(path, label, self.initial(path)), hint)

    def choice(self, path: str, label: str, options: Mapping[T, str], hint: str = "") -> Field[T]:
        return self.setting(fields.choice(path, label, options.items(), self.initial(path)), hint)

    def _applies(self, field: QWidget) -> bool:
        return all(applies() for applies in self._conditions.get(field, ()))

    def _show_what_applies(self) -> None:
        for field in self._conditions:
            if (applies := self._applies(field)) == field.isHidden():
                self.set_shown(field, applies)

    def read(self) -> R:
        return self.applied_to(self.record)

    def applied_to(self, record: R) -> R:
        """`record` with this form's settings. Raises `Refused` for each field that cannot be read."""
        document = to_plain(record, _KEPT)
        problems: list[Problem] = []
        for box in self._parts:
            _put(document, box.key, {} if box.value() and self._applies(box) else None)
        for field in self._settings:
            try:
                _put(document, field.key, to_plain(field.value(), _KEPT) if self._applies(field) else None)
            except Refused as refusal:
                problems += refusal.problems
        refuse_any(problems)
        return from_plain(document, type(record))


def _put(document: dict[str, Any], path: str, value: object) -> None:
    """Without a value the setting is left out, and so takes its default."""
    *parents, name = path.split(".")
    for parent in parents:
        document = document.get(parent, {})
    if value is None:
        document.pop(name, None)
    else:
        document[name] = value


def problems_under(path: str, problems: Iterable[Problem]) -> list[Problem]:
    """Those of a nested record, with their paths made relative to it."""
    own = (problem for problem in problems if (problem.field or "").startswith(f"{path}."))
    return [replace(problem, field=(problem.field or "").removeprefix(f"{path}.")) for problem in own]


def read_each(path: str, forms: Iterable[Callable[[], T]]) -> tuple[T, ...]:
    """The records of a list, or `Refused` with the problems of them all."""
    records, problems = [], []
    for position, read in enumerate(forms):
        try:
            records.append(read())
        except Refused as refusal:
            problems += [replace(p, field=f"{path}.{position}.{p.field}") for p in refusal.problems]
    refuse_any(problems)
    return tuple(records)
