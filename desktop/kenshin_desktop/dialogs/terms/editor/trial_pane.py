"""The trial calculation beside the forms."""

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.office.door import Office
from kenshin.rating.trial import trial_bill
from kenshin.terms.model import Version
from kenshin.terms.plans import Plan
from kenshin_desktop.dialogs.terms.trial import TrialFigures, shown_line
from kenshin_desktop.theme import GAP, Tone
from kenshin_desktop.widgets.labels import Label, note, paragraph
from kenshin_desktop.widgets.layout import STRETCH, Card, Rule, add, clear, column, scrolled

_WIDTH = 300


class TrialPane(Card):
    def __init__(self, office: Office, month: Month) -> None:
        self._total = Label(role="figure")
        super().__init__(title=_("Trial calculation"), actions=(self._total,))
        self.setMinimumWidth(_WIDTH)
        self._subject: tuple[Version, Plan] | None = None
        self._figures, self._lines = TrialFigures(office, month, part_months=True), column(gap=GAP)
        self._figures.changed.connect(self._work_out)
        remark = note(_("One calendar month, without relief, reductions or fees."))
        add(self.body, scrolled(column(self._lines, Rule(), self._figures, remark, STRETCH, gap=GAP)))

    def try_plan(self, version: Version, plan: Plan) -> None:
        self._subject = version, plan
        self._work_out()

    def suspend(self, reason: str) -> None:
        self._subject = None
        self._explain(reason)

    def _explain(self, reason: str) -> None:
        self._total.set("—", Tone.MUTED)
        clear(self._lines)
        add(self._lines, paragraph(reason, Tone.WARNING))

    def _work_out(self) -> None:
        if self._subject is None:
            return
        version, plan = self._subject
        self._figures.ask_for(version, plan)
        try:
            bill = trial_bill(version, plan, self._figures.trial(plan))
        except Refused as refusal:
            self._explain(str(refusal))
            return
        self._total.set(yen(bill.amount), Tone.NORMAL)
        clear(self._lines)
        add(self._lines, *map(shown_line, bill.lines))
