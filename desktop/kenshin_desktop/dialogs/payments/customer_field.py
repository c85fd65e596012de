"""A field that finds one customer among thousands, by number, name, kana or room."""

from functools import cached_property

from PySide6.QtCore import QStringListModel
from PySide6.QtWidgets import QCompleter

from kenshin.base.i18n import _
from kenshin.formats.tables.cells import BadValue
from kenshin.office.door import Office
from kenshin.records.customers import Contract
from kenshin_desktop.widgets.fields import ParsedField
from kenshin_desktop.widgets.search import fold, matching

_MOST_OFFERED = 12


class CustomerField(ParsedField[Contract]):
    def __init__(self, office: Office, value: Contract | None = None) -> None:
        self._office = office
        example = _("Number, name, kana or room")
        super().__init__("customer", _("Customer"), value, self._find, self._describe, example=example)
        self._offers = QStringListModel(self)
        completer = QCompleter(self._offers, self)
        completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.edit.setCompleter(completer)
        self.edit.textEdited.connect(self._offer)

    def _describe(self, customer: Contract) -> str:
        return f"{customer.label}（{self._office.ledger.place_of(customer)}）"

    def _matches(self, typed: str) -> list[Contract]:
        contracts = self._office.contracts.all()
        for number in (typed, typed.partition(" ")[0]):
            if number in contracts and typed in (number, self._describe(contracts[number])):
                return [contracts[number]]
        listed, texts = self._index
        found = matching(typed, texts, range(len(texts)))
        by_number = [index for index in found if texts[index].startswith(f"{fold(typed)} ")]
        return [listed[index] for index in by_number or found]

    @cached_property
    def _index(self) -> tuple[list[Contract], list[str]]:
        contracts, buildings = list(self._office.contracts.all().values()), self._office.buildings.all()
        return contracts, [fold(f"{c.label} {c.kana} {c.place(buildings[c.building])}") for c in contracts]

    def _find(self, typed: str) -> Contract:
        match self._matches(typed):
            case [customer]:
                return customer
            case []:
                raise BadValue(_("No customer matches. Type a number, name, kana or room."))
            case several:
                raise BadValue(_("{count} customers match. Type more, or pick one.", count=len(several)))

    def _offer(self, typed: str) -> None:
        found = self._matches(typed.strip())
        self._offers.setStringList(
            [self._describe(c) for c in found[:_MOST_OFFERED]] if len(found) > 1 else []
        )
