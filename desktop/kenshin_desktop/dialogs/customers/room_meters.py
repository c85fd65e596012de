"""Adding water or gas to a building's rooms."""

from collections.abc import Iterator
from datetime import date

from msgspec import Struct
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.money import NO_YEN
from kenshin.base.periods import Month
from kenshin.office.door.room_meters import MeterTerms
from kenshin.records.customers import Building
from kenshin.terms.commodities import Commodity
from kenshin.terms.model import Terms, Version
from kenshin_desktop.dialogs.customers.service_fields import ServiceFields, interval_options
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.checklist import Checklist
from kenshin_desktop.widgets.forms import FormDialog


def add_meters(parent: QWidget, session: Session, building: Building) -> None:
    _AddMetersDialog(parent, session, building).present()


class _Pricing(Struct, frozen=True):
    """Terms that exist, or else plain ones that the form makes."""

    commodity: Commodity
    terms: Terms | None = None
    at_cost: bool = False


class _AddMetersDialog(FormDialog):
    def __init__(self, parent: QWidget, session: Session, building: Building) -> None:
        intro = _(
            "Each room gets a meter, billed on the resident's usual invoice. Its index is asked for next."
        )
        super().__init__(parent, _("Add water or gas") + f"　{building.name}", _("Add"), intro, width=680)
        self._session, self._tasks, self._building = session, session.office.room_meters, building
        add = self.form.add
        self._pricing = add(fields.choice("terms", _("Prices"), self._pricings()))
        self._pricing.hint(_("For tiers or tables of your own, add terms on the prices screen first."))
        self._basic = add(fields.yen("basic", _("Basic charge a month, with tax")).or_else(NO_YEN))
        self._price = add(fields.decimal("price", _("Price of a m³, with tax"), unit="円"))
        self._since = add(
            fields.day("billed_from", _("Last reading date"), self._tasks.last_round(building.code))
        )
        self._since.hint(_("Billing starts from that day's index."))
        self._service = ServiceFields(self.form, Version(self._day()), None)
        self._interval = add(fields.choice("interval", _("Read how often"), interval_options()))
        self._rooms = add(Checklist[str]("rooms", _("Rooms"), height=130))
        self._pricing.changed.connect(self._follow_pricing)
        for field in (self._since, self._interval):
            field.changed.connect(self._follow_day)
        self._follow_pricing()
        self.on_save(self._save, self._go_to_indexes)

    def _pricings(self) -> Iterator[tuple[_Pricing, str]]:
        available = self._session.office.terms.available_terms()
        for commodity in Commodity:
            if commodity not in (Commodity.ELECTRICITY, available[self._building.terms].commodity):
                what = commodity.words.name
                # One city's tariff must not be what an office elsewhere gets by not choosing.
                own = self._tasks.terms_on_offer()
                listed = [terms for terms in available.values() if terms.commodity is commodity]
                yield from ((_Pricing(commodity, t), f"{what}：{t.name}") for t in listed if t.id in own)
                yield _Pricing(commodity), _("{what}: our own price a m³", what=what)
                yield from ((_Pricing(commodity, t), f"{what}：{t.name}") for t in listed if t.id not in own)
                yield _Pricing(commodity, at_cost=True), _("{what}: the supplier's bill at cost", what=what)

    def _day(self) -> date:
        return self._since.peek() or self._session.today()

    def _first_month(self) -> Month:
        return self._building.schedule.nearest_month(self._day()).plus(self._interval.value())

    def _follow_pricing(self) -> None:
        pricing, form = self._pricing.value(), self.form
        version = pricing.terms.on(self._day()) if pricing.terms else Version(self._day())
        self._service.offer(version)
        form.set_shown(self._service.plan_name, len(version.plans) > 1)
        form.set_shown(self._basic, pricing.terms is None)
        form.set_shown(self._price, pricing.terms is None and not pricing.at_cost)
        by_bore = any(plan.size_unit for plan in version.plans)
        self._rooms.hint(_("Where bores differ, add the rooms of one bore at a time.") if by_bore else "")
        follows_supplier = pricing.terms is not None or pricing.at_cost
        usual = self._tasks.usual_interval(self._building.code, pricing.commodity)
        self._interval.set(usual if follows_supplier else 1)
        self._follow_day()

    def _follow_day(self) -> None:
        self._interval.hint(_("The first bill is that of {month}.", month=self._first_month()))
        holders = self._tasks.lacking(self._building.code, self._pricing.value().commodity, self._day())
        options = [(holder.number, f"{holder.room}　{holder.name}".strip()) for holder in holders]
        if options != self._rooms.options:
            # A place without a number in its name, such as 共用部, seldom has a tap of its own.
            self._rooms.set_options(options, [h.number for h in holders if any(map(str.isdigit, h.room))])

    def _save(self) -> list[str]:
        pricing, since = self._pricing.value(), self._since.value()
        holders, interval = self._rooms.value(), self._interval.value()
        if pricing.terms is None:
            price = None if pricing.at_cost else self._price.value()
            terms = self._tasks.plain_terms(
                self._building.code, pricing.commodity, self._basic.value(), price, since
            )
            return self._tasks.add_meters_on_new_terms(holders, terms, interval, since)
        service = self._service.service(since)
        tariff = MeterTerms(terms=pricing.terms.id, plan=service.plan, size=service.size, interval=interval)
        return self._tasks.add_meters(holders, tariff, since)

    def _go_to_indexes(self, numbers: list[str]) -> None:
        target = Target(month=self._first_month(), building=self._building.code, contract=numbers[0])
        self._session.go(Page.READINGS, target)
        self._session.notify(
            _(
                "{count} meters were added. Enter their indexes, or import them with the previous ones.",
                count=len(numbers),
            )
        )
