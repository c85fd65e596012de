"""The book's terms, version by version, with the chosen one's prices."""

from collections.abc import Callable
from datetime import date
from functools import partial

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.office.door.terms import ListedPrice, Revision, VersionRow, VersionStanding, listed_prices
from kenshin.terms.model import Version
from kenshin.terms.rules import TaxInPrices
from kenshin.terms.shipped import formula_source
from kenshin_desktop.dialogs.terms.comparison import show_effect
from kenshin_desktop.dialogs.terms.words import (
    CONFIRMATION_TONES,
    confirmation_word,
    source_date,
    source_text,
)
from kenshin_desktop.screens.terms import exchange, tasks
from kenshin_desktop.session import Session
from kenshin_desktop.theme import GAP, Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets.buttons import Button, MenuButton, MenuItem
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.labels import note
from kenshin_desktop.widgets.layout import STRETCH, boxed, column, row, split
from kenshin_desktop.widgets.panels import Banner, EmptyState
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import attempt


def _columns() -> list[Column[VersionRow]]:
    standings = {
        VersionStanding.CURRENT: (_("In force"), Tone.SUCCESS),
        VersionStanding.FUTURE: (_("Not yet in force"), Tone.INFO),
        VersionStanding.PAST: (_("No longer in force"), Tone.MUTED),
    }
    return [
        Column(_("Terms"), lambda r: r.terms.name),
        Column(_("In force from"), lambda r: r.stored.version.effective, "date"),
        Column(
            _("State"), lambda r: standings[r.standing][0], "badge", tone=lambda r: standings[r.standing][1]
        ),
        Column(
            _("Price check"),
            lambda r: None if r.stored.checked else _("Unchecked"),
            "badge",
            tone=lambda _r: Tone.WARNING,
        ),
        Column(_("Invoices"), lambda r: _("Used") if r.stored.used else None, need="spare"),
    ]


def _price_columns(tax: TaxInPrices, shipped: bool) -> list[Column[ListedPrice]]:
    header = _("Yen with tax") if tax is TaxInPrices.INCLUDED else _("Yen without tax")
    columns = [
        Column[ListedPrice](_("Plan"), lambda p: p.plan),
        Column[ListedPrice](_("Kind of price"), lambda p: p.name),
        Column[ListedPrice](header, lambda p: p.price, "price", need="vital"),
    ]
    sources = [
        Column[ListedPrice](_("As of"), lambda p: source_date(p.source) if p.source else None),
        Column[ListedPrice](
            _("How well confirmed"),
            lambda p: confirmation_word(p.source.confirmed) if p.source else None,
            "badge",
            tone=lambda p: CONFIRMATION_TONES[p.source.confirmed] if p.source else None,
        ),
    ]
    return columns + sources if shipped else columns


def _formula_sources(version: Version) -> list[str]:
    names = {"fuel": _("The fuel adjustment's formula"), "island": _("The island adjustment's formula")}
    return [
        source_text(name, source) for key, name in names.items() if (source := formula_source(version, key))
    ]


class VersionsTab(View):
    watches = frozenset({"terms", "terms_versions", "buildings"})

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._wanted_terms: str | None = None
        self._known: set[tuple[str, date]] = set()
        self._table = DataTable[VersionRow](
            _("Versions of the terms"),
            _columns(),
            key=lambda r: (r.terms.id, r.stored.version.effective),
            empty=EmptyState(
                _("No terms yet"),
                _("Add terms from a preset, or choose a preset when you register a building."),
            ),
            on_select=self._show_version,
            on_open=partial(tasks.edit_version, self, session),
            menu=self._more_items,
        )
        self._prices = DataTable[ListedPrice](
            _("Prices of the version"),
            _price_columns(TaxInPrices.INCLUDED, shipped=False),
            on_select=self._show_source,
        )
        self._check = Banner("", Tone.WARNING, Button(_("I have checked"), self._mark_checked))
        self._about, self._source = note(), note()
        self._editor = Button("", lambda: self._with_current(tasks.edit_version), "primary")
        self._more = MenuButton(_("More"))
        revise = Button(_("Add a revision…"), lambda: self._with_current(tasks.add_revision))
        self._effect = Button(_("This revision's effect, and notices of it…"), self._show_effect)
        self._actions = boxed(row(self._more, self._effect, revise, self._editor))
        self._details = boxed(column(self._about, self._prices, self._source, gap=GAP))
        add_terms = MenuButton(
            _("Add terms"),
            [
                (
                    _("From a preset, a copy or a blank form…"),
                    lambda: tasks.add_terms(self, session, self._turn_to),
                ),
                (_("From a terms file…"), lambda: exchange.import_terms(self, session, self._turn_to)),
            ],
        )
        self.add(
            row(add_terms, STRETCH, self._actions), self._check, split(self._table, self._details, (9, 10))
        )
        self._show_version(None)

    def refresh(self) -> None:
        self.load(partial(self.office.terms.version_rows, self.session.today()), self._show_rows)

    def _turn_to(self, terms: str) -> None:
        self._wanted_terms = terms
        self.refresh_soon()

    def _show_rows(self, rows: list[VersionRow]) -> None:
        known, self._known = self._known, {(r.terms.id, r.stored.version.effective) for r in rows}
        added = (r for r in rows if known and (r.terms.id, r.stored.version.effective) not in known)
        self._table.set_rows(rows)
        if wanted := next((r for r in rows if r.terms.id == self._wanted_terms), next(added, None)):
            self._table.select((wanted.terms.id, wanted.stored.version.effective))
            self._wanted_terms = None
        elif self._table.current is None:
            self._table.select_first()
        self._show_version(self._table.current)

    def _show_version(self, chosen: VersionRow | None) -> None:
        self._actions.setVisible(chosen is not None)
        self._details.setVisible(chosen is not None)
        if chosen is None:
            self._check.set("")
            return
        version = chosen.stored.version
        request = _(
            "These are prices as of {day}. Compare them with your own price list before you bill.",
            day=version.effective,
        )
        self._check.set("" if chosen.stored.checked else request, Tone.WARNING)
        users = _("Buildings on these terms: {names}", names="、".join(chosen.buildings) or "—")
        self._about.setText(f"{version.note}\n{users}".strip())
        listed = listed_prices(version)
        self._prices.set_columns(_price_columns(version.tax.prices, any(price.source for price in listed)))
        self._prices.set_rows(listed)
        self._show_source(next(iter(listed), None))
        self._editor.setText(_("View this version…") if chosen.stored.used else _("Edit this version…"))
        self._more.set_items(self._more_items(chosen))
        self._effect.setVisible(chosen.earlier is not None)

    def _show_effect(self) -> None:
        if (chosen := self._table.current) and chosen.earlier:
            revision = Revision(chosen.terms.id, chosen.earlier, chosen.stored.version)
            show_effect(self, self.session, revision, is_saved=True)

    def _show_source(self, price: ListedPrice | None) -> None:
        own = [source_text(price.plan, price.source)] if price and price.source else []
        chosen = self._table.current
        self._source.setText("\n".join([*own, *(_formula_sources(chosen.stored.version) if chosen else ())]))
        self._source.setVisible(bool(self._source.text()))

    def _more_items(self, chosen: VersionRow) -> list[MenuItem]:
        session, terms = self.session, chosen.terms
        return [
            (_("Save as a terms file") + "…", partial(exchange.export_terms, self, session, terms)),
            (_("Rename the terms") + "…", partial(tasks.rename_terms, self, session, terms)),
            None,
            (_("Remove this version") + "…", partial(tasks.remove_version, self, session, chosen)),
            (_("Remove these terms") + "…", partial(tasks.remove_terms, self, session, terms)),
        ]

    def _with_current(self, task: Callable[[QWidget, Session, VersionRow], None]) -> None:
        if chosen := self._table.current:
            task(self, self.session, chosen)

    def _mark_checked(self) -> None:
        if chosen := self._table.current:
            attempt(self, partial(self.office.terms.mark_checked, chosen.stored.id))
