"""The trial calculation beside the forms."""

from decimal import Decimal

from PySide6.QtWidgets import QLayout

from kenshin.base.i18n import _
from kenshin.base.japanese import number, price, yen
from kenshin.base.money import ZERO, cut_to_yen
from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.metering.usage import WHOLE
from kenshin.rating.bill import Line
from kenshin.rating.lines import lines_total
from kenshin.rating.trial import STANDARD_POWER_FACTOR, USUAL_USAGE, Trial, trial_lines, usual_size
from kenshin.terms.model import Version
from kenshin.terms.plans import BASIC, Plan
from kenshin.terms.rules import AdjustmentKind
from kenshin_desktop.theme import GAP, Tone
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.field import Field
from kenshin_desktop.widgets.forms import Form
from kenshin_desktop.widgets.labels import Label, note, paragraph
from kenshin_desktop.widgets.layout import STRETCH, Card, Rule, add, clear, column, row, scrolled

_WIDTH = 300


def _shape(version: Version, plan: Plan) -> tuple[object, ...]:
    """What decides which figures a trial needs."""
    names = plan.energy_names if plan.bands or plan.agreed_prices else None
    return (
        plan.size_unit,
        names,
        plan.agreed_prices,
        plan.at_cost,
        plan.power_factor,
        plan.minimum_charge is None,
        version.adjustments,
        version.surcharges,
    )


class _Figures(Form):
    """What a trial of one shape of plan asks for. It starts from what was typed for the last one."""

    def __init__(
        self, version: Version, plan: Plan, month: Month, levy: Decimal | None, earlier: "_Figures | None"
    ) -> None:
        super().__init__()
        self._typed = {field.key: field.peek() for field in earlier.fields} if earlier else {}
        bands = [band.name for band in plan.bands] or [WHOLE]
        unit = version.commodity.unit
        usual = Decimal(USUAL_USAGE[version.commodity] // len(bands))
        self._kwh = {
            band: self._figure(f"kwh {band}", band or _("Trial usage"), usual, unit) for band in bands
        }
        self._size = self.add(fields.decimal("size", _("Trial size"), None, plan.size_unit or "").optional())
        self.set_shown(self._size, plan.size_unit is not None)
        names = (BASIC, *plan.energy_names) if plan.agreed_prices else ()
        self._agreed = {
            name: self._figure(f"price {name}", _("{name} price", name=name), ZERO, "円") for name in names
        }
        self._month = self.add(
            fields.month("month", _("Trial month"), self._typed.get("month") or month).or_else(month)
        )
        self._days = self.add(
            fields.integer("days", _("Days if moving in"), self._typed.get("days"), _("days")).optional()
        )
        self._cost = self._figure("cost", _("Cost per {unit}", unit=unit), ZERO, "円", plan.at_cost)
        fuel, has_levy = (
            version.uses(k) and not plan.at_cost for k in (AdjustmentKind.FUEL, AdjustmentKind.LEVY)
        )
        self._fuel = self._figure("fuel", _("Trial fuel unit"), ZERO, "円", fuel)
        self._block = self._figure(
            "block", _("For the minimum charge"), ZERO, "円", fuel and plan.minimum_charge is not None
        )
        self._levy = self._figure("levy", _("Trial levy"), levy or ZERO, "円", has_levy)
        self._surcharges = {
            each.name: self._figure(f"own {each.name} {each.price}", each.name, each.price or ZERO, "円")
            for each in version.surcharges
        }
        self._factor = self.add(
            fields.integer("factor", _("Power factor"), STANDARD_POWER_FACTOR, "%").or_else(
                STANDARD_POWER_FACTOR
            )
        )
        self.set_shown(self._factor, plan.power_factor)

    def _figure(self, key: str, label: str, usual: Decimal, unit: str, shown: bool = True) -> Field[Decimal]:
        field = self.add(fields.decimal(key, label, self._typed.get(key, usual), unit).or_else(ZERO))
        self.set_shown(field, shown)
        return field

    def propose_size(self, plan: Plan) -> None:
        self._size.editor.setProperty("placeholderText", number(usual_size(plan)))

    def trial(self, plan: Plan, tax_percent: Decimal) -> Trial:
        size = self._size.value()
        return Trial(
            month=self._month.value(),
            kwh={band: field.value() for band, field in self._kwh.items()},
            fuel_unit=self._fuel.value(),
            fuel_block=self._block.value(),
            levy=self._levy.value(),
            size=usual_size(plan) if size is None else size,
            days=self._days.value(),
            power_factor=self._factor.value(),
            agreed={name: field.value() for name, field in self._agreed.items()},
            cost=self._cost.value(),
            surcharges={name: field.value() for name, field in self._surcharges.items()},
            tax_percent=tax_percent,
        )


class TrialPane(Card):
    def __init__(self, month: Month, levy: Decimal | None, tax_percent: Decimal) -> None:
        self._total = Label(role="figure")
        super().__init__(title=_("Trial calculation"), actions=(self._total,))
        self.setMinimumWidth(_WIDTH)
        self._month, self._levy, self._tax_percent = month, levy, tax_percent
        self._subject: tuple[Version, Plan] | None = None
        self._figures: _Figures | None = None
        self._shape: tuple[object, ...] = ()
        self._inputs, self._lines = column(), column(gap=GAP)
        remark = note(_("One calendar month, without relief, reductions or fees."))
        add(self.body, scrolled(column(self._lines, Rule(), self._inputs, remark, STRETCH, gap=GAP)))

    def try_plan(self, version: Version, plan: Plan) -> None:
        self._subject = version, plan
        if (shape := _shape(version, plan)) != self._shape:
            self._shape, self._figures = (
                shape,
                _Figures(version, plan, self._month, self._levy, self._figures),
            )
            self._figures.changed.connect(self._work_out)
            clear(self._inputs)
            add(self._inputs, self._figures)
        self._work_out()

    def suspend(self, reason: str) -> None:
        self._subject = None
        self._explain(reason)

    def _explain(self, reason: str) -> None:
        self._total.set("—", Tone.MUTED)
        clear(self._lines)
        add(self._lines, paragraph(reason, Tone.WARNING))

    def _work_out(self) -> None:
        if self._subject is None or self._figures is None:
            return
        version, plan = self._subject
        self._figures.propose_size(plan)
        try:
            lines = trial_lines(version, plan, self._figures.trial(plan, self._tax_percent))
        except Refused as refusal:
            self._explain(str(refusal))
            return
        self._total.set(yen(cut_to_yen(lines_total(lines))), Tone.NORMAL)
        clear(self._lines)
        add(self._lines, *map(_shown_line, lines))


def _shown_line(line: Line) -> QLayout:
    head = row(paragraph(line.label), Label(f"{price(line.amount)}円"))
    head.setStretch(0, 1)
    return column(head, note(line.working), gap=0)
