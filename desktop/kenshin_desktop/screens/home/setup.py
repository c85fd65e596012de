"""The steps from an empty book to the first invoice."""

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.office.door.agenda import Setup
from kenshin_desktop.dialogs.billing.cures import Cures
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.theme import GAP, TIGHT, WIDE, Tone, restyle
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.labels import Label, badge, note
from kenshin_desktop.widgets.layout import Card, Rule, add, boxed, column, row


class SetupCard(Card):
    def __init__(self, session: Session) -> None:
        intro = note(_("These steps lead to your first invoice."))
        super().__init__(intro, title=_("Getting started"))
        self._intro = intro
        self._session = session
        self._unpriced: str | None = None
        self._steps: list[tuple[QWidget, Label, tuple[Button, ...]]] = []
        self._add_step(
            _("Your own details"),
            _("The name, address, registration number and bank account that invoices print."),
            Button(_("Enter your details"), lambda: session.go(Page.SETTINGS, Target(tab="issuer"))),
        )
        self._add_step(
            _("A building and its prices"),
            _("Its name, its reading day, and how you charge. It ends on a trial invoice."),
            Button(_("Register a building…"), self._add_building),
        )
        self._add_step(
            _("The residents"),
            _("One by one, or all at once from an Excel or CSV list."),
            Button(_("One by one…"), lambda: session.go(Page.CUSTOMERS, Target(action="move_in"))),
            Button(_("Import a list of them…"), self._import_residents),
        )
        self._add_step(
            _("This month's unit prices"),
            _("The fuel adjustment. The levy and the relief come with the program."),
            Button(_("Enter the first prices…"), self._enter_prices),
        )
        optional = badge()
        optional.set(_("If needed"), Tone.MUTED)
        self._more = self._add_row(
            optional,
            _("Water, parking and the like"),
            _("Only if you bill them too. They go on the same invoice."),
            Button(_("Add water or gas…"), self._add_meters),
            Button(_("Add parking or dues…"), self._add_lines),
        )

    def _add_step(self, title: str, advice: str, *buttons: Button) -> None:
        mark = badge()
        self._steps.append((self._add_row(mark, title, advice, *buttons), mark, buttons))

    def _add_row(self, mark: Label, title: str, advice: str, *buttons: Button) -> QWidget:
        line = row(
            mark, column(Label(title, role="strong"), note(advice), gap=TIGHT), row(*buttons), gap=WIDE
        )
        line.setStretch(1, 1)
        line.setContentsMargins(0, GAP, 0, GAP)
        step = boxed(column(Rule(), line, gap=self.body.spacing()))
        add(self.body, step)
        return step

    def set(self, setup: Setup) -> None:
        self._unpriced = setup.unpriced_building
        self._more.setVisible(setup.has_residents)
        done = (setup.has_issuer, setup.has_building, setup.has_residents, setup.has_prices)
        possible = (True, True, setup.has_building, self._unpriced is not None)
        # Once there are residents, the buildings' rows have the primary button.
        leading = None if setup.has_residents else done.index(False)
        needed = (True, True, True, setup.has_monthly_prices)
        for place, (step, mark, buttons) in enumerate(self._steps):
            step.setVisible(needed[place] and not (done[place] and setup.has_residents))
            mark.set(*(("✓", Tone.SUCCESS) if done[place] else (str(place + 1), Tone.INFO)))
            restyle(buttons[-1], "kind", "primary" if place == leading else "normal")
            for button in buttons:
                button.setEnabled(possible[place])
        self._intro.setVisible(any(step.isVisibleTo(self) for step, _mark, _buttons in self._steps))

    def _add_building(self) -> None:
        from kenshin_desktop.dialogs.set_up.wizard import add_building

        add_building(self, self._session)

    def _import_residents(self) -> None:
        from kenshin.office.door.imports import Kind
        from kenshin_desktop.dialogs.importing.wizard import import_table

        import_table(self, self._session, Kind.CONTRACTS)

    def _add_meters(self) -> None:
        from kenshin_desktop.dialogs.customers.room_meters import add_meters

        first, *others = self._session.office.buildings.all().values()
        if others:
            self._session.go(Page.CUSTOMERS, Target(tab="buildings"))
        else:
            add_meters(self, self._session, first)

    def _add_lines(self) -> None:
        from kenshin_desktop.dialogs.billing.extra_form import charge_rooms

        charge_rooms(self, self._session)

    def _enter_prices(self) -> None:
        if self._unpriced:
            Cures(self, self._session, self._session.month).enter_prices(self._unpriced)
