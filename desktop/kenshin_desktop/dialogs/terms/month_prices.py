"""The form for one month's fuel adjustment, relief and levy."""

from decimal import Decimal
from enum import Enum, auto
from typing import cast

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import number, price
from kenshin.base.periods import Month
from kenshin.base.problems import Refused, refuse_any
from kenshin.office.door.terms import MonthPrices, Quoted, price_problems
from kenshin.rating.prices import EnteredPrices, trade_months
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.field import Field
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.labels import note, shown
from kenshin_desktop.widgets.layout import Card, add
from kenshin_desktop.widgets.panels import Details


class _Way(Enum):
    UNIT = auto()
    TRADE = auto()


def enter_prices(parent: QWidget, session: Session, terms_id: str, month: Month) -> None:
    _PricesDialog(parent, session, session.office.terms.month_prices(terms_id, month)).present()


class _PricesDialog(FormDialog):
    def __init__(self, parent: QWidget, session: Session, stored: MonthPrices) -> None:
        title = _("Prices for the {month} bill", month=stored.month)
        super().__init__(parent, title, intro=stored.terms.name, width=680)
        self._office, self._stored = session.office, stored
        self._figures: dict[str, Field[Decimal | None]] = {}
        self._add_fuel_fields()
        self._add_national_fields()
        self._result = Details()
        add(self.body, Card(self._result))
        self.form.changed.connect(self._update)
        self._update()
        self.on_save(
            lambda: self._office.terms.save_prices(self._entered()),
            lambda _changed: session.notify(_("The month's prices are saved.")),
        )

    def _figure(
        self, key: str, label: str, unit: str, source: EnteredPrices | None = None, required: bool = True
    ) -> Field[Decimal | None]:
        field = fields.decimal(key, label, getattr(source or self._stored.entered, key), unit)
        self._figures[key] = self.form.add(
            cast("Field[Decimal | None]", field) if required else field.optional()
        )
        return self._figures[key]

    def _add_fuel_fields(self) -> None:
        stored, form, entered = self._stored, self.form, self._stored.entered
        borrowed = (
            None
            if entered.crude is not None
            else self._office.terms.known_trade_prices(entered.terms, stored.month)
        )
        ways = [(_Way.UNIT, _("Enter the published unit")), (_Way.TRADE, _("Work it out from trade prices"))]
        self._way = form.add(fields.choice("way", _("How to enter"), ways, self._usual_way(borrowed)))
        form.set_shown(self._way, stored.version.fuel is not None)

        self._figure("fuel_unit", _("Fuel adjustment unit"), "円/kWh").hint(
            _("Put - or ▲ before a negative figure.")
        )
        block = self._figure(
            "fuel_block", _("Amount for the minimum charge"), "円", None, stored.always_needs_block
        )
        block.hint(_("Per contract, for the first {kwh} kWh.", kwh=number(stored.block_kwh or 0)))
        kinds = [
            (None, _("Choose which it is")),
            (Quoted.AFTER_RELIEF, _("After relief (as on most utilities' notices)")),
            (Quoted.BEFORE_RELIEF, _("Before relief")),
        ]
        known = None if entered.fuel_unit is None else Quoted.BEFORE_RELIEF
        self._quoted = form.add(fields.choice("quoted", _("The figure is"), kinds, known))
        self._figure("island_unit", _("Island adjustment unit"), "円/kWh")
        self._figure(
            "island_block", _("Island amount for the minimum charge"), "円", None, stored.always_needs_block
        )

        first, last = map(shown, trade_months(stored.month))
        remark = _(
            "Enter the averages of the trade statistics for {first} to {last}.", first=first, last=last
        )
        if borrowed:
            remark += "\n" + _("These are the prices already entered for other terms this month.")
        self._trade_note = form.add_widget(note(remark))
        self._figure("crude", _("Crude oil price"), "円/kl", borrowed)
        self._figure("lng", _("LNG price"), "円/t", borrowed)
        self._figure("coal", _("Coal price"), "円/t", borrowed)

    def _usual_way(self, borrowed: EnteredPrices | None) -> _Way:
        """As this month was entered, or else the month before."""
        entered = self._stored.entered
        if self._stored.version.fuel is None or entered.fuel_unit is not None:
            return _Way.UNIT
        before = self._office.terms.month_prices(entered.terms, entered.month.plus(-1)).entered
        by_trade = entered.crude is not None or (
            before.fuel_unit is None and (borrowed or before.crude is not None)
        )
        return _Way.TRADE if by_trade else _Way.UNIT

    def _add_national_fields(self) -> None:
        stored = self._stored
        self.form.section(_("Relief and levy"), _("Leave these empty to use the national tables."))
        usual = self._office.terms.priced_with(EnteredPrices(stored.terms.id, stored.month)).prices
        relief = self._figure("relief", _("Relief unit"), "円/kWh", required=False)
        relief.hint(_("If empty: {unit}", unit=_per_kwh(usual.relief) if usual.relief else _("no relief")))
        levy = self._figure("levy", _("Levy unit"), "円/kWh", required=usual.levy is None)
        if usual.levy is None:
            levy.hint(_("The table has no levy for this month. Enter it here, or add the year to the table."))
        else:
            levy.hint(_("If empty: {unit}", unit=_per_kwh(usual.levy)))

    def _asked(self) -> dict[str, bool]:
        stored, by_unit = self._stored, self._way.value() is _Way.UNIT
        has_block = stored.block_kwh is not None
        island = stored.has_island and (by_unit or stored.version.island is None)
        return dict.fromkeys(("crude", "lng", "coal"), not by_unit) | {
            "fuel_unit": by_unit,
            "fuel_block": by_unit and has_block,
            "island_unit": island,
            "island_block": island and has_block,
            "relief": True,
            "levy": True,
        }

    def _relief_in_question(self) -> Decimal:
        by_unit = self._way.value() is _Way.UNIT
        return self._stored.published_relief(self._figures["relief"].peek()) if by_unit else Decimal(0)

    def _entered(self) -> EnteredPrices:
        stored = self._stored
        values = {key: self._figures[key].value() for key, wanted in self._asked().items() if wanted}
        typed = EnteredPrices(stored.terms.id, stored.month, **values)
        if not self._relief_in_question():
            return typed
        quoted = self._quoted.value()
        if quoted is None:
            raise self._quoted.refusal(_("Choose one, so that relief is not taken off twice."))
        return stored.before_relief(typed, quoted)

    def _update(self) -> None:
        for key, wanted in self._asked().items():
            self.form.set_shown(self._figures[key], wanted)
        self.form.set_shown(self._trade_note, self._way.value() is _Way.TRADE)
        relief = self._relief_in_question()
        self.form.set_shown(self._quoted, bool(relief))
        self._quoted.hint(_("This month has government relief of {unit}.", unit=_per_kwh(relief)))
        try:
            entered = self._entered()
            refuse_any(price_problems(entered, self._stored.terms))
        except Refused:
            self._result.set(_outcome(None))
        else:
            self._result.set(_outcome(self._office.terms.priced_with(entered)))

    def present(self) -> None:
        super().present()
        self._figures["fuel_unit" if self._way.value() is _Way.UNIT else "crude"].setFocus()


def _per_kwh(unit: Decimal | None) -> str:
    return "" if unit is None else f"{price(unit)}円/kWh"


def _outcome(month: MonthPrices | None) -> list[tuple[str, str]]:
    """What the bills will print."""
    names = _("Fuel adjustment before relief"), _("Government relief"), _("Net, after relief")
    if month is None or (fuel := month.prices.fuel) is None:
        return [(name, "") for name in names]
    before, net = _per_kwh(fuel.unit), _per_kwh(month.net_unit)
    if fuel.block is not None and month.net_block is not None:
        before += _(" (minimum charge: {amount} yen)", amount=price(fuel.block))
        net += _(" (minimum charge: {amount} yen)", amount=price(month.net_block))
    relief = _per_kwh(-month.prices.relief) if month.prices.relief else _("no relief")
    pairs = list(zip(names, (f"{before}\n{fuel.working}".strip(), relief, net), strict=True))
    if island := month.prices.island:
        pairs.append((_("Island adjustment unit"), _per_kwh(island.unit)))
    return pairs
