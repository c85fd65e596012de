"""The form for an extra line: of one contract, of several at once, or new for many rooms."""

from collections.abc import Collection, Sequence

from msgspec.structs import asdict, replace
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.money import NO_YEN
from kenshin.office.door.billing import NEW
from kenshin.rating.bill import LineKind, TaxClass
from kenshin.records.billing import Extra
from kenshin_desktop.dialogs.customers.aftermath import Aftermath
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.checklist import Checklist
from kenshin_desktop.widgets.forms import Form, FormDialog

_BLANK = Extra(id=NEW, contract="", label="", amount=NO_YEN)
_WIDTH = 640


def edit_extra(parent: QWidget, session: Session, contract_number: str, extra: Extra | None = None) -> None:
    """An `extra` whose id is `NEW` fills the form in for a new line."""
    old = replace(extra or _BLANK, contract=contract_number)
    if old.id != NEW:
        change_extras(parent, session, [old])
        return
    intro = session.office.contracts.get(contract_number).label
    dialog = FormDialog(parent, _("Add an extra line"), intro=intro, width=_WIDTH)
    line, aftermath = _LineFields(dialog.form, session, old), Aftermath(parent, session)
    dialog.on_save(
        lambda: session.office.other_lines.charge_all(line.read(), [contract_number]), aftermath.report
    )
    dialog.present()


def change_extras(parent: QWidget, session: Session, lines: Sequence[Extra]) -> None:
    """The form shows the first. What is changed there is changed in all."""
    office, first = session.office, lines[0]
    intro = office.contracts.get(first.contract).label
    if len(lines) > 1:
        intro = _("What you change here is changed in all {count} lines.", count=len(lines))
    dialog = FormDialog(parent, _("Change an extra line"), intro=intro, width=_WIDTH)
    line, aftermath = _LineFields(dialog.form, session, first), Aftermath(parent, session)

    def save() -> None:
        changes = {
            name: value for name, value in asdict(line.read()).items() if value != getattr(first, name)
        }
        office.other_lines.change_lines([replace(each, **changes) for each in lines], line.since.value())

    dialog.on_save(save, lambda _none: aftermath.report())
    dialog.present()


def charge_rooms(parent: QWidget, session: Session, chosen: Collection[str] = ()) -> None:
    """Only `chosen` start ticked: one room's parking must not go to a building by a slip."""
    office = session.office
    dialog = FormDialog(parent, _("Bill parking, dues or the like"), width=_WIDTH)
    contracts = office.other_lines.chargeable(session.building, session.today())
    buildings, named = office.buildings.all(), len({contract.building for contract in contracts}) > 1
    options = [
        (c.number, f"{c.place(buildings[c.building]) if named else c.room}　{c.name}".strip())
        for c in contracts
    ]
    rooms = dialog.form.add(Checklist[str]("rooms", _("Rooms to bill")))
    rooms.set_options(options, chosen)
    line = _LineFields(dialog.form, session, replace(_BLANK, recurring=True), plain=True)
    aftermath = Aftermath(parent, session)
    dialog.on_save(lambda: office.other_lines.charge_all(line.read(), rooms.value()), aftermath.report)
    dialog.present()
    if chosen:
        line.label.setFocus()


class _LineFields:
    def __init__(self, form: Form, session: Session, old: Extra, plain: bool = False) -> None:
        """A `plain` form leaves out what only exceptions need."""
        self._form, self._old, add = form, old, form.add
        self._usual = session.office.other_lines.usual_lines() if old.id == NEW else {}
        self.label = add(fields.text("label", _("Text on the invoice"), old.label, _("Such as parking")))
        amount = fields.yen("amount", _("Amount"), old.amount or None)
        self._amount = add(amount.hint(_("With tax. A minus sign makes it a credit.")))
        self.since = add(fields.month("since", _("Month of the change"), None).optional())
        self.since.hint(
            _("Leave it empty for the next invoice. With an earlier month, issued invoices are corrected.")
        )
        form.set_shown(self.since, old.recurring and old.id != NEW)
        classes = [(each, each.value) for each in TaxClass]
        self._tax_class = add(fields.choice("tax_class", _("Tax treatment"), classes, old.tax_class))
        self._tax_class.hint(
            _("A home's rent is 非課税, and members' dues are 不課税. If unsure, ask your accountant.")
        )
        account = fields.text("account", _("Account in the journal"), old.account).or_else("")
        self._account = add(account.hint(_("Left empty, the journal's settings choose it.")))
        self._recurring = add(fields.check("recurring", _("Repeat every month"), old.recurring))
        first = fields.month("first", _("First month billed"), old.first).optional()
        self._first = add(first.hint(_("Leave it empty to begin with the next invoice.")))
        self._last = add(fields.month("last", _("Last month billed"), old.last).optional())
        kinds = {
            LineKind.EXTRA: _("Other charge or credit"),
            LineKind.GAS: _("Gas billed alongside"),
            LineKind.PENALTY: _("Penalty or construction cost"),
        }
        kinds.setdefault(old.kind, _("Worked out by the program"))
        self._kind = add(fields.choice("kind", _("Kind of line"), kinds.items(), old.kind))
        self._kind.hint(_("Gas, penalties and construction costs bear no late interest."))
        self._working = add(fields.text("working", _("Working to print"), old.working).or_else(""))
        reason = fields.text("reason", _("Reason"), old.reason).or_else("")
        self._reason = add(reason.hint(_("For the record. It is not printed. A credit needs one.")))
        for field in (self._kind, self._working):
            form.set_shown(field, not plain)
        self.label.changed.connect(self._follow_label)
        self._recurring.changed.connect(self._arrange)
        self._arrange()

    def _arrange(self) -> None:
        self._form.set_shown(self._last, self._recurring.value())

    def _follow_label(self) -> None:
        if usual := self._usual.get(self.label.peek() or ""):
            self._tax_class.set(usual.tax_class)
            self._account.set(usual.account)

    def read(self) -> Extra:
        return replace(
            self._old,
            kind=self._kind.value(),
            label=self.label.value(),
            amount=self._amount.value(),
            tax_class=self._tax_class.value(),
            account=self._account.value(),
            working=self._working.value(),
            reason=self._reason.value(),
            recurring=self._recurring.value(),
            first=self._first.value(),
            last=self._last.value() if self._recurring.value() else None,
        )
