"""What the calculators share: figures above, and below them the working, which follows the typing."""

from collections.abc import Callable

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.base.problems import Refused
from kenshin.office.door.settlements import Proposal
from kenshin_desktop.session import Session
from kenshin_desktop.theme import GAP, Tone
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.labels import Label
from kenshin_desktop.widgets.layout import add, column
from kenshin_desktop.work import Loader

Prepare = Callable[[], Callable[[], Proposal]]
"""Reads the fields, and returns the calculation for a worker."""

_WORKING_HEIGHT = 132


class CalculatorDialog(FormDialog):
    def __init__(self, parent: QWidget, session: Session, number: str, title: str) -> None:
        self.calculator = session.office.settlements.calculator(number, session.today())
        intro = _("{customer}: nothing is billed until you confirm.", customer=self.calculator.contract.label)
        super().__init__(parent, title, _("Confirm the result"), intro, width=720)
        self._session, self._loader = session, Loader(self)
        self._result = Label(role="heading", wrap=True)
        self._working = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self._working.setAccessibleName(_("How it is worked out"))
        self._working.setFixedHeight(_WORKING_HEIGHT)
        add(self.body, column(self._result, self._working, gap=GAP))

    def calculate(self, prepare: Prepare) -> None:
        """Present the dialog, once the form has the calculator's own fields."""

        def recalculate() -> None:
            try:
                self._loader.load(prepare(), self._show, self._show_refusal)
            except Refused as refusal:
                self._loader.cancel()
                self._show_refusal(refusal)

        def confirm() -> Proposal:
            proposal = prepare()()
            self.calculator.confirm(proposal, reason.value())
            return proposal

        for field in self.form.fields:
            field.changed.connect(recalculate)
        reason = self.form.add(fields.text("reason", _("Reason")))
        self.on_save(confirm, self._announce)
        recalculate()
        self.present()

    def _show(self, proposal: Proposal) -> None:
        texts = [*proposal.remarks, *proposal.steps]
        if line := proposal.line:
            tax = _("tax included") if line.taxable else _("not taxable")
            self._result.set(f"{line.label}　{yen(int(line.amount))}（{tax}）")
            texts.insert(0, f"{line.working}　{line.clause}".strip())
        else:
            self._result.set(_("Nothing is added to the invoice."))
        earlier = [
            _("Note: a line of this name for {amount:,} yen was added before.", amount=extra.amount)
            for extra in (self.calculator.earlier_lines(line.label) if line else ())
        ]
        self._working.setPlainText("\n".join([*earlier, *texts]))

    def _show_refusal(self, refusal: Refused) -> None:
        self._result.set(_("No result yet"), Tone.MUTED)
        self._working.setPlainText(str(refusal))

    def _announce(self, proposal: Proposal) -> None:
        if line := proposal.line:
            message = _(
                "{label} of {amount:,} yen goes on the next invoice.",
                label=line.label,
                amount=int(line.amount),
            )
        else:
            message = " ".join(proposal.remarks)
        self._session.notify(message)
