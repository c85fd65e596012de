"""How the office charges, in its own words."""

from enum import Enum, auto

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.office.door import Office
from kenshin.office.door.set_up import at_cost_terms, flat_terms, regional_terms, without_charges
from kenshin.office.door.terms import SUFFIX
from kenshin.rating.reductions import Reduction, ReductionKind
from kenshin.terms.model import Terms, Version
from kenshin.terms.rules import AdjustmentKind, DueRule, DueRules, TaxInPrices, TaxRules
from kenshin.terms.shipped import areas, plan_source, retail_presets, without_outdated_note
from kenshin_desktop.dialogs.customers.buildings import reduction_kinds
from kenshin_desktop.dialogs.terms.editor.dialog import PLANS, VersionEditor
from kenshin_desktop.dialogs.terms.words import charges_text, rounding_words, source_text, tax_words
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.files import choose_file
from kenshin_desktop.widgets.forms import Form
from kenshin_desktop.widgets.labels import paragraph
from kenshin_desktop.widgets.layout import STRETCH, boxed, row
from kenshin_desktop.widgets.radios import RadiosField
from kenshin_desktop.work import attempt


class Way(Enum):
    KNOWN = auto()
    FLAT = auto()
    REGIONAL = auto()
    AT_COST = auto()
    RETAIL = auto()


def _ways(has_terms: bool) -> list[tuple[Way, str, str]]:
    known = (
        Way.KNOWN,
        _("As something that is already set up"),
        _("The same prices and fees as another building."),
    )
    return [
        *([known] if has_terms else []),
        (Way.FLAT, _("One price for each kWh"), _("Such as 27 yen a kWh for everyone.")),
        (
            Way.REGIONAL,
            _("The regional utility's price table"),
            _("What the utility would charge each room, less a discount if you give one."),
        ),
        (
            Way.AT_COST,
            _("The supplier's bill, shared at cost"),
            _("The bill for the whole building, divided by what each room used."),
        ),
        (
            Way.RETAIL,
            _("Supply terms of our own"),
            _("For a retailer, or any price table with tiers, sizes or time bands."),
        ),
    ]


class WayForm(Form):
    def __init__(self, office: Office, month: Month) -> None:
        super().__init__()
        self._office, self._month = office, month
        own = office.set_up.own_terms()
        self.way = RadiosField("way", "", _ways(bool(own)))
        self.fields.append(self.add_widget(self.way))
        self.way.changed.connect(self.changed)
        self.section(_("The prices"))
        self._known = self.add(fields.choice("known", _("Supply terms"), [(t, t.name) for t in own.values()]))
        at_cost = _(
            "There is no price to enter now. Each month you enter the supplier's bill, "
            "its amount and its kWh, and a kWh costs the one divided by the other."
        )
        self._parts: dict[Way, list[QWidget]] = {
            Way.KNOWN: [self._known],
            Way.FLAT: self._add_flat(),
            Way.REGIONAL: self._add_regional(),
            Way.AT_COST: [self.add_widget(paragraph(at_cost))],
            Way.RETAIL: self._add_retail(),
        }
        self.changed.connect(self._arrange)
        self._take_source()

    def _add_flat(self) -> list[QWidget]:
        add = self.add
        self._price = add(fields.decimal("price", _("Price per {unit}", unit="kWh"), unit="円"))
        self._basic = add(fields.decimal("basic", _("Basic charge a month"), unit="円").optional())
        self._tax = add(fields.choice("tax", _("Consumption tax"), tax_words().items()))
        self._rounding = add(fields.choice("rounding", _("Tax below one yen"), rounding_words().items()))
        self._adjustments = {
            AdjustmentKind.FUEL: add(fields.check("fuel", _("The fuel adjustment is added to it"))),
            AdjustmentKind.LEVY: add(fields.check("levy", _("The renewable energy levy is added to it"))),
        }
        return [self._price, self._basic, self._tax, self._rounding, *self._adjustments.values()]

    def _add_regional(self) -> list[QWidget]:
        utilities = [(None, _("Choose one")), *((area, area.utility) for area in areas())]
        self._area = self.add(fields.choice("area", _("Utility"), utilities))
        self._kind = self.add(fields.choice("reduction", _("Kind of reduction"), reduction_kinds()))
        self._rate = self.add(fields.decimal("reduction_value", _("Rate of reduction"), unit="%"))
        self._amount = self.add(fields.decimal("reduction_value", _("Amount of the discount"), unit="円/kWh"))
        return [self._area, self._kind, self._rate, self._amount]

    def _add_retail(self) -> list[QWidget]:
        self._terms_name = self.add(fields.text("terms_name", _("Name of the terms"), "当社の約款"))
        sources = [(None, _("A blank form")), *((terms, terms.name) for terms in retail_presets())]
        self._source = self.add(fields.choice("source", _("Start from"), sources))
        self._source.changed.connect(self._take_source)
        self._plans = self.add_widget(paragraph(), _("Plan"))
        buttons = (
            Button(_("Enter or change the prices…"), self._edit),
            Button(_("From a terms file…"), self._read_file),
        )
        return [
            self._terms_name,
            self._source,
            self._plans,
            self.add_widget(boxed(row(*buttons, STRETCH)), " "),
        ]

    def _take_source(self) -> None:
        preset = self._source.value()
        due = DueRules(rule=DueRule.DAY_OF_MONTH)  # the kind that the next page asks about
        blank = Terms("", "", (Version(self._month.plus(-12).day(1), due=due),))
        self._set_retail(replace(without_charges(preset), id="") if preset else blank)

    def _set_retail(self, terms: Terms) -> None:
        self._retail = terms
        plans = terms.on(self._month.day(1)).plans
        self._plans.setText("、".join(plan.name for plan in plans) or _("Prices not entered yet"))
        self.show_problems(())
        self._arrange()

    def _edit(self) -> None:
        old, saved = self._retail.on(self._month.day(1)), list[Version]()

        def take() -> None:
            edited = without_outdated_note(old, saved[-1])
            versions = (edited if version is old else version for version in self._retail.versions)
            self._set_retail(replace(self._retail, versions=tuple(versions)))
            self.changed.emit()

        editor = VersionEditor(
            self, self._office, self._month, self._terms_name.peek() or "", old, saved.append
        )
        editor.accepted.connect(take)
        editor.tabs.open(PLANS)
        editor.present()

    def _read_file(self) -> None:
        def take(terms: Terms) -> None:
            self._terms_name.set(terms.name)
            self._set_retail(terms)

        if path := choose_file(self, _("From a terms file…"), (SUFFIX,)):
            attempt(self, lambda: self._office.terms.read_terms(path).terms, take)

    def _arrange(self) -> None:
        unneeded: dict[QWidget, bool] = {
            self._rounding: self._tax.value() is TaxInPrices.INCLUDED,
            self._rate: self._kind.value() in (None, ReductionKind.UNIT_AMOUNT),
            self._amount: self._kind.value() is not ReductionKind.UNIT_AMOUNT,
        }
        for way, parts in self._parts.items():
            for part in parts:
                self.set_shown(part, way is self.way.value() and not unneeded.get(part))
        known = self._known.peek()
        self._known.hint(charges_text(known.versions[-1]) if known else "")
        area = self._area.value()
        version = area.terms.on(self._month.day(1)) if area else None
        source = plan_source(version, version.plans[0]) if version else None
        self._area.hint(source_text(version.plans[0].name, source) if version and source else "")

    @property
    def preset(self) -> Terms | None:
        """The one that the office's own terms start from."""
        return self._source.value() if self.way.value() is Way.RETAIL else None

    def reduction(self) -> Reduction | None:
        kind = self._kind.value() if self.way.value() is Way.REGIONAL else None
        figure = self._amount if kind is ReductionKind.UNIT_AMOUNT else self._rate
        return Reduction(kind, figure.value()) if kind else None

    def terms(self) -> Terms:
        match self.way.value():
            case Way.KNOWN:
                return self._known.value()
            case Way.FLAT:
                return self._flat()
            case Way.REGIONAL:
                if (area := self._area.value()) is None:
                    raise self._area.refusal(_("Choose the utility of the building's area."))
                return regional_terms(area)
            case Way.AT_COST:
                return at_cost_terms()
            case Way.RETAIL:
                if not self._retail.versions[-1].plans:
                    raise Refused(_("There are no prices yet. Press “Enter or change the prices…”."))
                return replace(
                    self._retail,
                    id=self._retail.id or self._terms_name.value(),
                    name=self._terms_name.value(),
                )

    def _flat(self) -> Terms:
        price, basic = self._price.value(), self._basic.value()
        excluded = self._tax.value() is TaxInPrices.EXCLUDED
        tax = TaxRules(self._tax.value(), self._rounding.value()) if excluded else TaxRules()
        return flat_terms(price, basic, tax, tuple(k for k, box in self._adjustments.items() if box.value()))
