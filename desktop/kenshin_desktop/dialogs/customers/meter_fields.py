"""The fields for a meter."""

from datetime import date

from kenshin.base.i18n import _
from kenshin.base.money import ONE
from kenshin.metering.supply import Meter
from kenshin.metering.usage import WHOLE
from kenshin.terms.plans import Plan
from kenshin_desktop.dialogs.customers.figures import FiguresField
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.forms import Form

Registers = tuple[str, ...]
"""Their names; none for a meter that is billed from half-hourly data."""


def registers_text(registers: Registers) -> str:
    if not registers:
        return _("Half-hourly data")
    return _("One index") if registers == (WHOLE,) else _("An index for each time band")


class MeterFields:
    def __init__(self, form: Form, plan: Plan | None, old: Meter | None) -> None:
        self._form = form
        self._offered: list[Registers] = []
        self.number = form.add(fields.identifier("meter", _("Meter number")))
        self._kind = form.add(fields.choice("registers", _("How it is read"), list[tuple[Registers, str]]()))
        self.opening = form.add(FiguresField("opening", _("Opening index")))
        self._multiplier = form.add(fields.decimal("multiplier", _("Multiplier"), ONE))
        digits = fields.integer("digits", _("Digits")).optional()
        self._digits = form.add(
            digits.hint(_("Before the decimal point. Needed when the index passes zero."))
        )
        self._expires = form.add(fields.month("expires", _("Verification expires")).optional())
        self._kind.changed.connect(self._arrange)
        self.suit(plan)
        if old:
            self.set(old)

    def suit(self, plan: Plan | None) -> None:
        """Offer the kinds of meter that `plan` can be billed from, the usual one first."""
        bands = tuple(band.name for band in plan.bands) if plan else ()
        suited: list[Registers] = [(), bands] if bands else [(WHOLE,), ()]
        if suited != self._offered:
            self._offered = suited
            keeps = bool(self.number.peek()) and self._kind.peek() is not None
            self._choose(self._kind.value() if keeps else suited[0])

    def _choose(self, registers: Registers) -> None:
        self._kind.set_options(
            (kind, registers_text(kind)) for kind in dict.fromkeys([*self._offered, registers])
        )
        self._kind.set(registers)

    def set(self, meter: Meter) -> None:
        self.number.set(meter.number)
        self._choose(tuple(meter.opening or ()))
        self.opening.set(meter.opening)
        self._multiplier.set(meter.multiplier)
        self._digits.set(meter.digits)
        self._expires.set(meter.expires)

    def clear(self) -> None:
        self._choose(self._offered[0])
        self._multiplier.set(ONE)
        for field in (self.number, self.opening.hint(""), self._digits, self._expires):
            field.set(None)

    def keep_only_kind(self) -> None:
        """For a successor, which is most often of the same make."""
        for field in (self.number, self.opening, self._expires):
            field.set(None)

    def meter(self, installed: date) -> Meter:
        return Meter(
            self.number.value(),
            installed,
            self.opening.value() if self._kind.value() else None,
            self._multiplier.value(),
            self._digits.value(),
            expires=self._expires.value(),
        )

    def _arrange(self) -> None:
        if registers := self._kind.peek():
            self.opening.ask_for(registers)
        self._form.set_shown(self.opening, bool(registers))
        self._form.set_shown(self._digits, bool(registers))
