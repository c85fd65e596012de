"""Each month's prices, for every set of terms."""

from decimal import Decimal
from functools import partial

from kenshin.base.i18n import _
from kenshin.office.door.terms import MonthPrices
from kenshin.rating.prices import Adjustment
from kenshin.terms.rules import AdjustmentKind
from kenshin_desktop.dialogs.terms.month_prices import enter_prices
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.theme import Tone
from kenshin_desktop.views import View, month_stepper
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.layout import STRETCH, row
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table import DataTable


def _unit(adjustment: Adjustment | None) -> Decimal | None:
    return adjustment.unit if adjustment else None


def _surcharge(name: str, month: MonthPrices) -> Decimal | None:
    usual = next((each.price for each in month.version.surcharges if each.name == name), None)
    return month.prices.surcharges.get(name, usual)


def _columns(months: list[MonthPrices]) -> list[Column[MonthPrices]]:
    block = Column[MonthPrices](
        _("For the minimum charge"),
        lambda m: m.prices.fuel.block if m.prices.fuel and m.block_kwh is not None else None,
        "price",
    )
    island = Column[MonthPrices](_("Island adjustment"), lambda m: _unit(m.prices.island), "price")
    fuel = Column[MonthPrices](_("Fuel adjustment before relief"), lambda m: _unit(m.prices.fuel), "price")
    relief = Column[MonthPrices](_("Relief unit"), lambda m: m.prices.relief, "price")
    net = Column[MonthPrices](_("Net, after relief"), lambda m: m.net_unit, "price")
    levy = Column[MonthPrices](_("Renewable energy levy"), lambda m: m.prices.levy, "price")
    own = dict.fromkeys(surcharge.name for month in months for surcharge in month.version.surcharges)

    def charged(kind: AdjustmentKind) -> bool:
        return any(month.version.charges(kind) for month in months)

    return [
        Column(_("Billing month"), lambda m: m.month, "date"),
        Column(_("Terms"), lambda m: m.terms.name),
        Column(
            _("State"),
            lambda m: _("Prices entered") if m.complete else _("Prices missing"),
            "badge",
            tone=lambda m: Tone.SUCCESS if m.complete else Tone.WARNING,
        ),
        *([fuel] if charged(AdjustmentKind.FUEL) else []),
        *([block] if any(month.block_kwh is not None for month in months) else []),
        *([island] if any(month.has_island for month in months) else []),
        *([relief] if charged(AdjustmentKind.RELIEF) else []),
        *([net] if charged(AdjustmentKind.FUEL) and charged(AdjustmentKind.RELIEF) else []),
        *([levy] if charged(AdjustmentKind.LEVY) else []),
        *(Column(name, partial(_surcharge, name), "price") for name in own),
    ]


class MonthsTab(View):
    watches = frozenset({"prices", "national_prices", "terms", "terms_versions", "buildings", "settings"})

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        to_terms = Button(_("Go to the terms"), lambda: session.go(Page.TERMS, Target(tab="terms")))
        self._table = DataTable[MonthPrices](
            _("Monthly prices"),
            _columns([]),
            key=lambda m: (m.terms.id, m.month),
            empty=EmptyState(
                _("There are no monthly prices to enter"),
                _("Terms with a fuel adjustment, a levy or amounts of your own are listed here."),
                to_terms,
            ),
            bold=lambda m: m.month == session.month,
            on_select=lambda chosen: self._enter.setEnabled(chosen is not None),
            on_open=self._open,
        )
        self._enter = Button(_("Enter prices…"), lambda: self._open(self._table.current), "primary")
        self._enter.setEnabled(False)
        stepper = month_stepper(session)
        self.add(
            row(stepper, STRETCH, Button(_("Import prices from a table…"), self._import), self._enter),
            self._table,
        )

    def refresh(self) -> None:
        self.load(partial(self.office.terms.price_history, self.session.month), self._show)

    def _show(self, months: list[MonthPrices]) -> None:
        self._table.set_columns(_columns(months))
        self._table.set_rows(months)
        # The next thing to enter is at hand: this month's first terms without prices.
        own = [month for month in months if month.month == self.session.month]
        if first := min(own, key=lambda month: month.complete, default=None):
            self._table.select((first.terms.id, first.month))

    def _open(self, chosen: MonthPrices | None) -> None:
        if chosen:
            enter_prices(self, self.session, chosen.terms.id, chosen.month)

    def _import(self) -> None:
        from kenshin.office.door.imports import Kind
        from kenshin_desktop.dialogs.importing.wizard import import_table

        import_table(self, self.session, Kind.PRICES)
