"""The government's tables: levy and relief by billing month, and the rate of consumption tax."""

from functools import partial

from kenshin.base.i18n import _
from kenshin.office.door.terms import is_edited
from kenshin.rating.prices import NationalPrices, TaxRate
from kenshin_desktop.dialogs.terms.relief import relief_history, switch_relief
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Button, MenuItem
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.labels import note
from kenshin_desktop.widgets.layout import STRETCH, column, row, split
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import attempt


class NationalTab(View):
    watches = frozenset({"national_prices", "tax_rates", "settings"})

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._months = DataTable[NationalPrices](
            _("Relief and levy"),
            [
                Column(_("Billing month"), lambda r: r.month, "date"),
                Column(_("Renewable energy levy"), lambda r: r.levy, "price"),
                Column(_("Relief, low voltage"), lambda r: r.relief_low, "price"),
                Column(_("Relief, high voltage"), lambda r: r.relief_high, "price"),
                Column(
                    _("Source of the figure"),
                    lambda r: _("Entered by you") if is_edited(r) else None,
                    "badge",
                    tone=lambda _r: Tone.INFO,
                ),
            ],
            key=lambda r: r.month,
            bold=lambda r: r.month == session.month,
            on_open=self._edit_month,
            menu=self._month_items,
        )
        self._taxes = DataTable[TaxRate](
            _("Rates of consumption tax"),
            [
                Column(_("In force from"), lambda r: r.start, "date"),
                Column(_("Tax rate (%)"), lambda r: r.percent, "number"),
            ],
            key=lambda r: r.start,
            on_open=self._edit_tax,
            menu=lambda rate: [
                (_("Remove"), lambda: attempt(self, partial(self.office.terms.remove_tax_rate, rate)))
            ],
        )
        self._relief = note()
        months = column(
            row(
                Button(_("Add a levy year…"), self._add_levy),
                Button(_("Enter relief…"), self._add_relief),
                STRETCH,
                Button(_("Give relief, or stop…"), lambda: switch_relief(self, session)),
            ),
            self._months,
            self._relief,
        )
        taxes = column(row(Button(_("Add a tax rate…"), lambda: self._edit_tax(None)), STRETCH), self._taxes)
        remark = _(
            "In yen per kWh, for all terms. When the government announces new figures, enter them here. "
            "Double-click a row to change it."
        )
        self.add(note(remark), split(months, taxes, (5, 2)))

    def refresh(self) -> None:
        self._relief.setText(relief_history(self.office))
        self._months.set_rows(
            sorted(self.office.terms.national_table().values(), key=lambda r: r.month, reverse=True)
        )
        self._taxes.set_rows(self.office.terms.tax_rates()[::-1])

    def _month_items(self, month: NationalPrices) -> list[MenuItem]:
        restore = partial(attempt, self, partial(self.office.terms.restore_month, month.month))
        return [(_("Go back to the shipped figures"), restore)] if is_edited(month) else []

    def _add_levy(self) -> None:
        dialog = FormDialog(
            self, _("Levy for a year"), intro=_("The levy's year runs from the May bill to the next April's.")
        )
        start, end = self.office.terms.next_levy_year()
        levy = dialog.form.add(fields.decimal("levy", _("Levy unit"), unit="円/kWh"))
        first = dialog.form.add(fields.month("first", _("First billing month"), start))
        last = dialog.form.add(fields.month("last", _("Last billing month"), end))
        dialog.on_save(lambda: self.office.terms.save_levy(first.value(), last.value(), levy.value()))
        dialog.present()

    def _add_relief(self) -> None:
        intro = _("Announcements name the month of use. Its bill is usually the next month's.")
        dialog = FormDialog(self, _("Government relief"), intro=intro)
        first = dialog.form.add(fields.month("first", _("First billing month"), self.session.month))
        last = dialog.form.add(fields.month("last", _("Last billing month"), self.session.month))
        low = dialog.form.add(fields.decimal("relief_low", _("Relief, low voltage"), unit="円/kWh"))
        high = dialog.form.add(fields.decimal("relief_high", _("Relief, high voltage"), unit="円/kWh"))
        dialog.on_save(
            lambda: self.office.terms.save_relief(first.value(), last.value(), low.value(), high.value())
        )
        dialog.present()

    def _edit_month(self, old: NationalPrices) -> None:
        dialog = FormDialog(self, _("Prices for the {month} bill", month=old.month))
        levy = dialog.form.add(fields.decimal("levy", _("Levy unit"), old.levy, "円/kWh").optional())
        low = dialog.form.add(
            fields.decimal("relief_low", _("Relief, low voltage"), old.relief_low, "円/kWh").optional()
        )
        high = dialog.form.add(
            fields.decimal("relief_high", _("Relief, high voltage"), old.relief_high, "円/kWh").optional()
        )
        dialog.on_save(
            lambda: self.office.terms.save_national_prices(
                NationalPrices(old.month, levy.value(), low.value(), high.value())
            )
        )
        dialog.present()

    def _edit_tax(self, old: TaxRate | None) -> None:
        intro = _(
            "It applies to periods that end on that day or later. "
            "Where prices include tax, add a revision of the terms too."
        )
        dialog = FormDialog(self, _("Rates of consumption tax"), intro=intro)
        start = dialog.form.add(fields.day("start", _("In force from"), old.start if old else None))
        start.setEnabled(old is None)
        percent = dialog.form.add(fields.percent("percent", _("Tax rate (%)"), old.percent if old else None))
        dialog.on_save(lambda: self.office.terms.save_tax_rate(TaxRate(start.value(), percent.value())))
        dialog.present()
