"""A contract's load curve: a month's daily totals, and one day's half hours."""

from datetime import date
from functools import partial

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.office.door.readings import LoadMonth
from kenshin.terms.plans import HALF_HOURS
from kenshin_desktop.session import Session
from kenshin_desktop.theme import WIDE, Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets.buttons import icon_button
from kenshin_desktop.widgets.chart import Chart, Series
from kenshin_desktop.widgets.inputs import MonthStepper, Picker
from kenshin_desktop.widgets.labels import Label, shown
from kenshin_desktop.widgets.layout import STRETCH, Card, boxed, column, row
from kenshin_desktop.widgets.panels import Banner, EmptyState

_GAPS_NAMED = 5
_CHART_HEIGHT = 130
_TIMES = [f"{slot // 2}:{slot % 2 * 30:02}" for slot in range(HALF_HOURS)]


class LoadCurveView(View):
    watches = frozenset({"half_hours", "contracts"})

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._number: str | None = None
        self._month: Month | None = None
        self._load: LoadMonth | None = None
        self._stepper = MonthStepper(session.month, self._step_month)
        self._summary, self._gaps = Label(tone=Tone.MUTED, wrap=True), Banner()
        self._day = Picker[date](on_pick=lambda _day: self._show_day(), name=_("Day shown"))
        self.daily, self.half_hourly = Chart("kWh", _CHART_HEIGHT), Chart("kWh", _CHART_HEIGHT)
        earlier = icon_button("left", _("Previous day"), lambda: self._step_day(-1))
        later = icon_button("right", _("Next day"), lambda: self._step_day(1))
        header = row(self._stepper, self._summary, gap=WIDE)
        header.setStretch(1, 1)
        self._charts = boxed(
            column(
                header,
                self._gaps,
                Card(self.daily, title=_("Usage by day")),
                Card(self.half_hourly, title=_("Usage by half hour"), actions=(earlier, self._day, later)),
                STRETCH,
            )
        )
        self._empty = EmptyState(
            _("This contract has no half-hourly meter"),
            _("A load curve is drawn for a meter that is billed from half-hourly data."),
        )
        self.add(self._charts, self._empty)
        self._charts.hide()
        self._empty.hide()

    def show_contract(self, number: str, month: Month | None = None) -> None:
        """Without a `month`, the latest that has data."""
        self._number, self._month = number, month
        self.refresh_soon()

    def refresh(self) -> None:
        if self._number:
            fetch = partial(self.office.readings.load_month, self._number, self._month, self.session.today())
            self.load(fetch, self._show_month)

    def _step_month(self, month: Month) -> None:
        self._month = month
        self.refresh_soon()

    def _show_month(self, load: LoadMonth | None) -> None:
        self._load = load
        self._charts.setVisible(load is not None)
        self._empty.setVisible(load is None)
        if load is None:
            return
        self._stepper.set_month(load.month)
        self._summary.setText(_summary(load))
        self._gaps.set(_gap_list(load), Tone.WARNING)
        totals = Series(_("Usage by day"), [day.total for day in load.days])
        self.daily.set_data([str(day.day.day) for day in load.days], totals)
        self._day.set_options((day.day, shown(day.day)) for day in load.days)
        self._show_day()

    def _step_day(self, days: int) -> None:
        if 0 <= (place := self._day.currentIndex() + days) < self._day.count():
            self._day.setCurrentIndex(place)
            self._show_day()

    def _show_day(self) -> None:
        days = self._load.days if self._load else []
        values = days[self._day.currentIndex()].half_hours if days else []
        self.half_hourly.set_data(_TIMES, Series(_("Usage by half hour"), values))


def _summary(load: LoadMonth) -> str:
    if load.peak_kw is None:
        return _("No half hours are imported for this month.")
    figures = {"kwh": shown(load.known_kwh), "kw": shown(load.peak_kw)}
    if load.gaps:
        return _("{kwh} kWh without the missing half hours, at most {kw} kW", **figures)
    return _("{kwh} kWh in all, at most {kw} kW", **figures)


def _gap_list(load: LoadMonth) -> str:
    if not load.gaps or load.peak_kw is None:
        return ""
    named = [f"{gap.start:%m/%d %H:%M}～{gap.end:%m/%d %H:%M}" for gap in load.gaps[:_GAPS_NAMED]]
    return _(
        "Meter {meter} lacks the half hours {gaps}. Import them, or enter agreed usage.",
        meter="、".join(dict.fromkeys(gap.meter for gap in load.gaps)),
        gaps="、".join(named) + ("…" if load.gaps[_GAPS_NAMED:] else ""),
    )
