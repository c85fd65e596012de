"""The tabs that show a list just as it goes to Excel and to paper."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import partial
from operator import itemgetter

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.documents.report import Cell, Report
from kenshin.office.door.reports import by_twelve_months
from kenshin.terms.commodities import Commodity
from kenshin_desktop.dialogs.reports.letters import ask_certificates
from kenshin_desktop.dialogs.reports.output import preview_report, save_sheets
from kenshin_desktop.dialogs.reports.period import PeriodPicker
from kenshin_desktop.screens.reports.frame import scope_of
from kenshin_desktop.session import Session
from kenshin_desktop.views import BuildingPicker, View, month_stepper
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.inputs import Picker
from kenshin_desktop.widgets.labels import note, shown
from kenshin_desktop.widgets.layout import STRETCH, row
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table import DataTable

_Row = Sequence[Cell]
_LAST_IN_LISTS = ("請求額", "合計")


def _column(header: str, place: int, sample: Sequence[_Row]) -> Column[_Row]:
    def spell(cells: _Row) -> str:
        cell = cells[place]
        return f"{cell:,f}" if isinstance(cell, Decimal) else shown(cell)

    is_text = any(isinstance(cells[place], str) for cells in sample)
    return Column(header, itemgetter(place), "text" if is_text else "number", text=spell)


class _ListView(View):
    """The totals are its first row."""

    watches = frozenset({"entries", "billed", "contracts", "buildings"})

    def __init__(self, session: Session, title: str, empty: str) -> None:
        super().__init__(session)
        self._title, self._notes = title, note()
        self._totals: _Row | None = None
        self._headers: Sequence[str] = ()
        self._table = DataTable[_Row](
            title, [], bold=lambda cells: cells is self._totals, empty=EmptyState(empty)
        )

    def lay_out(self, filters: Sequence[QWidget], actions: Sequence[QWidget] = ()) -> None:
        session, title = self.session, self._title
        sheets = Button(_("Save for Excel…"), lambda: save_sheets(self, session, title, self.prepare()))
        paper = Button(_("Print or PDF…"), lambda: preview_report(self, session, title, self.prepare_paper()))
        tools = row(BuildingPicker(session), *filters, STRETCH, *actions, sheets, paper)
        self.add(tools, self._table, self._notes)

    def prepare(self) -> Callable[[], Report]:
        """Reads the filters, and returns what makes the list on a worker."""
        raise NotImplementedError

    def prepare_paper(self) -> Callable[[], Report]:
        return self.prepare()

    def refresh(self) -> None:
        self.load(self.prepare(), self._show)

    def _show(self, report: Report) -> None:
        (table,) = report.tables
        self._totals = table.totals
        rows = [table.totals, *table.rows] if table.rows and table.totals else []
        if rows and table.headers != self._headers:
            self._headers = table.headers
            columns = [_column(header, place, rows[:2]) for place, header in enumerate(table.headers)]
            self._table.set_columns(_with_total_in_view(columns))
        self._table.set_rows(rows)
        self._notes.setText(report.notes)


def _with_total_in_view(columns: list[Column[_Row]]) -> list[Column[_Row]]:
    """A wide list scrolls, so each row's total comes before its other figures."""
    texts = [each for each in columns if each.kind == "text"]
    figures = [each for each in columns if each.kind != "text"]
    return [*texts, *sorted(figures, key=lambda each: each.header not in _LAST_IN_LISTS)]


class BillingListView(_ListView):
    def __init__(self, session: Session) -> None:
        super().__init__(session, _("Billing list"), _("No invoice is issued for this month"))
        self.lay_out([month_stepper(session)])

    def prepare(self) -> Callable[[], Report]:
        return partial(self.office.reports.billing_list, self.session.month, self.session.building)


class YearTableView(_ListView):
    def __init__(self, session: Session, period: PeriodPicker) -> None:
        super().__init__(session, _("Year by room"), _("No invoice is issued for these months"))
        self._scope = partial(scope_of, session, period)
        self._figure = Picker[Commodity | None]([], lambda _figure: self.refresh_soon(), _("Figures shown"))
        certify = Button(
            _("Payment certificates…"), lambda: ask_certificates(self, session, None, self._scope())
        )
        self.lay_out([self._figure], [certify])
        self._offer_figures()

    def _offer_figures(self) -> None:
        usages = [
            (each, _("Usage of {name} ({unit})", name=each.words.name, unit=each.unit))
            for each in self.office.contracts.commodities_in_use()
        ]
        self._figure.set_options([(None, _("Amount billed")), *usages])

    def refresh(self) -> None:
        self._offer_figures()
        super().refresh()

    def prepare(self) -> Callable[[], Report]:
        return partial(self.office.reports.year_table, self._scope(), self._figure.value())

    def prepare_paper(self) -> Callable[[], Report]:
        make = self.prepare()
        return lambda: by_twelve_months(make())


class ReliefView(_ListView):
    def __init__(self, session: Session, period: PeriodPicker) -> None:
        super().__init__(session, _("Relief given"), _("No relief was given in these months"))
        self._scope = partial(scope_of, session, period)
        self.lay_out([])

    def prepare(self) -> Callable[[], Report]:
        return partial(self.office.reports.relief_report, self._scope())
