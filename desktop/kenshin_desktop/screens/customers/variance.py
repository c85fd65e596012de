"""The tab that answers a resident who asks why the amount is higher than last month's."""

from collections.abc import Sequence
from functools import partial

from kenshin.base.i18n import N_, _
from kenshin.base.japanese import signed_yen, yen
from kenshin.base.periods import Month
from kenshin.rating.variance import Driver
from kenshin.receivables.variance import Variance, VariancePart
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.inputs import Picker
from kenshin_desktop.widgets.labels import Label, note, shown
from kenshin_desktop.widgets.layout import STRETCH, boxed, column, row
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.pdf_preview import preview_pdf
from kenshin_desktop.widgets.table import DataTable

_DRIVERS = {
    Driver.DAYS: N_("Days in the period"),
    Driver.USAGE: N_("Usage"),
    Driver.PRICES: N_("Prices and contract"),
    Driver.FUEL: N_("Price of the fuel adjustment"),
    Driver.RELIEF: N_("Price of the relief"),
    Driver.LEVY: N_("Price of the levy"),
    Driver.OTHER: N_("Other lines of the invoice"),
}


def _summary(found: Variance) -> str:
    before, after = found.totals
    return _(
        "{earlier}: {before} → {later}: {after} ({change})",
        earlier=found.before[0].month,
        before=yen(before),
        later=found.after[0].month,
        after=yen(after),
        change=signed_yen(found.change),
    )


class VarianceView(View):
    watches = frozenset({"invoices", "accounts", "contracts"})

    def __init__(self, session: Session, number: str) -> None:
        super().__init__(session)
        self._number = number
        self._months: Sequence[Month] = ()
        self._found: Variance | None = None
        self._later = Picker[Month](on_pick=self._pick_later, name=_("Billing month"))
        self._earlier = Picker[Month](on_pick=lambda _month: self._compare(), name=_("Compared with"))
        self._summary = Label(role="strong", wrap=True)
        self._table = DataTable[VariancePart](
            _("Why it changed"),
            [
                Column(_("Cause of the change"), lambda p: _(_DRIVERS[p.driver])),
                Column(
                    _("Up or down"),
                    lambda p: p.amount,
                    "yen",
                    tone=lambda p: Tone.DANGER if p.amount > 0 else Tone.SUCCESS,
                    text=lambda p: signed_yen(p.amount),
                ),
                Column(_("What was different"), lambda p: p.text),
            ],
            empty=EmptyState(_("Nothing changed the amount")),
        )
        pickers = Label(_("Billing month")), self._later, Label(_("Compared with")), self._earlier
        slip = Button(_("Slip for the customer…"), self._preview)
        self._remark = note(
            _("Days and usage include the fuel adjustment, levy and reductions that follow from them.")
        )
        self._content = boxed(column(row(*pickers, STRETCH, slip), self._summary, self._table, self._remark))
        self._empty = EmptyState(_("Nothing to compare yet"), _("It takes two months' invoices."))
        self.add(self._content, self._empty)
        self._content.hide()

    @property
    def _customer(self) -> str:
        return self.office.contracts.get(self._number).billed_to

    def refresh(self) -> None:
        self.load(partial(self.office.letters.billed_months, self._customer), self._offer)

    def _offer(self, months: Sequence[Month]) -> None:
        """`months` are latest first."""
        self._content.setVisible(len(months) > 1)
        self._empty.setVisible(len(months) <= 1)
        if len(months) > 1 and months != self._months:
            self._months = months
            self._later.set_options((month, shown(month)) for month in months[:-1])
            self._later.set_value(months[0])
            self._pick_later(months[0])
        elif len(months) > 1:
            self._compare()

    def _pick_later(self, later: Month) -> None:
        earlier = [month for month in self._months if month < later]
        self._earlier.set_options((month, shown(month)) for month in earlier)
        self._earlier.set_value(earlier[0])
        self._compare()

    def _compare(self) -> None:
        months = self._earlier.value(), self._later.value()
        self.load(partial(self.office.letters.compare_months, self._customer, *months), self._show)

    def _show(self, found: Variance) -> None:
        self._found = found
        self._summary.setText(_summary(found))
        self._table.set_rows(found.parts)
        self._remark.setVisible(found.has_riders)

    def _preview(self) -> None:
        if found := self._found:
            write = self.office.letters.write_variance
            title = f"増減のご説明_{found.after[0].month}_{self._customer}"
            preview_pdf(self, title, lambda path, _progress: write(found, path))
