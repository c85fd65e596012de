"""The tab that shows what vacant rooms used, and bills it to an owner."""

from functools import partial

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.office.door.shared_meters import Vacancy
from kenshin_desktop.dialogs.reports.period import PeriodPicker
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.views import BuildingView
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.labels import note, shown
from kenshin_desktop.widgets.layout import add
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table import DataTable


def _state(vacancy: Vacancy) -> tuple[str, Tone]:
    if vacancy.outdated:
        return _("The usage has changed"), Tone.WARNING
    return (_("Billed to the owner"), Tone.SUCCESS) if vacancy.charged else (_("Left as vacancy"), Tone.MUTED)


class VacanciesView(BuildingView):
    watches = frozenset({"contracts", "readings", "extras", "master_bills", "buildings"})

    def __init__(self, session: Session, period: PeriodPicker) -> None:
        super().__init__(session)
        self._period = period
        self._charge = Button(_("Bill the owner…"), lambda: self._ask_charge(self._table.current))
        self._charge.setEnabled(False)
        self._table = DataTable[Vacancy](
            _("Vacant rooms' usage"),
            [
                Column(_("Room"), lambda v: v.arrival.room + v.arrival.tag),
                Column(_("Vacant since"), lambda v: v.left_on, "date"),
                Column(_("Next move-in"), lambda v: v.arrival.start, "date"),
                Column(_("Usage"), lambda v: v.kwh, "number", text=_usage_text),
                Column(_("At cost"), lambda v: v.cost, "yen"),
                Column(_("Billed to the owner"), lambda v: v.billed if v.charged else None, "yen"),
                Column(_("State"), lambda v: _state(v)[0], "badge", tone=lambda v: _state(v)[1]),
            ],
            key=lambda v: v.arrival.number,
            empty=EmptyState(
                _("No vacancy ended in these months"), _("One is listed when the next resident moves in.")
            ),
            on_select=lambda v: self._charge.setEnabled(v is not None and (v.outdated or not v.charged)),
            on_open=self._ask_charge,
        )
        remark = note(
            _("Neither resident pays for this. Unless the owner does, it is in the master meter's rest.")
        )
        add(self.content, self.tool_bar([], [self._charge]), self._table, remark)

    def load_building(self) -> None:
        period = self._period.period
        # A move-in after this month's reading belongs to the next billing month.
        is_current = period.last == Month.of(self.session.today())
        last = period.last.plus(1) if is_current else period.last
        self.load(
            partial(self.office.shared_meters.vacancies, self.building, period.first, last),
            self._table.set_rows,
        )

    def _ask_charge(self, vacancy: Vacancy | None) -> None:
        if vacancy is None or (vacancy.charged and not vacancy.outdated):
            return
        intro = _("It goes on the next invoice of the contract that you choose.")
        dialog = FormDialog(self, _("Bill a vacancy to the owner"), _("Add the line"), intro)
        owners = [
            (each.number, f"{each.label}（{self.office.ledger.place_of(each)}）")
            for each in self.office.shared_meters.possible_owners(vacancy)
        ]
        owner = dialog.form.add(fields.choice("owner", _("Association or owner"), owners))
        areas = self.office.shared_meters.common_areas_in(self.building, vacancy.month)
        owner.set(areas.association if areas else None)
        amount = dialog.form.add(fields.yen("amount", _("Amount with tax"), vacancy.cost))
        amount.hint(_("Where the master meter's bill is entered, its cost is proposed."))
        if vacancy.charged:
            owner.set(vacancy.charged[0].contract)
            owner.setEnabled(False)
            amount.hint(_("The whole amount. {billed:,} yen is billed already.", billed=vacancy.billed))
        dialog.on_save(
            lambda: self.office.shared_meters.charge_vacancy(vacancy, owner.value(), amount.value()),
            lambda _none: self.session.notify(_("Saved.")),
        )
        dialog.present()


def _usage_text(vacancy: Vacancy) -> str:
    return "" if vacancy.kwh is None else f"{shown(vacancy.kwh)} {vacancy.arrival.commodity.unit}"
