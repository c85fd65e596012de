"""What else waits, each with a link to where it is seen to."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from kenshin.base.i18n import _
from kenshin_desktop.screens.home.steps import tick_off_item
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.theme import GAP, Tone
from kenshin_desktop.widgets.buttons import Action, Button, MenuItem
from kenshin_desktop.widgets.labels import Label, note, shown
from kenshin_desktop.widgets.layout import STRETCH, Card, Item, Rule, add, clear, column, row

if TYPE_CHECKING:
    from kenshin.office.door.reminders import Reminders


class RemindersCard(Card):
    def __init__(self, session: Session) -> None:
        self._items = column(note(_("Looking…")), gap=GAP)
        super().__init__(self._items, title=_("Needs your attention"))
        self._session = session
        self._found: Reminders | None = None
        self._corrections = 0

    def set(self, found: "Reminders") -> None:
        self._found = found
        self._fill()

    def set_corrections(self, count: int) -> None:
        """They come later, since finding them can take long."""
        if count != self._corrections:
            self._corrections = count
            self._fill()

    def _fill(self) -> None:
        if found := self._found:
            clear(self._items)
            waiting = list(self._waiting(found)) or [Label(_("Nothing else is waiting."), Tone.MUTED)]
            add(self._items, *waiting, self._backup(found))

    def _waiting(self, found: "Reminders") -> Iterator[Item]:
        drafts = Target(tab="drafts")
        ticking = tick_off_item(self, self._session, None)
        if found.unbilled_elsewhere:
            month, count = found.unbilled_elsewhere
            message = _("{count} invoices for {month} are not issued yet.", count=count, month=month)
            yield self._item(message, Tone.DANGER, _("Open that month"), Page.HOME, Target(month=month))
        if self._corrections:
            message = _("Corrections wait for {count} customers.", count=self._corrections)
            target = Target(tab="corrections")
            yield self._item(message, Tone.DANGER, _("Review the corrections"), Page.BILLING, target)
        if found.unposted:
            target = Target(tab="transfers" if found.transfers_wait else "debits")
            yield self._item("\n".join(found.unposted), Tone.WARNING, _("Post them"), Page.PAYMENTS, target)
        if found.last_month_awaited:
            month = self._session.month.plus(-1)
            message = _(
                "{count} invoices for {month} await payment.",
                count=found.last_month_awaited,
                month=month,
            )
            yield self._item(
                message, Tone.NORMAL, _("Open that month"), Page.HOME, Target(month=month), ticking
            )
        if found.supplements:
            message = _(
                "{count} customers have more to bill after their final invoice.", count=found.supplements
            )
            yield self._item(message, Tone.WARNING, _("See those drafts"), Page.BILLING, drafts)
        if found.overdue_customers:
            message = _("{count} customers are overdue.", count=found.overdue_customers)
            yield self._item(message, Tone.WARNING, _("See who is overdue"), Page.ARREARS, Target(), ticking)
        if found.lacks_account:
            message = _("Invoices and notices name no account to pay into.")
            yield self._item(
                message, Tone.NORMAL, _("Enter the account"), Page.SETTINGS, Target(tab="issuer")
            )
        if found.unchecked_terms:
            message = _(
                "Compare the shipped prices of {terms} with your own price list.",
                terms=_some(found.unchecked_terms),
            )
            yield self._item(message, Tone.NORMAL, _("Check the prices"), Page.TERMS, Target(tab="terms"))
        if found.expiring_meters:
            message = _(
                "{count} meters expire within six months, or have expired.", count=found.expiring_meters
            )
            yield self._item(message, Tone.NORMAL, _("See the meters"), Page.CUSTOMERS, Target(tab="meters"))

    def _backup(self, found: "Reminders") -> Item:
        message, tone = _("There is no backup yet."), Tone.WARNING
        if last := found.last_backup:
            time = f"{shown(last.date())} {last:%H:%M}"
            message, tone = _("Last backup: {time}", time=time), Tone.MUTED
        return self._item(message, tone, _("See the backups"), Page.SETTINGS, Target(tab="backups"))

    def _item(
        self, message: str, tone: Tone, link: str, page: Page, target: Target, other: MenuItem = None
    ) -> Item:
        text = Label(message, tone, wrap=True)
        text.setContentsMargins(0, GAP, 0, 0)
        links: list[tuple[str, Action]] = [
            *([other] if other else []),
            (link, partial(self._go, page, target)),
        ]
        return column(Rule(), text, row(STRETCH, *(Button(*each, "link") for each in links), gap=0), gap=0)

    def _go(self, page: Page, target: Target) -> None:
        self._session.set_building(None)  # the counts are of all buildings
        self._session.go(page, target)


def _some(names: list[str]) -> str:
    return names[0] if len(names) == 1 else _("{name} and {count} more", name=names[0], count=len(names) - 1)
