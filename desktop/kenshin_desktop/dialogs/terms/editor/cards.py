"""A list of records that each need a form of their own, such as time bands."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from msgspec import Struct

from kenshin_desktop.dialogs.terms.editor.record_form import RecordForm, read_each
from kenshin_desktop.theme import GAP
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.field import Field
from kenshin_desktop.widgets.layout import STRETCH, Card, add, boxed, clear, column, row

R = TypeVar("R", bound=Struct)


class CardsField(Field[tuple[R, ...]]):
    """`verbs` name the buttons that add and remove a card."""

    def __init__(
        self,
        key: str,
        label: str,
        records: tuple[R, ...],
        make_form: Callable[[R], RecordForm[R]],
        blank: R,
        verbs: tuple[str, str],
    ) -> None:
        self._cards = column(gap=GAP)
        adder = Button(verbs[0], self._add_blank, "link")
        super().__init__(key, label, boxed(column(self._cards, adder, gap=0)))
        self._make_form, self._blank, self._removal = make_form, blank, verbs[1]
        self._forms: list[RecordForm[R]] = []
        self.or_else(())
        self.set(records)

    def set(self, value: tuple[R, ...] | None) -> None:
        clear(self._cards)
        self._forms = []
        for record in value or ():
            self._add(record)

    def _add_blank(self) -> None:
        self._add(self._blank)
        self._forms[-1].fields[0].setFocus()
        self.changed.emit()

    def _add(self, record: R) -> None:
        def remove() -> None:
            self._forms.remove(form)
            card.hide()
            card.deleteLater()
            self.changed.emit()

        form = self._make_form(record)
        card = Card(form, row(STRETCH, Button(self._removal, remove, "link")))
        form.changed.connect(self.changed)
        self._forms.append(form)
        add(self._cards, card)

    def _read(self) -> tuple[R, ...]:
        return read_each(self.key, (form.read for form in self._forms))

    def show_problem(self, message: str, path: Sequence[str] = ()) -> None:
        owners = [f for f in self._forms[int(path[0])].fields if f.key == path[1]] if path[1:] else []
        if owners and not owners[0].isHidden():
            owners[0].show_problem(message, path[2:])
        else:
            super().show_problem(message)

    def clear_problem(self) -> None:
        super().clear_problem()
        for form in self._forms:
            form.show_problems((), focus=False)
