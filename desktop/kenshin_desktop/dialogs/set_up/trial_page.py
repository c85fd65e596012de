"""The trial invoice, to hold against last month's from Excel."""

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import long_date, long_period, yen
from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.office.door import Office
from kenshin.office.door.set_up import NewBuilding
from kenshin.receivables.invoice import Invoice
from kenshin.receivables.parties import PaymentMethod
from kenshin_desktop.dialogs.terms.trial import TrialFigures, shown_line
from kenshin_desktop.theme import GAP, WIDE, Tone
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.forms import Form
from kenshin_desktop.widgets.labels import Label, note, paragraph
from kenshin_desktop.widgets.layout import STRETCH, Card, Rule, add, clear, column, row, scrolled
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.work import post


class TrialPage(QWidget):
    def __init__(self, office: Office, month: Month) -> None:
        super().__init__()
        self._office = office
        self._new: NewBuilding | None = None
        self._invoice: Invoice | None = None
        self._figures = TrialFigures(office, month.plus(-1), part_months=False)
        self.form = form = Form()
        self._plan = form.add(fields.choice("plan", _("Plan"), list[tuple[str, str]]()))
        form.add_widget(self._figures)
        form.section(_("To compare with"))
        methods = [(method, method.word) for method in PaymentMethod]
        self._method = form.add(fields.choice("method", _("Payment method"), methods, PaymentMethod.SLIP))
        self._theirs = form.add(fields.yen("theirs", _("What you billed for it")).optional())
        self._verdict, self._total, self._lines = Banner(), Label(role="figure"), column(gap=GAP)
        self._paper = Button(_("See it as an invoice…"), self._preview, "link")
        card = Card(
            self._verdict,
            scrolled(column(self._lines, STRETCH)),
            row(self._paper, STRETCH),
            title=_("Trial invoice"),
            actions=(self._total,),
        )
        intro = paragraph(
            _("Take one invoice that you made before, enter its usage, and compare the amounts.")
        )
        panes = row(scrolled(column(intro, form, STRETCH)), card, gap=WIDE, on=self)
        panes.setStretch(0, 1)
        panes.setStretch(1, 1)
        form.changed.connect(self._work_out)
        self._figures.changed.connect(self._work_out)

    def try_out(self, new: NewBuilding) -> None:
        self._new = None
        version = new.version_in(self._figures.month)
        names = [plan.name for plan in version.plans if not plan.awaits_prices] or [version.plans[0].name]
        self._plan.set_options((name, name) for name in names)
        self.form.set_shown(self._plan, len(names) > 1)
        self.form.set_shown(self._method, bool(version.fees.payment_slip or version.fees.debit_discount))
        self._new = new
        self._work_out()
        post(self, self._figures.setFocus)  # the usage is typed first

    def _work_out(self) -> None:
        if self._new is None:
            return
        version = self._new.version_in(self._figures.month)
        plan = version.plan(self._plan.value()) or version.plans[0]
        self._figures.ask_for(version, plan)
        self._figures.stand_in(self.form, place=1)
        clear(self._lines)
        try:
            trial = self._figures.trial(plan)
            self._invoice = self._office.set_up.trial_invoice(self._new, plan, trial, self._method.value())
        except Refused as refusal:
            self._invoice = None
            self._total.set("—", Tone.MUTED)
            self._verdict.set(str(refusal), Tone.WARNING)
        else:
            self._show(self._invoice)
        self._paper.setEnabled(self._invoice is not None)

    def _show(self, invoice: Invoice) -> None:
        self._total.set(yen(invoice.total))
        facts = _(
            "{period}. It holds {tax} of tax, and is due on {due}.",
            period=long_period(invoice.bills[0].period),
            tax=yen(invoice.tax),
            due=long_date(invoice.due),
        )
        add(self._lines, *map(shown_line, invoice.all_lines()), Rule(), note(facts))
        theirs = self._theirs.peek()
        if theirs is None:
            self._verdict.set("")
        elif theirs == invoice.total:
            self._verdict.set(_("It is the same to the yen."), Tone.SUCCESS)
        else:
            message = _(
                "It differs from yours by {difference:+,} yen. "
                "Compare the lines, and go back to change what differs.",
                difference=invoice.total - theirs,
            )
            self._verdict.set(message, Tone.WARNING)

    def _preview(self) -> None:
        from kenshin_desktop.widgets.pdf_preview import preview_pdf

        if invoice := self._invoice:
            write = self._office.set_up.write_trial_invoice
            preview_pdf(self, _("Trial invoice"), lambda path, _progress: write(invoice, path))
