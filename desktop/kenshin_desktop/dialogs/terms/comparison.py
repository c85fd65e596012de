"""A customer's past year on each plan, and a building's under two versions of the terms."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import number, signed_yen, yen
from kenshin.office.door.terms import (
    Effect,
    PlanComparison,
    PlanCost,
    Revision,
    effect_totals,
    percent_change,
)
from kenshin_desktop.dialogs.reports.letters import ask_price_notices
from kenshin_desktop.session import Session
from kenshin_desktop.theme import WIDE, Tone
from kenshin_desktop.widgets.chart import Chart, Series
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import Dialog, inform
from kenshin_desktop.widgets.inputs import Picker
from kenshin_desktop.widgets.labels import note, shown
from kenshin_desktop.widgets.layout import STRETCH, add, column, row, scrolled
from kenshin_desktop.widgets.panels import EmptyState, StatTile
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import Loader, run_task


def _signed(amount: int | None) -> str:
    return "" if amount is None else signed_yen(amount)


def _tone(difference: int | None) -> Tone:
    return Tone.NORMAL if not difference else Tone.DANGER if difference > 0 else Tone.SUCCESS


def compare_plans(parent: QWidget, session: Session, contract_number: str) -> None:
    office = session.office
    run_task(
        parent,
        _("Plan comparison"),
        lambda _progress: office.terms.compare_plans(contract_number),
        lambda found: _PlansDialog(parent, found).present(),
    )


class _PlansDialog(Dialog):
    def __init__(self, parent: QWidget, found: PlanComparison) -> None:
        super().__init__(parent, _("Plan comparison"), 980, 660)
        actual, bills = found.actual, found.actual.bills
        self._actual = PlanCost(_("{plan} (as contracted)", plan=bills[-1].plan), actual)
        intro = _(
            "{customer}: {count} bills from {first} to {last}, {kwh} kWh in all, at each month's prices. "
            "Fees and other lines of the invoice are left out.",
            customer=found.contract.label,
            count=len(bills),
            first=shown(bills[0].month),
            last=shown(bills[-1].month),
            kwh=number(actual.usage or 0),
        )
        self._chart = Chart("円", 170)
        table = DataTable[PlanCost](
            _("Plan comparison"),
            [
                Column(_("Plan"), lambda r: r.plan),
                Column(
                    _("Contract size"), lambda r: str(r.cost.bills[-1].size or "") if r.cost.bills else ""
                ),
                Column(_("Total"), lambda r: r.cost.total, "yen"),
                Column(
                    _("Difference"),
                    lambda r: r.cost.over(actual),
                    "yen",
                    tone=lambda r: _tone(r.cost.over(actual)),
                    text=lambda r: "" if r is self._actual else _signed(r.cost.over(actual)),
                ),
                Column(_("Why it cannot be compared"), lambda r: r.cost.obstacle, tone=lambda _r: Tone.MUTED),
            ],
            key=lambda r: r.plan,
            bold=lambda r: r is self._actual,
            on_select=self._draw,
        )
        table.set_rows([self._actual, *found.others])
        table.fit_height()
        table.select(found.others[0].plan if found.others else self._actual.plan)
        add(self.body, note(intro), scrolled(column(table, self._chart, STRETCH)))
        self.add_button(_("Close"), self.accept, "primary")

    def _draw(self, chosen: PlanCost | None) -> None:
        def amounts(each: PlanCost) -> list[int]:
            return [bill.amount for bill in each.cost.bills]

        series = [Series(self._actual.plan, amounts(self._actual), "bars")]
        if chosen and chosen is not self._actual and chosen.cost.bills:
            series.append(Series(chosen.plan, amounts(chosen), "line", Tone.WARNING))
        self._chart.set_data([f"{bill.month.number}月" for bill in self._actual.cost.bills], *series)


def show_effect(parent: QWidget, session: Session, revision: Revision, is_saved: bool = False) -> None:
    """Customers are told only of a revision that `is_saved`."""
    if buildings := [(each.code, each.name) for each in session.office.terms.buildings_under(revision)]:
        _EffectDialog(parent, session, buildings, revision, is_saved).present()
    else:
        inform(parent, _("Effect on a building"), _("No building uses these terms yet."))


class _EffectDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        session: Session,
        buildings: list[tuple[str, str]],
        revision: Revision,
        is_saved: bool,
    ) -> None:
        super().__init__(parent, _("Effect on a building"), 1040, 660)
        self._effects = session.office.terms.revision_effects
        self._revision, self._loader = revision, Loader(self)
        self._tiles = [
            StatTile(name) for name in (_("Before the change"), _("After the change"), _("Difference"))
        ]
        self._empty = EmptyState("")
        self._table = DataTable[Effect](
            _("Effect on a building"),
            [
                Column(_("Room"), lambda e: e.contract.room),
                Column(_("Customer"), lambda e: e.contract.name),
                Column(_("Plan"), lambda e: e.contract.services[-1].plan),
                Column(_("Months billed"), lambda e: len(e.before.bills) or None, "number"),
                Column(_("Before the change"), lambda e: e.before.total, "yen"),
                Column(_("After the change"), lambda e: e.after.total, "yen"),
                Column(
                    _("Difference"),
                    lambda e: e.difference,
                    "yen",
                    tone=lambda e: _tone(e.difference),
                    text=lambda e: _signed(e.difference),
                ),
                Column(_("Change (%)"), lambda e: percent_change(e.before.total, e.after.total), "number"),
                Column(_("Why it cannot be compared"), lambda e: e.after.obstacle or e.before.obstacle),
            ],
            key=lambda e: e.contract.number,
            empty=self._empty,
        )
        picker = Picker(buildings, self._load, _("Building"))
        if session.building in dict(buildings):
            picker.set_value(session.building)
        intro = _(
            "The present contracts' usage of the last 12 billing months, priced under the version of {day} "
            "and under the changed one. Nothing is saved.",
            day=revision.before.effective,
        )
        add(self.body, note(intro), row(picker, STRETCH), row(*self._tiles, gap=WIDE), self._table)
        if is_saved:
            self.add_button(
                _("Notices to customers…"), lambda: ask_price_notices(self, session, picker.value(), revision)
            )
        self.add_button(_("Close"), self.accept, "primary")
        self._load(picker.value())

    def _load(self, building: str) -> None:
        self._show([])
        self._empty.set(_("Working it out…"))
        self._loader.load_long(partial(self._effects, building, self._revision), self._show)

    def _show(self, effects: Sequence[Effect]) -> None:
        self._empty.set(_("This building has no invoices to compare yet."))
        self._table.set_rows(effects)
        before, after = effect_totals(effects)
        percent = percent_change(before, after)
        left_out = sum(effect.difference is None for effect in effects)
        remark = _("Contracts left out: {count}", count=left_out) if left_out else ""
        self._tiles[0].set(yen(before) if effects else None, remark)
        self._tiles[1].set(yen(after) if effects else None)
        change = _signed(after - before) if effects else None
        self._tiles[2].set(change, "" if percent is None else f"{percent:+}%", _tone(after - before))
