"""A contract's own lines: one-off or recurring charges and credits."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.money import NO_YEN
from kenshin.office.door.billing import NEW
from kenshin.rating.bill import LineKind, TaxClass
from kenshin.receivables.invoice import invoice_label
from kenshin.records.billing import Extra
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import Dialog, confirm
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.labels import shown
from kenshin_desktop.widgets.layout import STRETCH, add, row
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import attempt


class ExtrasView(View):
    watches = frozenset({"extras"})

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._contract: str | None = None
        self._edit_button = Button(_("Change this line…"), self._edit)
        self._end_button = Button(_("Stop repeating…"), self._end)
        self._remove_button = Button(_("Remove this line…"), self._remove, "danger")
        self._table = DataTable[Extra](
            _("Extra lines"),
            [
                Column(_("Text on the invoice"), lambda extra: extra.label),
                Column(_("Amount"), lambda extra: extra.amount, "yen"),
                Column(_("Tax treatment"), lambda extra: extra.tax_class.value),
                Column(_("Billed on"), _when),
                Column(_("Reason"), lambda extra: extra.reason),
            ],
            key=lambda extra: extra.id,
            empty=EmptyState(
                _("No extra lines"), _("Add a charge or a credit, for one invoice or for every month.")
            ),
            tone=lambda extra: Tone.MUTED if extra.invoice else None,
            on_select=self._enable,
            on_open=lambda _extra: self._edit_button.click(),
        )
        adding = Button(_("Add an extra line…"), self._add)
        self.add(row(adding, STRETCH, self._edit_button, self._end_button, self._remove_button), self._table)
        self._enable(None)

    def show_contract(self, number: str) -> None:
        self._contract = number
        self._table.set_rows(())
        self.refresh_soon()

    def refresh(self) -> None:
        if self._contract:
            self.load(partial(self.office.billing.extras_of, self._contract), self._table.set_rows)

    def _enable(self, extra: Extra | None) -> None:
        waits = extra is not None and extra.invoice is None
        self._edit_button.setEnabled(waits)
        self._remove_button.setEnabled(waits)
        self._end_button.setEnabled(extra is not None and extra.recurring)

    def _add(self) -> None:
        if self._contract:
            edit_extra(self, self.session, self._contract)

    def _edit(self) -> None:
        if extra := self._table.current:
            edit_extra(self, self.session, extra.contract, extra)

    def _end(self) -> None:
        if extra := self._table.current:
            dialog = FormDialog(self, _("Stop a monthly line"), intro=extra.label)
            usual = extra.last or self.office.billing.last_billed_month(extra.contract)
            last = dialog.form.add(fields.month("last", _("Last month billed"), usual))
            dialog.on_save(lambda: self.office.billing.save_extras(replace(extra, last=last.value())))
            dialog.present()

    def _remove(self) -> None:
        if extra := self._table.current:
            confirm(
                self,
                _("Remove this line?"),
                _("“{label}” will not be billed. Invoices already issued do not change.", label=extra.label),
                _("Remove the line"),
                lambda: attempt(self, partial(self.office.billing.remove_extra, extra)),
                danger=True,
            )


def _when(extra: Extra) -> str:
    if extra.invoice:
        return f"No.{invoice_label(extra.invoice)}"
    months = f"{shown(extra.first)}～{shown(extra.last)}" if extra.first or extra.last else ""
    how_often = _("Every month") if extra.recurring else _("The next invoice")
    return f"{how_often} {months}".strip()


def show_extras(parent: QWidget, session: Session, contract_number: str) -> None:
    contract = session.office.contracts.get(contract_number)
    dialog = Dialog(parent, _("Extra lines of {customer}", customer=contract.label), width=820, height=440)
    view = ExtrasView(session)
    view.show_contract(contract_number)
    add(dialog.body, view)
    dialog.add_button(_("Close"), dialog.accept, "primary")
    dialog.present()


def edit_extra(parent: QWidget, session: Session, contract_number: str, extra: Extra | None = None) -> None:
    """An `extra` whose id is `NEW` fills the form in for a new line."""
    old = extra or Extra(id=NEW, contract=contract_number, label="", amount=NO_YEN)
    title = _("Add an extra line") if old.id == NEW else _("Change an extra line")
    dialog = FormDialog(parent, title, intro=session.office.contracts.get(contract_number).label)
    form = dialog.form
    kinds = {
        LineKind.EXTRA: _("Other charge or credit"),
        LineKind.GAS: _("Gas billed alongside"),
        LineKind.PENALTY: _("Penalty or construction cost"),
    }
    kinds.setdefault(old.kind, _("Worked out by the program"))
    label = form.add(fields.text("label", _("Text on the invoice"), old.label))
    amount = form.add(fields.yen("amount", _("Amount"), old.amount or None))
    amount.hint(_("With tax. A minus sign makes it a credit."))
    reason = form.add(
        fields.text("reason", _("Reason"), old.reason).hint(_("For the record. It is not printed."))
    )
    kind = form.add(fields.choice("kind", _("Kind of line"), kinds.items(), old.kind))
    kind.hint(_("Gas, penalties and construction costs bear no late interest."))
    classes = [(each, each.value) for each in TaxClass]
    tax_class = form.add(fields.choice("tax_class", _("Tax treatment"), classes, old.tax_class))
    working = form.add(fields.text("working", _("Working to print"), old.working).or_else(""))
    recurring = form.add(fields.check("recurring", _("Repeat every month"), old.recurring))
    first = form.add(fields.month("first", _("First month billed"), old.first).optional())
    first.hint(_("Leave it empty to begin with the next invoice."))
    last = form.add(fields.month("last", _("Last month billed"), old.last).optional())
    form.set_shown(last, old.recurring)
    recurring.changed.connect(lambda: form.set_shown(last, recurring.value()))

    def save() -> None:
        new = replace(
            old,
            contract=contract_number,
            kind=kind.value(),
            label=label.value(),
            amount=amount.value(),
            tax_class=tax_class.value(),
            working=working.value(),
            reason=reason.value(),
            recurring=recurring.value(),
            first=first.value(),
            last=last.value() if recurring.value() else None,
        )
        session.office.billing.save_extras(new)

    dialog.on_save(save, lambda _none: session.notify(_("The extra line was saved.")))
    dialog.present()
