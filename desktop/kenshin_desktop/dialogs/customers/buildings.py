"""The form that edits a building."""

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import number
from kenshin.base.periods import LAST_DAY
from kenshin.office.door.buildings import price_names, with_reduction
from kenshin.rating.reductions import PlanValue, Reduction, ReductionKind
from kenshin.records.customers import Building, DatedReduction
from kenshin_desktop.dialogs.customers.aftermath import Aftermath
from kenshin_desktop.dialogs.terms.words import charges_text
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.labels import shown
from kenshin_desktop.widgets.rows import InputRow, RowsField


def edit_building(parent: QWidget, session: Session, code: str) -> None:
    _BuildingDialog(parent, session, session.office.buildings.get(code)).present()


def reading_day_text(day: int | None) -> str:
    if day is None:
        return _("Calendar months")
    return _("The last day of each month") if day == LAST_DAY else _("Day {day} of each month", day=day)


def reading_days() -> list[tuple[int | None, str]]:
    return [(day, reading_day_text(day)) for day in (*range(1, LAST_DAY + 1), None)]


def reduction_kinds() -> list[tuple[ReductionKind | None, str]]:
    return [
        (None, _("No reduction")),
        (ReductionKind.TOTAL_RATE, _("A rate off the total (%)")),
        (ReductionKind.UNIT_RATE, _("A rate off each price (%)")),
        (ReductionKind.UNIT_AMOUNT, _("An amount off each kWh (yen)")),
    ]


def reduction_text(dated: DatedReduction) -> str:
    text = _("No reduction")
    if reduction := dated.reduction:
        unit = "円" if reduction.kind is ReductionKind.UNIT_AMOUNT else "%"
        text = f"{reduction.kind} {number(reduction.value)}{unit}"
    return _("{what}, from the {month} bill", what=text, month=dated.first) if dated.first else text


class _BuildingDialog(FormDialog):
    def __init__(self, parent: QWidget, session: Session, old: Building) -> None:
        super().__init__(parent, _("Edit the building"), width=720)
        self._office, self._old = session.office, old
        self._terms = session.office.terms.available_terms()
        add = self.form.add
        add(fields.identifier("code", _("Building code"), old.code)).setEnabled(False)
        self._name = add(fields.text("name", _("Building name"), old.name))
        self._postal_code = add(
            fields.postal_code("postal_code", _("Postal code"), old.postal_code).or_else("")
        )
        self._address = add(fields.text("address", _("Address"), old.address).or_else(""))
        options = [(terms.id, terms.name) for terms in self._terms.values()]
        self._chosen_terms = add(fields.choice("terms", _("Supply terms"), options, old.terms))
        if old.terms_moves:
            moves = (f"{shown(move.first)}～ {self._terms[move.terms].name}" for move in old.terms_moves)
            self._chosen_terms.hint("\n".join(f"→ {move}" for move in moves)).setEnabled(False)
        self._reading_day = add(fields.choice("reading_day", _("Reading day"), reading_days()))
        self._reading_day.set(old.reading_day)
        self._add_reduction()
        self._chosen_terms.changed.connect(self._take_other_terms)
        aftermath = Aftermath(parent, session)
        self.on_save(self._save, lambda _changed: aftermath.report())

    def _take_other_terms(self) -> None:
        self._by_plan.set(())
        self._chosen_terms.hint(charges_text(self._terms[self._chosen_terms.value()].versions[-1]))

    def _add_reduction(self) -> None:
        history, add = self._old.reductions, self.form.add
        last = history[-1].reduction if history else None
        self.form.section(_("Reduction for the whole building"), " → ".join(map(reduction_text, history)))
        self._kind = add(
            fields.choice("reduction", _("Kind of reduction"), reduction_kinds(), last.kind if last else None)
        )
        self._value = add(
            fields.decimal("reduction_value", _("Rate or amount"), last.value if last else None)
        )
        self._by_plan = add(
            RowsField("by_plan", _("Other values by plan"), self._plan_row, last.by_plan if last else ())
        )
        first = fields.month(
            "first", _("First billing month"), self._office.buildings.first_open_month(self._old)
        )
        self._first = add(first.optional().hint(_("Leave it empty to apply from the beginning.")))
        self._kind.changed.connect(self._arrange)
        self._arrange()

    def _arrange(self) -> None:
        reduces = self._kind.value() is not None
        self.form.set_shown(self._value, reduces)
        self.form.set_shown(self._by_plan, reduces)
        self.form.set_shown(self._first, reduces or bool(self._old.reductions))

    def _plan_row(self, old: PlanValue | None) -> InputRow[PlanValue]:
        terms = self._terms.get(self._chosen_terms.peek() or "")
        names = price_names(terms) if terms else {}
        plan = fields.choice("plan", _("Plan"), [(name, name) for name in names], old.plan if old else None)
        price = fields.choice("price", _("Which price"), [("", "")])

        def offer_prices() -> None:
            price.set_options([("", _("All prices")), *((n, n) for n in names.get(plan.peek() or "", ()))])

        plan.changed.connect(offer_prices)
        offer_prices()
        price.set(old.price if old else "")
        value = fields.decimal("value", _("Rate or amount"), old.value if old else None)
        return InputRow([plan, price, value], lambda: PlanValue(plan.value(), value.value(), price.value()))

    def _save(self) -> bool:
        building = replace(
            self._old,
            name=self._name.value(),
            postal_code=self._postal_code.value(),
            address=self._address.value(),
            terms=self._chosen_terms.value(),
            reading_day=self._reading_day.value(),
        )
        kind = self._kind.value()
        reduction = Reduction(kind, self._value.value(), self._by_plan.value()) if kind else None
        return self._office.buildings.save_building(with_reduction(building, reduction, self._first.peek()))
