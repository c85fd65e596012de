"""The form that moves a building to other terms from a month on."""

from functools import partial

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.quantities import Size
from kenshin.office.door.buildings import Move, successor
from kenshin.records.customers import Building
from kenshin.terms.eligibility import offered_sizes
from kenshin.terms.model import Version
from kenshin_desktop.dialogs.customers.aftermath import Aftermath
from kenshin_desktop.dialogs.terms.words import charges_text
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.field import Field
from kenshin_desktop.widgets.fields import ChoiceField
from kenshin_desktop.widgets.forms import Form, FormDialog
from kenshin_desktop.widgets.labels import note
from kenshin_desktop.widgets.layout import add, boxed, clear, column, row
from kenshin_desktop.work import attempt


def move_to_terms(parent: QWidget, session: Session, code: str) -> None:
    _MoveDialog(parent, session, session.office.buildings.get(code)).present()


class _MoveDialog(FormDialog):
    def __init__(self, parent: QWidget, session: Session, building: Building) -> None:
        intro = _("Earlier months keep their terms and prices. Indexes and balances carry on.")
        super().__init__(parent, _("Move to other terms") + f"　{building.name}", _("Move"), intro, width=720)
        self._office, self._building, self._aftermath = session.office, building, Aftermath(parent, session)
        self._terms, form = session.office.terms.available_terms(), self.form
        self._open = self._office.buildings.first_unbilled_month(building.code)
        self._add_latest_move()
        self._first = form.add(fields.month("first", _("First billing month"), self._open))
        self._old = form.add(fields.choice("old", _("Terms until then"), list[tuple[str, str]]()))
        self._new = form.add(fields.choice("terms", _("New terms"), list[tuple[str, str]]()))
        form.section(
            _("The plan that each contract takes"), _("A contract keeps its size where the plan has one.")
        )
        self._plan_box = column()
        form.add_widget(boxed(self._plan_box))
        self._plans: dict[str, ChoiceField[str]] = {}
        self._sizes: dict[str, Field[Size | None]] = {}
        self._plan_form = Form()
        self._new.changed.connect(self._name_charges)
        self._first.changed.connect(self._offer_old)
        self._old.changed.connect(self._offer_new)
        self._new.changed.connect(self._offer_plans)
        self._offer_old()
        self.on_save(self._save, lambda _none: self._aftermath.report())

    def _add_latest_move(self) -> None:
        code = self._building.code
        if move := self._office.buildings.latest_move(code):
            text = _("From the {month} bill: {terms}", month=move.first, terms=self._terms[move.terms].name)
            undo = partial(self._office.buildings.take_back_move, code)
            button = Button(_("Take back this move"), lambda: attempt(self, undo, self._taken_back), "link")
            line = row(note(text), button)
            line.setStretch(0, 1)
            self.form.add_widget(boxed(line))

    def _taken_back(self, _none: None) -> None:
        self.accept()
        self._aftermath.report()

    def _name_charges(self) -> None:
        terms = self._terms.get(self._new.peek() or "")
        self._new.hint(charges_text(terms.versions[-1]) if terms else "")

    def _offer_old(self) -> None:
        month = self._first.peek() or self._open
        late = _("Invoices of that month are issued. They will be listed for correction.")
        self._first.hint(late if month < self._open else "")
        in_use = self._office.buildings.terms_by_building(month)[self._building.code]
        self._old.set_options((id_, self._terms[id_].name) for id_ in in_use)

    def _offer_new(self) -> None:
        if old := self._terms.get(self._old.peek() or ""):
            chosen = self._new.peek()
            alike = [t for t in self._terms.values() if t.commodity is old.commodity and t is not old]
            self._new.set_options((terms.id, terms.name) for terms in alike)
            self._new.set(chosen)  # or the first in the list would be a move that nobody chose

    def _offer_plans(self) -> None:
        clear(self._plan_box)
        self._plans, self._sizes, self._plan_form = {}, {}, Form()
        add(self._plan_box, self._plan_form)
        old, new, month = self._old.peek(), self._new.peek(), self._first.peek()
        if old and new and month:
            version = self._terms[new].on(self._building.schedule.period(month).last_day)
            for plan, count in self._office.buildings.plans_to_carry(self._building.code, old, month).items():
                self._ask_about(plan, count, version)

    def _ask_about(self, old: str, count: int, version: Version) -> None:
        form, label = self._plan_form, _("{plan} ({count} contracts)", plan=old, count=count)
        plan = form.add(fields.choice("plans", label, [(each.name, each.name) for each in version.plans]))
        size = form.add(fields.size("sizes", _("Size where theirs does not fit")).optional())

        def arrange() -> None:
            chosen = version.plan(plan.peek() or "")
            form.set_shown(size, bool(chosen and chosen.size_unit))
            size.hint(offered_sizes(chosen) if chosen else "")

        plan.set(successor(version, old))
        plan.changed.connect(arrange)
        arrange()
        self._plans[old], self._sizes[old] = plan, size

    def _save(self) -> None:
        move = Move(
            building=self._building.code,
            old=self._old.value(),
            new=self._new.value(),
            first=self._first.value(),
            plans={plan: field.value() for plan, field in self._plans.items()},
            sizes={plan: size for plan, field in self._sizes.items() if (size := field.value())},
        )
        self._office.buildings.move_to_terms(move)
