"""A month's drafts, problems first, beside the explanation of the selected one."""

from collections.abc import Iterator, Sequence
from functools import partial

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.base.periods import Month
from kenshin.base.progress import Progress
from kenshin.base.quantities import Kwh
from kenshin.metering.blocks import Cause
from kenshin.office.door.billing import Draft, Review, is_supplement
from kenshin.terms.commodities import Commodity
from kenshin_desktop.costly import NO_EFFECT_ON_AMOUNTS, CostlyLoader
from kenshin_desktop.dialogs.billing.cures import Cures
from kenshin_desktop.dialogs.billing.explanation import InvoiceExplanation, invoice_items
from kenshin_desktop.dialogs.billing.extras import show_extras
from kenshin_desktop.dialogs.billing.overrides import edit_due_dates, edit_override
from kenshin_desktop.dialogs.billing.papers import preview_drafts
from kenshin_desktop.screens.billing.issuing import issue
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.theme import GAP, Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Button, MenuButton, MenuItem
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.labels import Label, note
from kenshin_desktop.widgets.layout import STRETCH, Item, column, row, split
from kenshin_desktop.widgets.panels import Banner, EmptyState
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import post


def _state(draft: Draft) -> str:
    if draft.problems:
        causes: dict[str | None, str] = {
            Cause.NO_READING: _("Needs a reading"),
            Cause.BAD_READING: _("Faulty index"),
            Cause.PRICES: _("Needs prices"),
            Cause.MASTER_BILL: _("Needs the master bill"),
            Cause.DUE_DATE: _("Needs a due date"),
        }
        return causes.get(draft.problems[0].field) or _("Faulty contract")
    if draft.warnings:
        return _("Check first")
    if is_supplement(draft):
        return _("After the final invoice")
    return _("Has an exception") if draft.composed and draft.composed.override else _("Ready to issue")


def _tone(draft: Draft) -> Tone:
    return Tone.DANGER if draft.problems else Tone.WARNING if draft.warnings else Tone.SUCCESS


class DraftsView(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._loader = CostlyLoader(self, NO_EFFECT_ON_AMOUNTS | {"rechecks"})
        self._review: Review | None = None
        """Empty while the drafts are being worked out, so that nothing out of date can be issued."""
        self._scope = (session.month, session.building)
        self._today = session.today()
        self._day = fields.day("issued_on", _("Invoice date"), self._today)
        self._day.setFixedWidth(150)
        self._day.changed.connect(self.refresh_soon)
        session.month_changed.connect(self._date_today)  # a date typed for one month is wrong for the next
        self._summary, self._explanation = note(), InvoiceExplanation()
        self._see_issued = Button(_("See the issued invoices"), self._go_to_issued)
        self._commodities = [Commodity.ELECTRICITY]
        self._table = DataTable[Draft](
            _("Drafts"),
            _columns(self._commodities),
            key=lambda draft: (draft.customer.number, draft.composed is None),
            empty=EmptyState("", "", self._see_issued),
            keywords=lambda draft: draft.customer.kana,
            on_select=self._explain,
            on_open=lambda _draft: self._preview(),
            menu=lambda _draft: self._menu_items(),
            multiple=True,
        )
        self._table.selection_changed.connect(self._enable)
        self._issue_all = Button("", self._issue_ready, "primary")
        self._selection = MenuButton(_("With the selected"), self._menu_items())
        self._extras = Button(_("Extra lines…"), self._edit_extras)
        self._exceptions = Button(_("Exceptions: dates and waivers…"), self._edit_override)
        detail = column(self._explanation, row(STRETCH, self._extras, self._exceptions), gap=GAP)
        self._summary.setMinimumHeight(self._extras.sizeHint().height())
        tools = row(Label(_("Invoice date")), self._day, self._table.search_box(), STRETCH)
        self.add(
            row(tools, self._selection, self._issue_all),
            split(column(self._table, self._summary, gap=GAP), detail, (5, 3)),
        )
        self._enable()

    def select_customer(self, number: str) -> None:
        self._table.select((number, False))

    def _date_today(self) -> None:
        self._today = self.session.today()
        self._day.set(self._today)

    def refresh(self) -> None:
        if self._day.peek() == self._today != self.session.today():  # the window was left open overnight
            self._date_today()
        day, scope = self._day.peek(), (self.session.month, self.session.building)
        if day is None:
            self._loader.forget()
            self._wait(_("Enter the invoice date."), keep_rows=False)
            return
        asked = (scope[0], day, scope[1])

        def fetch(progress: Progress) -> Review:
            first = self.office.billing.first_drafts(*asked)
            post(self, lambda: self._show_first(scope, first))
            return self.office.billing.review_month(*asked, progress)

        if self._loader.load_once((day, scope), fetch, self._show, self._show_percent):
            self._wait(_("Working out the drafts…"), keep_rows=scope == self._scope)
            self._scope = scope

    def _wait(self, message: str, keep_rows: bool) -> None:
        self._review = None
        if not keep_rows:
            self._table.set_rows(())
        self._table.empty.set(message)
        self._see_issued.hide()
        self._summary.set(message, Tone.MUTED)
        self._enable()

    def _show_first(self, scope: tuple[Month, str | None], drafts: list[Draft]) -> None:
        if self._review is None and scope == self._scope and not self._table.rows:
            self._list(drafts)

    def _list(self, drafts: Sequence[Draft]) -> None:
        billed = {bill.commodity for draft in drafts if draft.invoice for bill in draft.invoice.bills}
        if billed and billed != set(self._commodities):
            self._commodities = [commodity for commodity in Commodity if commodity in billed]
            self._table.set_columns(_columns(self._commodities))
        self._table.set_rows(drafts)

    def _show_percent(self, percent: int) -> None:
        if self._review is None:
            message = _("Working out the drafts…")
            self._summary.setText(f"{message} {percent}%")
            self._table.empty.set(message, f"{percent}%")

    def _show(self, review: Review) -> None:
        self._review = review
        self._table.empty.set(
            _("Nothing is left to bill for this month"),
            _("A draft appears here for each contract that has a period in the month and no invoice yet."),
        )
        self._see_issued.show()
        self._list(review.drafts)
        if self._table.current is None:
            self._table.select_first()
        ready = len(review.ready)
        summary = _("Ready: {count}, for {total}.", count=ready, total=yen(review.total))
        if blocked := len(review.drafts) - ready:
            summary += " " + _("Not ready: {count}. They hold up no others.", count=blocked)
        self._summary.set(summary if review.drafts else "", Tone.NORMAL)
        self._enable()

    def _enable(self) -> None:
        ready = len(self._review.ready) if self._review else 0
        self._issue_all.setText(_("Issue all {count} that are ready…", count=ready))
        self._issue_all.setEnabled(ready > 0)
        self._selection.setEnabled(self._selected() is not None)
        for button in (self._extras, self._exceptions):
            button.setEnabled(len(self._table.selected) == 1)

    def _explain(self, draft: Draft | None) -> None:
        if draft:
            self._explanation.show_items(*self._items(draft))
        else:
            self._explanation.show_invoice(None)

    def _items(self, draft: Draft) -> Iterator[Item]:
        if draft.composed is None:
            yield Label(draft.customer.label, role="heading", wrap=True)
        yield from Cures(self, self.session, draft.month).items(draft, self._set_late_due_dates)
        if draft.composed and (override := draft.composed.override):
            yield Banner(_("An exception applies: {reason}", reason=override.reason))
        if invoice := draft.invoice:
            yield from invoice_items(invoice)

    def _menu_items(self) -> list[MenuItem]:
        return [
            (_("Issue the selected…"), self._issue_selected),
            (_("Preview as drafts"), self._preview),
            None,
            (_("Extra lines…"), self._edit_extras),
            (_("Exceptions: dates and waivers…"), self._edit_override),
            (_("Set one due date for them…"), self._set_due_dates),
            None,
            (_("Open the customer"), self._open_customer),
        ]

    def _selected(self) -> Review | None:
        selected = self._table.selected
        return Review(self._review.issued_on, selected) if self._review and selected else None

    def _issue_ready(self) -> None:
        if self._review:
            issue(self, self.session, self._review)

    def _issue_selected(self) -> None:
        if selected := self._selected():
            issue(self, self.session, selected)

    def _preview(self) -> None:
        if invoices := [invoice for draft in self._table.selected if (invoice := draft.invoice)]:
            preview_drafts(self, self.session, invoices)
        else:
            self.session.notify(_("This draft has no amounts yet. See to its problem first."))

    def _edit_extras(self) -> None:
        if draft := self._table.current:
            show_extras(self, self.session, draft.customer.number)

    def _edit_override(self) -> None:
        if draft := self._table.current:
            edit_override(self, self.session, draft)

    def _set_due_dates(self) -> None:
        if selected := self._selected():
            edit_due_dates(self, self.session, selected)

    def _set_late_due_dates(self) -> None:
        if review := self._review:
            late = [d for d in review.drafts if any(p.field == Cause.DUE_DATE for p in d.problems)]
            edit_due_dates(self, self.session, Review(review.issued_on, late))

    def _open_customer(self) -> None:
        if draft := self._table.current:
            self.session.go(Page.CUSTOMERS, Target(customer=draft.customer.number))

    def _go_to_issued(self) -> None:
        self.session.go(Page.BILLING, Target(tab="issued"))


def _columns(commodities: Sequence[Commodity]) -> list[Column[Draft]]:
    return [
        Column(_("State"), _state, "badge", tone=_tone),
        Column(_("Customer no."), lambda draft: draft.customer.number, need="spare"),
        Column(_("Room"), lambda draft: draft.customer.room),
        Column(_("Customer name"), lambda draft: draft.customer.name),
        *(Column(each.heading, partial(_usage, each), "number", need="spare") for each in commodities),
        Column(_("Amount billed"), lambda d: i.total if (i := d.invoice) else None, "yen"),
        Column(_("Due date"), lambda d: i.due if (i := d.invoice) else None, "date", need="vital"),
    ]


def _usage(commodity: Commodity, draft: Draft) -> Kwh | None:
    invoice = draft.invoice
    is_billed = invoice and any(bill.commodity is commodity for bill in invoice.bills)
    return invoice.usage_of(commodity) if invoice and is_billed else None
