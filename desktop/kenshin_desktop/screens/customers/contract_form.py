"""Moving a customer in, and editing a contract: the same four pages."""

from datetime import date
from decimal import Decimal

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.money import NO_YEN
from kenshin.base.periods import Month
from kenshin.base.problems import Problem
from kenshin.formats.tables import cells
from kenshin.metering.supply import ReadingMonths
from kenshin.office.door.buildings import VacantRoom
from kenshin.office.door.contracts import with_beginning
from kenshin.records.customers import Contract
from kenshin.terms.commodities import Commodity
from kenshin.terms.model import Version
from kenshin_desktop.dialogs.customers.aftermath import Aftermath
from kenshin_desktop.dialogs.customers.meter_fields import MeterFields
from kenshin_desktop.dialogs.customers.service_fields import ServiceFields, interval_options
from kenshin_desktop.dialogs.set_up.wizard import add_building
from kenshin_desktop.screens.customers.newcomer_fields import NewcomerFields
from kenshin_desktop.screens.customers.payment_fields import PaymentFields
from kenshin_desktop.screens.customers.steps import StepsDialog
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.dialogs import confirm
from kenshin_desktop.widgets.forms import Form
from kenshin_desktop.widgets.labels import note, shown
from kenshin_desktop.widgets.rows import InputRow, RowsField


def move_in(parent: QWidget, session: Session, building: str | None = None, room: str = "") -> None:
    office = session.office
    if code := building or session.building or next(iter(office.buildings.all()), None):
        blank = Contract(
            number=office.contracts.next_number(),
            name="",
            building=code,
            room=room,
            start=session.today(),
            services=(),
            meters=(),
        )
        _ContractDialog(parent, session, blank, is_new=True).present()
    else:
        title, message = _("No buildings yet"), _("Customers belong to a building. Add the building first.")
        confirm(parent, title, message, _("Add a building"), lambda: add_building(parent, session))


def edit_contract(parent: QWidget, session: Session, number: str, page: str = "customer") -> None:
    dialog = _ContractDialog(parent, session, session.office.contracts.get(number), is_new=False)
    dialog.pages.open(page)
    dialog.present()


class _ContractDialog(StepsDialog[list[Problem]]):
    def __init__(self, parent: QWidget, session: Session, old: Contract, is_new: bool) -> None:
        title, verb = (
            (_("Register a customer"), _("Register")) if is_new else (_("Edit the contract"), _("Save"))
        )
        super().__init__(parent, title, verb, self._store, self._report, guided=is_new)
        self._session, self._office, self._old, self._is_new = session, session.office, old, is_new
        self._aftermath = Aftermath(parent, session)
        self._vacancy: VacantRoom | None = None
        self._made_up = ""
        self._add_customer(self.add_page("customer", _("Customer and place")))
        self._add_supply(self.add_page("supply", _("Plan and meter")))
        self._more: NewcomerFields | None = None
        if is_new and self._office.room_meters.bills_more():
            self._more = NewcomerFields(self.add_page("more", _("Water and other lines")))
        self._payment = PaymentFields(self.add_page("payment", _("How they pay")), self._office, old)
        self._add_others(self.add_page("others", _("Other details")))
        self.pages.currentChanged.connect(self._follow_first_page)

    def _add_customer(self, form: Form) -> None:
        old, add = self._old, form.add
        buildings = [(building.code, building.name) for building in self._office.buildings.all().values()]
        self._building = add(fields.choice("building", _("Building"), buildings, old.building))
        self._room = add(
            fields.ParsedField("room", _("Room"), old.room, cells.parse_room, width=260).or_else("")
        )
        self._name = add(fields.text("name", _("Customer name"), old.name))
        self._kana = add(fields.kana("kana", _("Name in kana"), old.kana).or_else(""))
        honorifics = [("", _("To suit the name")), ("様", "様"), ("御中", "御中")]
        self._honorific = add(fields.choice("honorific", _("Honorific"), honorifics, old.honorific))
        self._phone = add(fields.identifier("phone", _("Phone"), old.phone).or_else(""))
        self._number = add(fields.identifier("number", _("Customer number"), old.number))
        self._number.setEnabled(self._is_new)
        self._start = add(fields.day("start", _("Start date"), old.start))
        taken_over = _("Was billed by other means before this book")
        self._taken_over = add(fields.check("taken_over", taken_over, old.billed_from is not None))
        self._billed_from = add(fields.day("billed_from", _("Last reading date"), old.billed_from))
        self._billed_from.hint(_("Billing starts here. Enter that day's index as the opening index."))
        balance = fields.yen("amount", _("Opening balance")).or_else(NO_YEN)
        self._balance = add(
            balance.hint(_("What is still owed; with a minus sign, what is paid in advance."))
        )

        def arrange() -> None:
            form.set_shown(self._billed_from, self._taken_over.value())
            form.set_shown(self._balance, self._taken_over.value() and self._is_new)

        self._taken_over.changed.connect(arrange)
        arrange()

    def _add_supply(self, form: Form) -> None:
        old = self._old
        if len(old.services) > 1 or len(old.meters) > 1:
            form.add_widget(
                note(_("These are as at the start. Later changes are corrected on the history tab."))
            )
        self._add_terms(form)
        self._service = ServiceFields(form, self._version(), next(iter(old.services), None))
        form.section(_("Meter"))
        self._meter = MeterFields(form, self._service.plan, next(iter(old.meters), None))
        self._interval = form.add(
            fields.choice("interval", _("Read how often"), interval_options(), old.interval)
        )
        months = [
            (None, _("As the last reading, or the building's others")),
            *((m, m.value) for m in ReadingMonths),
        ]
        self._months = form.add(fields.choice("reading_months", _("Read in"), months, old.reading_months))
        self._service.plan_name.changed.connect(lambda: self._meter.suit(self._service.plan))
        self._supply_form = form
        self._terms.changed.connect(self._follow_first_page)
        self._interval.changed.connect(self._follow_terms)

    def _add_terms(self, form: Form) -> None:
        """Out of sight in an office that has only one set."""
        own = self._office.room_meters.terms_on_offer()
        options = [(None, _("As the building")), *((terms.id, terms.name) for terms in own.values())]
        self._terms = form.add(fields.choice("terms", _("Supply terms"), options, self._old.terms))
        self._terms.setEnabled(not self._old.terms_moves)
        form.set_shown(self._terms, len(own) > 1)

    def _add_others(self, form: Form) -> None:
        old, add = self._old, form.add
        form.add_widget(note(_("Most contracts need none of these.")))
        self._supply_point = add(
            fields.identifier("supply_point", _("Supply point number"), old.supply_point).or_else("")
        )
        self._loss = add(fields.percent("loss_percent", _("Loss correction"), old.loss_percent).optional())
        earlier = RowsField(
            "earlier_demand", _("Earlier maximum demand"), _demand_row, list(old.earlier_demand.items())
        )
        self._earlier = add(
            earlier.hint(_("Where demand sets the size: the eleven months before billing starts."))
        )
        self._memo = add(fields.lines("memo", _("Memo"), old.memo).or_else(""))
        self._others_form = form
        self._follow_terms()

    def _first_day(self) -> date:
        billed_from = self._billed_from.peek() if self._taken_over.value() else None
        return billed_from or self._start.peek() or self._old.start

    def _version(self) -> Version:
        return self._office.contracts.version_for(
            self._building.value(), self._first_day(), self._terms.value()
        )

    def _follow_terms(self) -> None:
        version = self._version()
        self._service.offer(version)
        electric = version.commodity is Commodity.ELECTRICITY
        self._supply_form.set_shown(self._interval, not electric or self._interval.value() > 1)
        self._supply_form.set_shown(self._months, self._interval.value() > 1)
        for field in (self._supply_point, self._loss, self._earlier):
            self._others_form.set_shown(field, electric)
        usual = shown(version.usage.loss_percent)
        self._loss.hint(
            _("Only where the meter is at another voltage. The terms propose {rate}%.", rate=usual)
        )

    def _follow_first_page(self) -> None:
        self._follow_terms()
        if self.pages.current == "payment":
            self._payment.propose_holder(self._kana.peek() or "")
        if self._is_new:
            office, place = self._office, (self._building.value(), self._room.peek() or "")
            commodity = self._version().commodity
            self._propose_meter(office.buildings.vacancy(*place, commodity))
            if self._vacancy is None and self._meter.number.peek() in (None, self._made_up):
                self._made_up = office.room_meters.made_up_number(*place, commodity)
                self._meter.number.set(self._made_up)
            if self._more:
                offers = office.room_meters.meter_offers(*place)
                is_main = all(offer.commodity is not commodity for offer in offers)
                self._more.offer(*((offers, office.other_lines.room_lines(*place)) if is_main else ((), ())))

    def _propose_meter(self, found: VacantRoom | None) -> None:
        if found == self._vacancy:
            return
        self._vacancy = found
        if found is None:
            self._meter.clear()
            return
        self._service.set(found.contract.services[-1])
        self._meter.set(found.meter)
        self._meter.opening.set(found.index)
        self._meter.opening.hint(
            _("As read on {day}. Correct it if the meter has moved since.", day=found.read_on)
            if found.index
            else _("The meter has not been read since the last resident left.")
        )

    def _earlier_demand(self) -> dict[Month, Decimal]:
        rows = self._earlier.value()
        if len(dict(rows)) < len(rows):
            raise self._earlier.refusal(_("A month is listed twice. Remove one of the rows."))
        return dict(rows)

    def _store(self) -> list[Problem]:
        old, start, taken_over = self._old, self._start.value(), self._taken_over.value()
        contract = replace(
            with_beginning(old, self._service.service(start), self._meter.meter(start)),
            number=self._number.value(),
            name=self._name.value(),
            kana=self._kana.value(),
            honorific=self._honorific.value(),
            phone=self._phone.value(),
            building=self._building.value(),
            room=self._room.value(),
            terms=self._terms.value(),
            interval=self._interval.value(),
            reading_months=self._months.value(),
            billed_from=self._billed_from.value() if taken_over else None,
            supply_point=self._supply_point.value(),
            loss_percent=self._loss.value(),
            earlier_demand=self._earlier_demand(),
            memo=self._memo.value(),
        )
        contract = self._payment.applied_to(contract)
        if self._is_new:
            balance = self._balance.value() if taken_over else NO_YEN
            meters, lines = (self._more.meters(), self._more.lines()) if self._more else ((), ())
            return self._office.room_meters.move_in(contract, balance, meters, lines)
        return self._office.contracts.save_contract(contract)

    def _report(self, warnings: list[Problem]) -> None:
        if self._is_new:
            self._session.go(Page.CUSTOMERS, Target(customer=self._number.value()))
        self._aftermath.report(warnings)


def _demand_row(old: tuple[Month, Decimal] | None) -> InputRow[tuple[Month, Decimal]]:
    month = fields.month("month", _("Billing month"), old[0] if old else None)
    demand = fields.decimal("demand", _("Maximum demand"), old[1] if old else None, "kW")
    return InputRow([month, demand], lambda: (month.value(), demand.value()))
