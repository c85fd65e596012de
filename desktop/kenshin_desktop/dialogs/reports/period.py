"""Choosing the months that a report covers."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.office.door.reports import Scope, calendar_year_of, checked_scope, fiscal_year_of, year_until
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.inputs import Picker
from kenshin_desktop.widgets.labels import shown


def ask_period(parent: QWidget, old: Scope, on_chosen: Callable[[Scope], object]) -> None:
    dialog = FormDialog(parent, _("Choose the months"), _("Show these months"), width=420)
    first = dialog.form.add(fields.month("first", _("From the month"), old.first))
    last = dialog.form.add(fields.month("last", _("Until the month"), old.last))
    dialog.on_save(lambda: checked_scope(first.value(), last.value()), on_chosen)
    dialog.present()


def _spell(period: Scope) -> str:
    return "～".join(map(shown, dict.fromkeys([period.first, period.last])))


def _usual_periods(now: Month) -> dict[Scope, str]:
    before, year_ago = now.plus(-1), now.plus(-12)
    periods = {year_until(now): _("Last 12 months ({months})", months=_spell(year_until(now)))}
    periods[Scope(now, now)] = _("This month ({month})", month=now)
    periods[Scope(before, before)] = _("Last month ({month})", month=before)
    for year in fiscal_year_of(now), fiscal_year_of(year_ago):
        periods.setdefault(year, _("Fiscal {year} (April to March)", year=year.first.year))
    for year in calendar_year_of(now), calendar_year_of(year_ago):
        periods.setdefault(year, _("Year {year} (January to December)", year=year.first.year))
    return periods


class PeriodPicker(Picker[Scope | None]):
    """Offers the usual periods, and any other through a dialog."""

    def __init__(self, now: Month, on_change: Callable[[], object]) -> None:
        super().__init__(on_pick=self._pick, name=_("Months covered"))
        self._usual, self._on_change = _usual_periods(now), on_change
        self.period = year_until(now)
        self._fill()

    def _fill(self) -> None:
        periods = self._usual | {self.period: self._usual.get(self.period, _spell(self.period))}
        self.set_options([*periods.items(), (None, _("Other months…"))])
        self.set_value(self.period)

    def _pick(self, period: Scope | None) -> None:
        self.period = period or self.period
        self._fill()
        if period:
            self._on_change()
        else:
            ask_period(self, self.period, self._pick)
