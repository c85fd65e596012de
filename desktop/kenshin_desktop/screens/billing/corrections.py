"""The customers whose issued invoices would now come out differently, and deciding what to do."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.money import total_yen
from kenshin.base.progress import Progress
from kenshin.office.door.corrections import Correction, choices
from kenshin.receivables.differences import Remedies, Remedy
from kenshin.records.billing import InvoiceSummary
from kenshin.records.corrections import Decision
from kenshin_desktop.dialogs.billing.apologies import apologies_title, preview_apologies
from kenshin_desktop.dialogs.billing.explanation import InvoiceExplanation
from kenshin_desktop.dialogs.billing.papers import preview_invoices
from kenshin_desktop.screens.billing.apologies import show_decisions
from kenshin_desktop.screens.billing.correction_story import story_items
from kenshin_desktop.screens.billing.remedy_words import remedy_effect, remedy_name, signed
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.layout import STRETCH, row, split
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table import DataTable


def _columns() -> list[Column[Correction]]:
    return [
        Column(_("Customer no."), lambda each: each.customer.number),
        Column(_("Room"), lambda each: each.customer.room),
        Column(_("Customer name"), lambda each: each.customer.name),
        Column(
            _("Difference in yen"),
            lambda each: None if each.problems else each.difference,
            "yen",
            lambda each: Tone.DANGER if each.problems else None,
            lambda each: _("Cannot be worked out") if each.problems else signed(each.difference),
            need="vital",
        ),
    ]


class CorrectionsView(View):
    """The screen finds the corrections, since its tab's title counts them."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._story, self._wanted = InvoiceExplanation(), ""
        self._table = DataTable[Correction](
            _("Corrections"),
            _columns(),
            key=lambda each: each.customer.number,
            keywords=lambda each: each.customer.kana,
            empty=EmptyState(""),
            on_select=self._tell,
            on_open=lambda each: self._decide([each]),
            multiple=True,
        )
        self._one = Button(
            _("Decide for the selected…"), lambda: self._decide(self._table.selected), "primary"
        )
        self._all = Button(_("Decide for all listed…"), lambda: self._decide(self._table.rows))
        made = Button(_("Corrections made, and letters…"), lambda: show_decisions(self, session))
        self.add(
            row(self._table.search_box(), STRETCH, made, self._all, self._one),
            split(self._table, self._story, (1, 2)),
        )
        self.body.setStretch(1, 1)
        self._tell(None)

    def select_customer(self, number: str) -> None:
        """Now, or once the search has ended."""
        self._wanted = number
        self._table.select(number)

    def show_searching(self) -> None:
        self._table.empty.set(_("Checking the issued invoices…"))
        self.setEnabled(False)

    def show_corrections(self, corrections: Sequence[Correction]) -> None:
        self.setEnabled(True)
        self._table.empty.set(
            _("No invoice needs correcting"),
            _("When you correct a reading, a contract or a price, the invoices that it changes appear here."),
        )
        self._table.set_rows(corrections)
        self._all.setEnabled(bool(corrections))
        if self._wanted:
            self._table.select(self._wanted)
            self._wanted = ""
        if self._table.current is None:
            self._table.select_first()
        self._tell(self._table.current)

    def _tell(self, correction: Correction | None) -> None:
        self._one.setEnabled(correction is not None)
        self._story.setVisible(correction is not None)
        if correction:
            self.load(
                partial(self.office.corrections.advise, correction, self.session.today()),
                lambda advice: self._story.show_items(*story_items(self, self.session, correction, advice)),
            )

    def _decide(self, corrections: Sequence[Correction]) -> None:
        if corrections:
            _ask_remedy(self, self.session, list(corrections))


def _ask_remedy(parent: QWidget, session: Session, corrections: list[Correction]) -> None:
    tasks = session.office.corrections
    intro = _(
        "Customers: {customers}. Invoices: {invoices}. Difference in all: {difference:+,} yen. "
        "One decision covers all of a customer's invoices.",
        customers=len(corrections),
        invoices=sum(len(correction.touched) for correction in corrections),
        difference=total_yen(correction.difference for correction in corrections),
    )
    dialog = FormDialog(parent, _("Decide how to correct"), _("Carry it out"), intro, width=680)
    options = [(remedies, remedy_name(remedies)) for remedies in choices(corrections)]
    remedy = dialog.form.add(
        fields.choice("remedy", _("Way to correct"), options, tasks.recommended_for(corrections))
    )
    reason = dialog.form.add(
        fields.text("reason", _("Reason")).hint(_("The customer reads it on the papers."))
    )
    day = dialog.form.add(fields.day("day", _("Day of correcting"), session.today()))

    def prepare() -> Callable[[Progress], tuple[list[InvoiceSummary], list[Decision]]]:
        customers = {correction.customer.number for correction in corrections}
        decision = (remedy.value(), reason.value(), day.value())

        def decide(_progress: Progress) -> tuple[list[InvoiceSummary], list[Decision]]:
            before = tasks.decision_count()
            issued = tasks.correct(customers, *decision)
            return issued, [] if decision[0] == Remedies.always(Remedy.LEAVE) else tasks.decisions_after(
                before
            )

        return decide

    def report(outcome: tuple[list[InvoiceSummary], list[Decision]]) -> None:
        issued, decisions = outcome
        session.notify(_("The decision was carried out."))
        letters = partial(preview_apologies, parent, session, decisions)
        if issued:
            onward = (_("On to: {papers}", papers=apologies_title(decisions)), letters) if decisions else None
            preview_invoices(parent, session, [invoice.number for invoice in issued], onward)
        else:
            letters()

    remedy.changed.connect(lambda: remedy.hint(remedy_effect(remedy.value())))
    remedy.hint(remedy_effect(remedy.value()))
    dialog.on_save_task(prepare, report)
    dialog.present()
