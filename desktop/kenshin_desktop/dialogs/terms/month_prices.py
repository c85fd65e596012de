"""The form for one month's fuel adjustment, relief, levy and amounts of the office's own."""

from decimal import Decimal
from enum import Enum, auto
from typing import cast

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import number, price
from kenshin.base.periods import Month
from kenshin.base.problems import Refused, refuse_any
from kenshin.office.door.terms import MonthPrices, Quoted, price_problems, surcharge_key
from kenshin.rating.prices import EnteredPrices, trade_months
from kenshin.terms.rules import AdjustmentKind, Per
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.dialogs import inform
from kenshin_desktop.widgets.field import Field
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.labels import note, shown
from kenshin_desktop.widgets.layout import Card, add
from kenshin_desktop.widgets.panels import Banner, Details


class _Way(Enum):
    UNIT = auto()
    TRADE = auto()


def enter_prices(parent: QWidget, session: Session, terms_id: str, month: Month) -> None:
    stored = session.office.terms.month_prices(terms_id, month)
    if stored.version.has_monthly_prices:
        _PricesDialog(parent, session, stored).present()
    else:
        inform(parent, stored.terms.name, _("These terms have no prices that change by the month."))


class _PricesDialog(FormDialog):
    def __init__(self, parent: QWidget, session: Session, stored: MonthPrices) -> None:
        title = _("Prices for the {month} bill", month=stored.month)
        super().__init__(parent, title, intro=stored.terms.name, width=680)
        self._office, self._stored = session.office, stored
        self._figures: dict[str, Field[Decimal | None]] = {}
        self._has_fuel = stored.version.charges(AdjustmentKind.FUEL)
        self._add_fuel_fields()
        self._add_surcharge_fields()
        self._add_national_fields()
        self._doubts, self._result = Banner(), Details()
        add(self.body, self._doubts)
        if self._has_fuel:
            add(self.body, Card(self._result))
        self.form.changed.connect(self._update)
        self._update()
        self.on_save(
            lambda: self._office.terms.save_prices(self._entered(), trade_for_all=True),
            lambda _changed: session.notify(_("The month's prices are saved.")),
        )

    def _figure(
        self, key: str, label: str, unit: str, usual: Decimal | None = None, required: bool = True
    ) -> Field[Decimal | None]:
        value = getattr(self._stored.entered, key)
        field = fields.decimal(key, label, usual if value is None else value, unit)
        self._figures[key] = self.form.add(
            cast("Field[Decimal | None]", field) if required else field.optional()
        )
        return self._figures[key]

    def _add_fuel_fields(self) -> None:
        stored, form, entered = self._stored, self.form, self._stored.entered
        ways = [(_Way.UNIT, _("Enter the published unit")), (_Way.TRADE, _("Work it out from trade prices"))]
        self._way = form.add(fields.choice("way", _("How to enter"), ways, self._usual_way()))
        form.set_shown(self._way, self._has_fuel and stored.version.fuel is not None)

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
        island = self._figure("island_unit", _("Island adjustment unit"), "円/kWh", required=False)
        island.hint(_("Leave it empty if the unit above holds it, as 燃料費等調整単価 does."))
        self._figure("island_block", _("Island amount for the minimum charge"), "円", required=False)

        first, last = map(shown, trade_months(stored.month))
        remark = _(
            "Enter the averages of the trade statistics for {first} to {last}.", first=first, last=last
        )
        remark += "\n" + _("Enter them once a month: they serve all terms that have a formula.")
        self._trade_note = form.add_widget(note(remark))
        crude, lng, coal = stored.shared_trade or (None, None, None)
        self._figure("crude", _("Crude oil price"), "円/kl", crude)
        self._figure("lng", _("LNG price"), "円/t", lng)
        self._figure("coal", _("Coal price"), "円/t", coal)

    def _add_surcharge_fields(self) -> None:
        stored = self._stored
        self._surcharges: dict[str, Field[Decimal | None]] = {}
        if stored.version.surcharges:
            self.form.section(
                _("The office's own amounts"), _("With tax. Put - or ▲ before a negative figure.")
            )
        for surcharge in stored.version.surcharges:
            name, unit = surcharge.name, "kW" if surcharge.per is Per.KW else stored.version.commodity.unit
            field = fields.decimal(
                surcharge_key(name), name, stored.prices.surcharges.get(name), f"円/{unit}"
            )
            if surcharge.price is not None:
                usual = f"{price(surcharge.price)}円/{unit}"
                field.optional().hint(_("If empty: {unit}", unit=usual))
            self._surcharges[name] = self.form.add(cast("Field[Decimal | None]", field))

    def _usual_way(self) -> _Way:
        """As this month was entered, or else the month before."""
        entered = self._stored.entered
        if self._stored.version.fuel is None or entered.fuel_unit is not None:
            return _Way.UNIT
        before = self._office.terms.month_prices(entered.terms, entered.month.plus(-1)).entered
        by_trade = entered.trade or self._stored.shared_trade or (before.fuel_unit is None and before.trade)
        return _Way.TRADE if by_trade else _Way.UNIT

    def _add_national_fields(self) -> None:
        stored = self._stored
        if any(map(stored.version.charges, (AdjustmentKind.RELIEF, AdjustmentKind.LEVY))):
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
        fuel = dict.fromkeys(("crude", "lng", "coal"), not by_unit) | {
            "fuel_unit": by_unit,
            "fuel_block": by_unit and has_block,
            "island_unit": island,
            "island_block": island and has_block,
        }
        national = {
            kind.value: stored.version.charges(kind) for kind in (AdjustmentKind.RELIEF, AdjustmentKind.LEVY)
        }
        return {key: wanted and self._has_fuel for key, wanted in fuel.items()} | national

    def _relief_in_question(self) -> Decimal:
        by_unit = self._has_fuel and self._way.value() is _Way.UNIT
        return self._stored.published_relief(self._figures["relief"].peek()) if by_unit else Decimal(0)

    def _entered(self) -> EnteredPrices:
        stored = self._stored
        values = {key: self._figures[key].value() for key, wanted in self._asked().items() if wanted}
        # Those of a version before or after this month's stay as they are.
        own = stored.prices.surcharges | {name: field.value() for name, field in self._surcharges.items()}
        given = {name: unit for name, unit in own.items() if unit is not None}
        typed = replace(EnteredPrices(stored.terms.id, stored.month, surcharges=given or None), **values)
        if not self._relief_in_question():
            return typed
        quoted = self._quoted.value()
        if quoted is None:
            raise self._quoted.refusal(_("Choose one, so that relief is not taken off twice."))
        return stored.before_relief(typed, quoted)

    def _update(self) -> None:
        for key, wanted in self._asked().items():
            self.form.set_shown(self._figures[key], wanted)
        self.form.set_shown(self._trade_note, self._has_fuel and self._way.value() is _Way.TRADE)
        relief = self._relief_in_question()
        self.form.set_shown(self._quoted, bool(relief))
        about = _("This month has government relief of {unit}.", unit=_per_kwh(relief))
        if not self._stored.prices.relief:
            about += _(" Your office is set not to give it, so the figure before relief is billed.")
        self._quoted.hint(about)
        try:
            entered = self._entered()
            refuse_any(price_problems(entered, self._stored.terms))
        except Refused:
            self._result.set(_outcome(None))
            self._doubts.set("")
        else:
            self._result.set(_outcome(self._office.terms.priced_with(entered)))
            doubts = self._office.terms.price_doubts(entered)
            self._doubts.set("\n".join(doubt.message for doubt in doubts), Tone.WARNING)

    def present(self) -> None:
        super().present()
        if self._has_fuel:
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
