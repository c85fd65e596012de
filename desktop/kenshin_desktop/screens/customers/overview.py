"""A customer at a glance: the balance, the contract as it stands, and thirteen months of usage."""

from collections.abc import Iterator
from datetime import date

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.metering.cycles import reading_months
from kenshin.office.door.contracts import Profile
from kenshin.receivables.parties import PaymentMethod
from kenshin_desktop.dialogs.customers.wording import allowance_text, figures_text, meter_text, service_text
from kenshin_desktop.widgets.chart import Chart, Series
from kenshin_desktop.widgets.labels import Value, note, shown
from kenshin_desktop.widgets.layout import STRETCH, Card, column, scrolled
from kenshin_desktop.widgets.panels import Details


class Overview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._details, self._chart = Details(columns=2), Chart("kWh", height=150)
        self._unbilled = note(_("Usage appears here once an invoice is issued."))
        usage = Card(self._chart, self._unbilled, title=_("Usage over thirteen months"))
        column(scrolled(column(Card(self._details), usage, STRETCH)), on=self)

    def show_customer(self, customer: Profile, today: date) -> None:
        facts = (*_contract_facts(customer, today), *_payment_facts(customer))
        self._details.set((name, value) for name, value in facts if value not in (None, ""))
        labels = [f"{month.year % 100}/{month.number}" for month in customer.usage]
        self._chart.unit = customer.contract.commodity.unit
        self._chart.set_data(labels, Series(_("Usage"), list(customer.usage.values())))
        self._chart.setVisible(bool(labels))
        self._unbilled.setVisible(not labels)


def _contract_facts(customer: Profile, today: date) -> Iterator[tuple[str, Value]]:
    contract = customer.contract
    service, meter = contract.service_on(today), contract.meter_on(today)
    yield _("Name in kana"), contract.kana
    yield _("Phone"), contract.phone
    yield _("Plan"), service_text(service)
    if (coming := contract.services[-1]) is not service:
        yield _("Change to come"), f"{shown(coming.start)}～ {service_text(coming)}"
    yield _("Agreed prices"), figures_text(service.prices)
    yield _("Start date"), contract.start
    yield _("End date"), contract.end
    yield _("Next renewal"), customer.renewal
    yield _("Meter"), meter_text(meter)
    if contract.interval > 1:
        yield _("Read in"), reading_months(contract, customer.building.schedule).value
    yield _("Verification expires"), meter.expires
    yield _("Supply point number"), contract.supply_point
    yield _("Loss correction"), None if contract.loss_percent is None else f"{shown(contract.loss_percent)}%"
    yield _("Reductions for this contract"), "\n".join(map(allowance_text, contract.allowances))


def _payment_facts(customer: Profile) -> Iterator[tuple[str, Value]]:
    contract = customer.contract
    if customer.payer:
        yield _("Billed to"), customer.payer.label
    else:
        account = contract.account if contract.method is PaymentMethod.DEBIT else None
        yield (
            _("Payment method"),
            f"{contract.method.word}（{account.masked}）" if account else contract.method.word,
        )
    yield _("Contracts paid together"), "、".join(other.label for other in customer.paid_for)
    yield _("Deposit"), yen(customer.account.deposit) if customer.account.deposit else None
    yield _("Mailing address"), f"{contract.postal_code} {contract.address}".strip()
    yield _("Memo"), contract.memo
