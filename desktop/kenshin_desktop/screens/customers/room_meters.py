"""Adding water or gas to a building's rooms, and to a newcomer's contract."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.metering.usage import WHOLE
from kenshin.office.door.room_meters import MeterOffer, NewMeter, Tariff
from kenshin.records.customers import Building
from kenshin.terms.commodities import Commodity
from kenshin.terms.model import Terms
from kenshin_desktop.dialogs.customers.service_fields import ServiceFields, interval_options
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.checklist import Checklist
from kenshin_desktop.widgets.forms import Form, FormDialog


def add_meters(parent: QWidget, session: Session, building: Building) -> None:
    _AddMetersDialog(parent, session, building).present()


class _AddMetersDialog(FormDialog):
    def __init__(self, parent: QWidget, session: Session, building: Building) -> None:
        intro = _(
            "Each room gets a meter, billed on the resident's usual invoice. Its index is asked for next."
        )
        super().__init__(parent, _("Add water or gas") + f"　{building.name}", _("Add"), intro, width=680)
        self._session, self._office, self._building = session, session.office, building
        add = self.form.add
        self._terms = add(fields.choice("terms", _("Prices"), self._terms_options()))
        self._since = add(
            fields.day(
                "billed_from", _("Last reading date"), self._office.room_meters.last_round(building.code)
            )
        )
        self._since.hint(_("Billing starts from that day's index."))
        self._service = ServiceFields(self.form, self._terms.value().on(self._day()), None)
        self._interval = add(fields.choice("interval", _("Read how often"), interval_options()))
        self._rooms = add(Checklist[str]("rooms", _("Rooms")))
        self._rooms.hint(_("Where bores differ, add the rooms of one bore at a time."))
        self._terms.changed.connect(self._follow_terms)
        for field in (self._since, self._interval):
            field.changed.connect(self._explain_interval)
        self._since.changed.connect(self._list_rooms)
        self._follow_terms()
        self.on_save(self._save, self._go_to_indexes)

    def _terms_options(self) -> list[tuple[Terms, str]]:
        available = self._office.terms.available_terms()
        main = available[self._building.terms].commodity
        others = [terms for terms in available.values() if terms.commodity is not main]
        return [(terms, f"{terms.commodity.words.name}：{terms.name}") for terms in others]

    def _day(self) -> date:
        return self._since.peek() or self._session.today()

    def _follow_terms(self) -> None:
        terms = self._terms.value()
        self._service.offer(terms.on(self._day()))
        usual = self._office.room_meters.usual_interval(self._building.code, terms.commodity)
        self._interval.set(usual)
        self._explain_interval()
        self._list_rooms()

    def _explain_interval(self) -> None:
        first = self._building.schedule.nearest_month(self._day()).plus(self._interval.value())
        self._interval.hint(_("The first bill is that of {month}.", month=first))

    def _list_rooms(self) -> None:
        holders = self._office.room_meters.lacking(
            self._building.code, self._terms.value().commodity, self._day()
        )
        options = [(holder.number, f"{holder.room}　{holder.name}".strip()) for holder in holders]
        if options != self._rooms.options:
            self._rooms.set_options(
                options, [holder.number for holder in holders if holder.room[:1].isascii() and holder.room]
            )

    def _save(self) -> list[str]:
        since = self._since.value()
        service = self._service.service(since)
        tariff = Tariff(
            terms=self._terms.value().id,
            plan=service.plan,
            size=service.size,
            interval=self._interval.value(),
        )
        return self._office.room_meters.add_meters(self._rooms.value(), tariff, since)

    def _go_to_indexes(self, numbers: list[str]) -> None:
        month = self._building.schedule.nearest_month(self._day()).plus(self._interval.value())
        session = self._session
        session.go(Page.READINGS, Target(month=month, building=self._building.code, contract=numbers[0]))
        session.notify(
            _(
                "{count} meters were added. Enter their previous indexes, or import the resident list.",
                count=len(numbers),
            )
        )


class NewcomerMeters:
    """On the move-in form: the room's water and gas, where the building bills any."""

    def __init__(self, form: Form) -> None:
        self._offers: Sequence[MeterOffer] = ()
        self._parts = {commodity: _OfferFields(form, commodity) for commodity in Commodity}

    def offer(self, offers: Sequence[MeterOffer]) -> None:
        if offers != self._offers:
            self._offers = offers
            by_commodity = {offer.commodity: offer for offer in offers}
            for commodity, part in self._parts.items():
                part.offer(by_commodity.get(commodity))

    def chosen(self) -> list[NewMeter]:
        return [meter for part in self._parts.values() if (meter := part.chosen())]


class _OfferFields:
    def __init__(self, form: Form, commodity: Commodity) -> None:
        self._form, what = form, commodity.words.name
        self._offer: MeterOffer | None = None
        self._wanted = form.add(fields.check(f"{commodity}", _("Bill {what} on the same invoice", what=what)))
        self._meter = form.add(
            fields.identifier(f"{commodity}.meter", _("Meter number for {what}", what=what))
        )
        opening = fields.decimal(
            f"{commodity}.opening", _("Opening index for {what}", what=what), unit=commodity.unit
        )
        self._opening = form.add(opening.optional())
        self._size = form.add(fields.size(f"{commodity}.size", _("Bore for {what}", what=what)))
        self._wanted.changed.connect(self._arrange)
        self._arrange()

    def offer(self, offer: MeterOffer | None) -> None:
        self._offer, left = offer, offer.left if offer else None
        self._wanted.set(offer is not None)
        self._meter.set(left.meter.number if left else None)
        self._opening.set(left.index.get(WHOLE) if left and left.index else None)
        self._opening.hint(
            _("As read on {day}. Correct it if the meter has moved since.", day=left.read_on)
            if left and left.index
            else _("Left empty, it is asked for with the readings.")
        )
        self._size.set(offer.tariff.size if offer else None)
        self._arrange()

    def _arrange(self) -> None:
        offer, form = self._offer, self._form
        wanted = offer is not None and self._wanted.value()
        form.set_shown(self._wanted, offer is not None)
        form.set_shown(self._meter, wanted)
        form.set_shown(self._opening, wanted)
        form.set_shown(
            self._size, wanted and offer is not None and offer.tariff.size is not None and not offer.left
        )

    def chosen(self) -> NewMeter | None:
        if self._offer is None or not self._wanted.value():
            return None
        index = self._opening.value()
        return NewMeter(
            self._offer, self._meter.value(), None if index is None else {WHOLE: index}, self._size.peek()
        )
