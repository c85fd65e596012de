"""The editor of one version: its plans and its rules in tabs, with a trial calculation beside them."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import N_, _
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.office.door import Office
from kenshin.terms.checks import version_problems, version_warnings
from kenshin.terms.model import Version
from kenshin_desktop.dialogs.terms.editor import monthly_rules, office_rules, pricing_rules
from kenshin_desktop.dialogs.terms.editor.plans_page import PlansPage
from kenshin_desktop.dialogs.terms.editor.pricing_rules import VersionForm
from kenshin_desktop.dialogs.terms.editor.record_form import RecordForm
from kenshin_desktop.dialogs.terms.editor.trial_pane import TrialPane
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.dialogs import EditingDialog, show_problems
from kenshin_desktop.widgets.layout import Tabs, add, scrolled, split
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.work import attempt, run_task

GENERAL, PLANS = "general", "plans"

_RULE_PAGES: dict[str, tuple[str, Callable[[VersionForm], None]]] = {
    "monthly": (N_("Monthly additions"), monthly_rules.monthly),
    "usage": (N_("Usage and days"), pricing_rules.usage),
    "payment": (N_("Due date and fees"), office_rules.payment),
    "arrears": (N_("Late payment"), office_rules.arrears),
    "contracts": (N_("Contract and deposit"), office_rules.contracts),
    "clauses": (N_("Clauses"), office_rules.clauses),
}


class VersionEditor(EditingDialog):
    """`save` runs on a worker. The editor closes only once it has succeeded, or the clerk says so."""

    def __init__(
        self,
        parent: QWidget,
        office: Office,
        month: Month,
        title: str,
        version: Version,
        save: Callable[[Version], object],
    ) -> None:
        super().__init__(parent, title, 1280, 760)
        self._original, self._save_version = version, save
        self._forms: dict[str, VersionForm] = {}
        self._editable, self._touched = True, False
        self._notice, self._warnings = Banner(), Banner()
        self._plans = PlansPage(version.plans, version.commodity)
        self._trial = TrialPane(office, month)

        self.tabs = Tabs()
        self.tabs.add(GENERAL, _("Date and tax"), self._build_page(GENERAL, pricing_rules.general))
        self.tabs.add(PLANS, _("Plans and prices"), self._plans)
        for key, (name, fill) in _RULE_PAGES.items():
            self.tabs.add(key, _(name), partial(self._build_page, key, fill))
        add(self.body, self._notice, self._warnings, split(self.tabs, self._trial, (9, 4)))

        self._cancel = self.add_button(_("Cancel"), self.reject)
        self._saver = self.add_button(_("Save"), self._save, "primary")
        self._saver.setDefault(False)  # Enter in one of many fields must not close them all
        self._plans.changed.connect(self._take_edit)
        self._plans.turned.connect(self._review)
        if version.plans:
            self._review()
        else:  # nothing is typed yet, so nothing is wrong
            self._plans.show_tax(version.tax.prices)
            self._trial.suspend(_("Enter a plan's name and prices to see a trial."))

    def offer_effect(self, show: Callable[[QWidget, Version], None]) -> None:
        """Add a button that hands over the version as it now stands in the forms."""
        button = Button(_("Effect on a building…"), lambda: self._with_version(partial(show, self)))
        self.footer.insertWidget(0, button)

    def say(self, text: str) -> None:
        self._notice.set(text)

    def freeze(self) -> None:
        """For a version that invoices have used: read-only until the clerk asks to put it right."""

        def unlock() -> None:
            unlocker.hide()
            self._set_editable(True)
            message = _(
                "Saving keeps the used version on record and puts this one in its place from the same day. "
                "The invoices that would change are then listed under corrections on the billing screen."
            )
            self._notice.set(message, Tone.WARNING)

        unlocker = Button(_("Put a mistake right"), unlock)
        self.footer.insertWidget(self.footer.indexOf(self._cancel), unlocker)
        self._forms[GENERAL].fields[0].setEnabled(False)
        self._set_editable(False)
        self.say(
            _("Invoices were priced with this version, so it is read-only. For new prices, add a revision.")
        )

    def _set_editable(self, editable: bool) -> None:
        self._editable = editable
        self._plans.set_editable(editable)
        for form in self._forms.values():
            form.setEnabled(editable)
        self._saver.setVisible(editable)
        self._cancel.setText(_("Cancel") if editable else _("Close"))

    def _build_page(self, key: str, fill: Callable[[VersionForm], None]) -> QWidget:
        form = self._forms[key] = RecordForm(self._original)
        fill(form)
        form.setEnabled(self._editable)
        form.changed.connect(self._take_edit)
        return scrolled(form)

    def _typed(self) -> Version:
        """Raises `Refused` if a field cannot be read."""
        version, problems = self._original, list[Problem]()
        for form in self._forms.values():
            try:
                version = form.applied_to(version)
            except Refused as refusal:
                problems += refusal.problems
        try:
            version = replace(version, plans=self._plans.read())
        except Refused as refusal:
            problems += refusal.problems
        refuse_any(problems)
        return version

    def _checked(self) -> Version:
        version = self._typed()
        refuse_any(version_problems(version))
        return version

    def _take_edit(self) -> None:
        self._touched = True
        self._review()

    def _review(self) -> None:
        with suppress(Refused):
            self._plans.show_tax(self._forms[GENERAL].read().tax.prices)
        try:
            version = self._checked()
        except Refused as refusal:
            self._place(refusal.problems, focus=False)
            self._trial.suspend(
                _("The trial goes on once this is corrected: {problem}", problem=refusal.problems[0])
            )
            return
        self._place((), focus=False)
        self._warnings.set("\n".join(warning.message for warning in version_warnings(version)), Tone.WARNING)
        self._trial.try_plan(version, version.plans[self._plans.position])

    def _page_of(self, problem: Problem) -> str | None:
        path = f"{problem.field}."
        if path.startswith(f"{PLANS}."):
            return PLANS
        owners = (
            key for key, form in self._forms.items() if any(path.startswith(f"{f.key}.") for f in form.fields)
        )
        return next(owners, None)

    def _place(self, problems: Sequence[Problem], *, focus: bool) -> None:
        """Each beside its field. With `focus`, go to the first."""
        first = self._page_of(problems[0]) if focus else None
        if first:
            self.tabs.open(first)
        self._plans.show_problems(problems, focus=first == PLANS)
        for key, form in self._forms.items():
            form.show_problems([p for p in problems if self._page_of(p) == key], focus=first == key)

    def _show_refusal(self, refusal: Refused) -> None:
        self._place(refusal.problems, focus=True)
        if unplaced := [problem for problem in refusal.problems if self._page_of(problem) is None]:
            show_problems(self, unplaced)

    def _with_version(self, use: Callable[[Version], object]) -> None:
        attempt(self, self._checked, use, self._show_refusal)

    def _save(self) -> None:
        def start(version: Version) -> None:
            save = self._save_version
            run_task(
                self,
                _("Save"),
                lambda _progress: save(version),
                lambda _saved: self.accept(),
                self._show_refusal,
            )

        self._with_version(start)

    def is_edited(self) -> bool:
        try:
            return self._editable and self._typed() != self._original
        except Refused:
            return self._touched  # a blank version cannot be read either
