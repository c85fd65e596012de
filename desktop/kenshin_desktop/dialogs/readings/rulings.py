"""Agreed usage (協定) with its candidates side by side, and estimates (推定)."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import N_, _
from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.base.quantities import total_kwh
from kenshin.metering.agreed import Appliance
from kenshin.office.door.readings import Case, Estimates, Facts, Method, RoundRow, UsageCandidate
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import Dialog, confirm, show_problems
from kenshin_desktop.widgets.field import Field
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.labels import note
from kenshin_desktop.widgets.layout import add
from kenshin_desktop.widgets.rows import InputRow, RowsField
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import attempt, run_task

_METHODS = {
    Method.LAST_MONTH: N_("Last month, by days"),
    Method.LAST_YEAR: N_("A year ago, by days"),
    Method.THREE_MONTHS: N_("Last three months, by days"),
    Method.REPLACEMENT: N_("The replacement meter"),
    Method.REFERENCE: N_("A reference meter"),
    Method.APPLIANCES: N_("Load × hours"),
    Method.ERROR: N_("Corrected for the meter's error"),
}
_BY_PERIODS = {
    Method.LAST_MONTH: N_("The last period, by days"),
    Method.THREE_MONTHS: N_("The last three periods, by days"),
}


def rule_usage(parent: QWidget, session: Session, contract_number: str, month: Month) -> None:
    attempt(
        parent,
        lambda: session.office.readings.open_case(contract_number, month),
        lambda case: _AgreeDialog(parent, session, case).present(),
    )


def _appliance_row(appliance: Appliance | None) -> InputRow[Appliance]:
    kw = fields.decimal("kw", _("Load (kW)"), appliance.kw if appliance else None)
    hours = fields.decimal("hours", _("Hours in the period"), appliance.hours if appliance else None)
    return InputRow([kw, hours], lambda: Appliance(kw.value(), hours.value()))


def _intro(row: RoundRow) -> str:
    period = row.cycle.period
    parts = [
        _("{who}, {month}", who=row.label, month=row.cycle.month),
        _(
            "{first} to {last} ({days} days)",
            first=period.start,
            last=period.last_day,
            days=period.days,
        ),
    ]
    if row.billed:
        parts.append(_("It is billed, so a change calls for correcting the invoice."))
    if row.registers and not row.dials and not row.cycle.final:
        parts.append(_("With no index entered, the agreed usage is taken off the next reading's."))
    return "　".join(parts)


class _AgreeDialog(FormDialog):
    def __init__(self, parent: QWidget, session: Session, case: Case) -> None:
        super().__init__(parent, _("Agree on the usage"), _("Agree"), _intro(case.row), width=880)
        self._case, self._session, self._unit = case, session, case.row.contract.commodity.unit
        names = _METHODS if case.row.contract.interval == 1 else _METHODS | _BY_PERIODS
        self._table = self.form.add_widget(
            DataTable[UsageCandidate](
                _("Methods of agreeing"),
                [
                    Column(_("Method of agreeing"), lambda c: _(names[c.method])),
                    Column(
                        _("Used {unit}", unit=self._unit),
                        lambda c: c.worked.total if c.worked else None,
                        "number",
                    ),
                    Column(
                        _("How it is worked out"),
                        lambda c: c.worked.working if c.worked else c.obstacle,
                        tone=lambda c: None if c.worked else Tone.MUTED,
                    ),
                ],
                key=lambda candidate: candidate.method,
                on_select=self._choose,
            )
        )
        self._table.view.horizontalHeader().setSectionsClickable(False)
        self._inputs = self._add_inputs(case.known)
        label = _("Usage to agree on")
        self._kwh = {
            band: self.form.add(fields.decimal(f"kwh.{band}", f"{label} {band}".strip(), unit=self._unit))
            for band in case.bands
        }
        self._demand = self.form.add(
            fields.decimal("demand", _("Agreed maximum demand"), unit="kW").optional()
        )
        self.form.set_shown(self._demand, case.row.needs_demand)
        self._cause = self.form.add(
            fields.text("reason", _("Why it is agreed"), example=_("The meter failed"))
        ).hint(_("It is printed on the invoice, with the working."))
        for inputs in self._inputs.values():
            for field in inputs:
                field.changed.connect(self._work_out)
        self._work_out()
        self._table.fit_height()
        self._table.select(next((c.method for c in self._table.rows if c.worked), Method.REPLACEMENT))
        self.on_save(self._agree, lambda _none: session.notify(_("The agreed usage is saved.")))

    def present(self) -> None:
        super().present()
        self._table.setFocus()

    def _add_inputs(self, known: Facts) -> dict[Method, Sequence[Field[Any]]]:
        form = self.form
        self._new_kwh = form.add(
            fields.decimal("new_kwh", _("Measured by the new meter"), known.replacement_kwh, self._unit)
        )
        self._new_days = form.add(fields.integer("new_days", _("Days that it ran"), known.replacement_days))
        self._reference = form.add(fields.decimal("reference", _("Measured by that meter"), unit=self._unit))
        self._appliances = form.add(RowsField("appliances", _("Appliances"), _appliance_row))
        self._measured = form.add(
            fields.decimal("measured", _("Measured by the faulty meter"), known.measured_kwh, self._unit)
        )
        self._error = form.add(fields.decimal("error", _("The meter's error"), unit="%"))
        self._error.hint(_("Positive if it runs fast, negative if it runs slow."))
        self._onset_known = form.add(
            fields.check("onset", _("It is known that the error began before this period"))
        )
        self._found_on = form.add(fields.day("found_on", _("Reported or found on")))
        self._onset_known.changed.connect(lambda: self._found_on.setEnabled(not self._onset_known.value()))
        return {
            Method.REPLACEMENT: [self._new_kwh, self._new_days],
            Method.REFERENCE: [self._reference],
            Method.APPLIANCES: [self._appliances],
            Method.ERROR: [self._measured, self._error, self._onset_known, self._found_on],
        }

    def _work_out(self) -> None:
        facts = Facts(
            replacement_kwh=self._new_kwh.peek(),
            replacement_days=self._new_days.peek(),
            reference_kwh=self._reference.peek(),
            appliances=self._appliances.peek() or (),
            measured_kwh=self._measured.peek(),
            error_percent=self._error.peek(),
            onset_known=self._onset_known.value(),
            found_on=self._found_on.peek(),
        )
        self._table.set_rows(self._case.candidates(facts))

    def _choose(self, candidate: UsageCandidate | None) -> None:
        for method, inputs in self._inputs.items():
            for field in inputs:
                self.form.set_shown(field, candidate is not None and method is candidate.method)
        kwh = self._case.by_band(candidate.worked) if candidate and candidate.worked else {}
        for band, field in self._kwh.items():
            field.set(kwh.get(band))

    def _agree(self) -> None:
        if (candidate := self._table.current) is None:
            raise Refused(_("Select a method in the table."))
        kwh = {band: field.value() for band, field in self._kwh.items()}
        cause, demand = self._cause.value(), self._demand.value()
        self._session.office.readings.agree(self._case, candidate, kwh, cause, demand)


def estimate_usage(parent: QWidget, session: Session, rows: Sequence[RoundRow]) -> None:
    """Shows the figures before any is saved."""
    office, month = session.office, session.month
    run_task(
        parent,
        _("Estimate the usage"),
        lambda _progress: office.readings.estimates_for(rows, month),
        partial(_offer, parent, session, {row.contract.number: row for row in rows}),
    )


def _offer(parent: QWidget, session: Session, rows: dict[str, RoundRow], estimates: Estimates) -> None:
    if not estimates.rulings:
        problems = estimates.passed_over or Refused(_("No row is left unread.")).problems
        show_problems(parent, problems, _("Nothing can be estimated"))
        return
    dialog = Dialog(parent, _("Estimate the usage"), 820, 440)
    table = DataTable[tuple[str, Decimal | None, str]](
        _("Estimated usage"),
        [
            Column(_("Contract holder"), lambda line: line[0]),
            Column(_("Usage"), lambda line: line[1], "number"),
            Column(_("How it is worked out"), lambda line: line[2]),
        ],
        tone=lambda line: Tone.WARNING if line[1] is None else None,
    )
    lines = [(rows[r.contract].label, total_kwh(r.kwh.values()), r.reason) for r in estimates.rulings]
    table.set_rows([*((problem.place, None, problem.message) for problem in estimates.passed_over), *lines])
    advice = _("The invoice is marked as estimated. The invoice after the next real reading settles it.")
    add(dialog.body, note(advice), table)

    def save() -> None:
        dialog.accept()
        run_task(
            parent,
            _("Estimate the usage"),
            lambda _progress: session.office.readings.save_estimates(estimates),
        )

    dialog.add_button(_("Cancel"), dialog.reject)
    dialog.add_button(_("Estimate {count} rows", count=len(lines)), save, "primary").setFocus()
    dialog.present()


def withdraw_rulings(parent: QWidget, session: Session, rows: Sequence[RoundRow]) -> None:
    message = _("The agreed or estimated usage of {count} rows gives way to their readings.", count=len(rows))
    withdraw = partial(session.office.readings.withdraw, rows)
    title = _("Withdraw the agreed or estimated usage?")
    confirm(parent, title, message, _("Withdraw it"), lambda: attempt(parent, withdraw))
