"""The fields for a plan, its size and its agreed prices."""

from datetime import date

from kenshin.base.i18n import _
from kenshin.base.quantities import Size, SizeUnit
from kenshin.formats.tables import cells
from kenshin.metering.supply import Service
from kenshin.terms.eligibility import Wiring, offered_sizes, size_from_breaker
from kenshin.terms.model import Version
from kenshin.terms.plans import BASIC, Plan, Sizing, summer_name
from kenshin_desktop.dialogs.customers.figures import FiguresField
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.forms import Form, FormDialog


def interval_options() -> list[tuple[int, str]]:
    return [(1, _("Every month")), (2, _("Every second month"))]


class ServiceFields:
    """Shows only what the chosen plan asks for."""

    def __init__(self, form: Form, version: Version, old: Service | None) -> None:
        self._form, self._version = form, version
        self.plan_name = form.add(fields.choice("plan", _("Plan"), list[tuple[str, str]]()))
        self._listed = form.add(fields.choice("size", _("Contract size"), list[tuple[Size, str]]()))
        typed = fields.ParsedField("size", _("Contract size"), None, self._parse_size, width=140)
        typed.line.insertWidget(1, Button(_("From the breaker…"), self._ask_breaker, "link"))
        self._typed = form.add(typed.optional())
        self._prices = form.add(FiguresField("prices", _("Agreed prices"), "円"))
        self._prices.hint(_("With tax. The basic charge is per kW; a summer price may be left empty."))
        self.plan_name.changed.connect(self._arrange)
        self._list_plans()
        if old:
            self.set(old)

    def set(self, service: Service) -> None:
        self.plan_name.set(service.plan)
        self._listed.set(service.size)
        self._typed.set(service.size)
        self._prices.set(service.prices)

    @property
    def plan(self) -> Plan | None:
        return self._version.plan(self.plan_name.peek() or "")

    def offer(self, version: Version) -> None:
        if version != self._version:
            self._version = version
            self._list_plans()

    def _list_plans(self) -> None:
        self.plan_name.set_options((plan.name, plan.name) for plan in self._version.plans)

    def service(self, start: date) -> Service:
        name, plan = self.plan_name.value(), self.plan
        assert plan, "only the version's plans are on offer"
        size = None
        if _has_agreed_size(plan):
            size = self._listed.value() if plan.basic_by_size else self._typed.value()
        prices = self._prices.value() if plan.agreed_prices else {}
        return Service(start, name, size, prices)

    def _parse_size(self, typed: str) -> Size:
        """A bare number is in the plan's unit."""
        unit = self.plan.size_unit if self.plan and typed[-1].isdigit() else None
        return cells.parse_size(f"{typed}{unit or ''}")

    def _arrange(self) -> None:
        plan = self.plan or Plan("")
        sized, unit = _has_agreed_size(plan), plan.size_unit
        if unit and plan.basic_by_size:
            chosen = self._listed.peek()
            sizes = [Size(listed.size, unit) for listed in plan.basic_by_size]
            self._listed.set_options((size, str(size)) for size in sizes)
            # The smallest size would be a wrong bill that nobody had asked for.
            self._listed.set(chosen)
        by_demand = (
            _("Leave it empty where maximum demand sets it.") if plan.sizing is not Sizing.AGREED else ""
        )
        self._typed.hint(f"{offered_sizes(plan)} {by_demand}".strip())
        if plan.agreed_prices:
            summer = [summer_name(name) for name in plan.energy_names]
            self._prices.ask_for([BASIC, *plan.energy_names, *summer], summer)
        self._listed.hint(_("The meter's bore.") if unit is SizeUnit.BORE else "")
        self._form.set_shown(self._listed, sized and bool(plan.basic_by_size))
        self._form.set_shown(self._typed, sized and not plan.basic_by_size)
        self._form.set_shown(self._prices, plan.agreed_prices)

    def _ask_breaker(self) -> None:
        unit = self.plan.size_unit if self.plan else None
        assert unit, "the button shows only for a plan with a size"
        dialog = FormDialog(self._form, _("Size from the main breaker"), _("Use this size"))
        amperes = dialog.form.add(fields.decimal("amperes", _("Rated current"), unit="A"))
        options = [(each, each.value) for each in Wiring]
        wiring = dialog.form.add(fields.choice("wiring", _("Wiring"), options, Wiring.SINGLE_THREE_WIRE))

        def size() -> Size:
            return size_from_breaker(amperes.value(), wiring.value(), unit, self._version)

        dialog.form.changed.connect(lambda: wiring.hint(f"→ {size()}" if amperes.peek() else ""))
        dialog.on_save(size, self._typed.set)
        dialog.present()


def _has_agreed_size(plan: Plan) -> bool:
    return plan.size_unit is not None and plan.sizing is not Sizing.DEMAND
