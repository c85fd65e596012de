"""The list of extra lines: one contract's, or the office's own lines for a whole building."""

from collections.abc import Callable
from functools import partial

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.office.door.other_lines import LineRow
from kenshin.receivables.invoice import invoice_label
from kenshin.records.billing import Extra
from kenshin_desktop.dialogs.billing.extra_form import change_extras, charge_rooms, edit_extra
from kenshin_desktop.dialogs.customers.aftermath import Aftermath
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import Dialog
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.labels import paragraph, shown
from kenshin_desktop.widgets.layout import STRETCH, add, row
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import attempt


class ExtrasView(View):
    watches = frozenset({"extras", "billed"})

    def __init__(self, session: Session, contract: str | None = None) -> None:
        """Without a `contract`, for the session's building."""
        super().__init__(session)
        self._contract = contract
        self._edit_button = Button(_("Change this line…"), self._edit)
        self._end_button = Button(_("Stop repeating…"), self._end)
        self._remove_button = Button(_("Remove this line…"), self._remove, "danger")
        whose: list[Column[LineRow]] = [
            Column(_("Room"), lambda r: r.contract.room),
            Column(_("Customer name"), lambda r: r.contract.name),
        ]
        self._table = DataTable[LineRow](
            _("Extra lines") if contract else _("Parking and dues"),
            [
                *([] if contract else whose),
                Column(_("Text on the invoice"), lambda r: r.extra.label),
                Column(_("Amount"), lambda r: r.extra.amount, "yen"),
                Column(_("Tax treatment"), lambda r: r.extra.tax_class.value),
                Column(_("Billed on"), lambda r: _when(r.extra)),
                Column(_("Account in the journal"), lambda r: r.extra.account),
                Column(_("Reason"), lambda r: r.extra.reason),
            ],
            key=lambda r: r.extra.id,
            empty=EmptyState(
                _("No extra lines"), _("Add a charge or a credit, for one invoice or for every month.")
            ),
            tone=lambda r: Tone.MUTED if r.is_over else None,
            on_select=lambda _row: self._enable(),
            on_open=lambda _row: self._edit_button.click(),
            multiple=True,
        )
        adding = Button(_("Add an extra line…"), self._add)
        search = [] if contract else [self._table.search_box(_("Room, name or line"))]
        buttons = (self._edit_button, self._end_button, self._remove_button)
        self.add(row(adding, *search, STRETCH, *buttons), self._table)
        self._enable()

    def refresh(self) -> None:
        lines = self.office.other_lines
        if self._contract:
            self.load(partial(lines.contract_line_rows, self._contract), self._table.set_rows)
        else:
            self.load(partial(lines.line_rows, self.session.building), self._table.set_rows)

    @property
    def _chosen(self) -> list[Extra]:
        return [each.extra for each in self._table.selected]

    def _enable(self) -> None:
        chosen = self._chosen
        wait = bool(chosen) and all(extra.invoice is None for extra in chosen)
        self._edit_button.setEnabled(wait)
        self._remove_button.setEnabled(wait)
        self._end_button.setEnabled(bool(chosen) and all(extra.recurring for extra in chosen))

    def _add(self) -> None:
        if self._contract:
            edit_extra(self, self.session, self._contract)
        else:
            charge_rooms(self, self.session)

    def _edit(self) -> None:
        change_extras(self, self.session, self._chosen)

    def _end(self) -> None:
        chosen = self._chosen
        dialog = FormDialog(self, _("Stop a monthly line"), intro=_names(chosen))
        usual = chosen[0].last or self.office.billing.last_billed_month(chosen[0].contract)
        last = dialog.form.add(fields.month("last", _("Last month billed"), usual))
        aftermath = Aftermath(self, self.session)
        dialog.on_save(
            lambda: self.office.other_lines.change_lines([replace(e, last=last.value()) for e in chosen]),
            lambda _none: aftermath.report(),
        )
        dialog.present()

    def _remove(self) -> None:
        chosen, tasks = self._chosen, self.office.other_lines
        dialog, aftermath = Dialog(self, _("Remove this line?")), Aftermath(self, self.session)

        def remove(task: Callable[[list[Extra]], None]) -> None:
            dialog.accept()
            attempt(self, partial(task, chosen), lambda _none: aftermath.report())

        message = _(
            "“{label}” will not be billed. Invoices already issued do not change.", label=_names(chosen)
        )
        add(dialog.body, paragraph(message))
        cancel = dialog.add_button(_("Cancel"), dialog.reject)
        if any(each.was_billed for each in self._table.selected):
            add(
                dialog.body,
                paragraph(_("If it should never have been billed, correct the issued invoices too.")),
            )
            dialog.add_button(_("Correct the issued invoices too"), lambda: remove(tasks.withdraw_lines))
        dialog.add_button(_("Remove the line"), lambda: remove(tasks.remove_lines), "danger")
        cancel.setFocus()
        dialog.present()


def _names(extras: list[Extra]) -> str:
    names = "、".join(dict.fromkeys(extra.label for extra in extras))
    return names if len(extras) == 1 else _("{names} ({count} lines)", names=names, count=len(extras))


def _when(extra: Extra) -> str:
    if extra.invoice:
        return f"No.{invoice_label(extra.invoice)}"
    if extra.first and extra.first == extra.last:
        return _("Only {month}", month=extra.first)
    months = f"{shown(extra.first)}～{shown(extra.last)}" if extra.first or extra.last else ""
    how_often = _("Every month") if extra.recurring else _("The next invoice")
    return f"{how_often} {months}".strip()


def show_extras(parent: QWidget, session: Session, contract_number: str) -> None:
    contract = session.office.contracts.get(contract_number)
    dialog = Dialog(parent, _("Extra lines of {customer}", customer=contract.label), width=880, height=440)
    add(dialog.body, ExtrasView(session, contract_number))
    dialog.add_button(_("Close"), dialog.accept, "primary")
    dialog.present()
