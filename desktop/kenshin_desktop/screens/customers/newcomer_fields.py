"""On the move-in form: what else the room is billed for."""

from collections.abc import Sequence

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.metering.usage import WHOLE
from kenshin.office.door.room_meters import MeterOffer, NewMeter
from kenshin.records.billing import Extra
from kenshin.terms.commodities import Commodity
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.checklist import Checklist
from kenshin_desktop.widgets.forms import Form
from kenshin_desktop.widgets.labels import note


class NewcomerFields:
    """The room's water and gas, and the monthly lines of its last household."""

    def __init__(self, form: Form) -> None:
        self._form = form
        self._offers: Sequence[MeterOffer] = ()
        self._known: dict[int, Extra] = {}
        self._nothing = form.add_widget(note(_("Nothing else is billed for this room.")))
        self._meters = {commodity: _OfferFields(form, commodity) for commodity in Commodity}
        lines = Checklist[int]("lines", _("The last resident's monthly lines"), height=110)
        self._lines = form.add(lines.or_else([]))
        form.set_shown(self._lines, False)

    def offer(self, offers: Sequence[MeterOffer], lines: Sequence[tuple[Extra, bool]]) -> None:
        """What was typed stays while the same things are on offer."""
        if offers != self._offers:
            self._offers = offers
            by_commodity = {offer.commodity: offer for offer in offers}
            for commodity, part in self._meters.items():
                part.offer(by_commodity.get(commodity))
        if (found := {line.id: line for line, _usual in lines}) != self._known:
            self._known = found
            options = [(line.id, f"{line.label}　{yen(line.amount)}") for line in found.values()]
            self._lines.set_options(options, [line.id for line, is_usual in lines if is_usual])
        self._form.set_shown(self._lines, bool(lines))
        self._form.set_shown(self._nothing, not (offers or lines))

    def meters(self) -> list[NewMeter]:
        return [meter for part in self._meters.values() if (meter := part.chosen())]

    def lines(self) -> list[Extra]:
        return [self._known[id_] for id_ in self._lines.value()]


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
        self._meter.set(left.meter.number if left else offer.number if offer else None)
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
