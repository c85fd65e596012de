"""Issued invoices: a month's, or those that a search finds in any month."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.office.door.billing import MOST_FOUND, InvoiceSearch, ListedInvoice, total_in_force
from kenshin.receivables.entries import Entry
from kenshin.receivables.invoice import Invoice, invoice_label
from kenshin_desktop.dialogs.billing.explanation import InvoiceExplanation, invoice_items
from kenshin_desktop.dialogs.billing.papers import preview_invoices, save_each_invoice
from kenshin_desktop.screens.billing.issued_dialogs import ask_cancel, ask_reissue, ask_search
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.theme import GAP, Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets.buttons import Button, MenuButton, MenuItem
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.inputs import Picker
from kenshin_desktop.widgets.labels import note
from kenshin_desktop.widgets.layout import STRETCH, Item, column, row, split
from kenshin_desktop.widgets.panels import Banner, EmptyState
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import Loader, attempt

Filter = Callable[[ListedInvoice], bool]


def _any(_listed: ListedInvoice) -> bool:
    return True


def _unprinted(listed: ListedInvoice) -> bool:
    return listed.to_print


def _filters() -> list[tuple[Filter, str]]:
    return [
        (_any, _("All invoices")),
        (_unprinted, _("Not printed yet")),
        (lambda each: each.customer.paper_invoice, _("Wanted on paper")),
        (lambda each: each.customer.paper_invoice and each.to_print, _("On paper, not printed")),
        (lambda each: each.cancelled or bool(each.invoice.replaces), _("Cancelled or amended")),
    ]


def _state(listed: ListedInvoice) -> str:
    if listed.cancelled:
        return _("Cancelled invoice")
    printing = _("Printed already") if listed.printed else _("Not printed yet")
    return _("Amended, {printing}", printing=printing) if listed.invoice.replaces else printing


def _tone(listed: ListedInvoice) -> Tone:
    return Tone.DANGER if listed.cancelled else Tone.MUTED if listed.printed else Tone.WARNING


def _columns() -> list[Column[ListedInvoice]]:
    return [
        Column(_("State"), _state, "badge", tone=_tone),
        Column("No.", lambda each: invoice_label(each.invoice.number), need="spare"),
        Column(_("Customer no."), lambda each: each.invoice.customer, need="spare"),
        Column(_("Room"), lambda each: each.customer.room),
        Column(_("Customer name"), lambda each: each.invoice.name),
        Column(_("Amount billed"), lambda each: each.invoice.total, "yen"),
        Column(_("Invoice date"), lambda each: each.invoice.issued_on, "date", need="spare"),
        Column(_("Due date"), lambda each: each.invoice.due, "date", need="vital"),
        Column(_("Billing month"), lambda each: each.invoice.month),
        Column(_("Of which tax"), lambda each: each.invoice.tax, "yen"),
        Column(_("Payment method"), lambda each: each.invoice.method.word),
        Column(
            _("Linked invoice"),
            lambda e: invoice_label(n) if (n := e.replaced_by or e.invoice.replaces) else None,
        ),
    ]


class IssuedView(View):
    watches = frozenset({"invoices", "printings", "entries", "contracts"})

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._found: Sequence[ListedInvoice] = ()
        self._search: InvoiceSearch | None = None
        self._explanation, self._explaining, self._summary = InvoiceExplanation(), Loader(self), note()
        self._filter = Picker(_filters(), lambda _filter: self._show(self._found), _("Invoices to show"))
        self._table = DataTable[ListedInvoice](
            _("Issued invoices"),
            _columns(),
            key=lambda each: each.invoice.number,
            empty=EmptyState(
                _("No invoice to show"), _("Issue the drafts, or choose another month or filter.")
            ),
            tone=lambda each: Tone.MUTED if each.cancelled else None,
            keywords=lambda each: each.customer.kana,
            on_select=self._explain,
            on_open=lambda _each: self._preview_selected(),
            menu=self._selection_items,
            multiple=True,
        )
        self._print = Button("", lambda: preview_invoices(self, session, self._to_print()), "primary")
        self._table.selection_changed.connect(self._count)
        self._selection = MenuButton(_("With the selected"))
        self._searching = Banner("", Tone.INFO, Button(_("Back to the month"), self.show_month, "link"))
        box = self._table.search_box()
        box.setMinimumWidth(120)
        box.textChanged.connect(self._count)
        below = row(
            self._summary,
            Button(_("Search all months…"), self._ask_search, "link"),
            MenuButton(_("With the whole list"), self._list_items()),
        )
        below.setStretch(0, 1)
        self.add(
            row(self._filter, box, STRETCH, self._selection, self._print),
            self._searching,
            split(column(self._table, below, gap=GAP), self._explanation, (5, 3)),
        )
        session.month_changed.connect(self._end_search)
        session.building_changed.connect(self._end_search)
        self._count()
        self._explain(None)

    def show_month(self, unprinted: bool = False) -> None:
        self._filter.set_value(_unprinted if unprinted else _any)
        self._end_search()

    def refresh(self) -> None:
        if self._search:
            self.load(partial(self.office.billing.search_invoices, self._search), self._show)
        else:
            self.load(
                partial(self.office.billing.month_invoices, self.session.month, self.session.building),
                self._show,
            )

    def _end_search(self) -> None:
        self._search = None
        self.refresh_soon()

    def _ask_search(self) -> None:
        def begin(search: InvoiceSearch) -> None:
            self._search = search
            self._filter.set_value(_any)
            self.refresh_soon()

        ask_search(self, self._search or InvoiceSearch(), begin)

    def _show(self, found: Sequence[ListedInvoice]) -> None:
        self._found = found
        self._table.set_rows(filter(self._filter.value(), found))
        if self._table.current is None:
            self._table.select_first()
        message = _("The search found {count} invoices in all months and buildings.", count=len(found))
        if len(found) == MOST_FOUND:
            message = _("Only the latest {count} are shown. Narrow the search.", count=len(found))
        self._searching.set(message if self._search else "")
        self._count()

    def _count(self) -> None:
        count, total = len(self._in_force()), yen(total_in_force(self._table.rows))
        chosen = len(self._to_print())
        self._print.setText(
            _("Print or save these {count}…", count=count)
            if chosen == count
            else _("Print or save the {count} selected…", count=chosen)
        )
        self._print.setEnabled(chosen > 0)
        self._summary.set(_("In force: {count}, for {total}.", count=count, total=total))

    def _in_force(self) -> list[int]:
        return [each.invoice.number for each in self._table.rows if not each.cancelled]

    def _to_print(self) -> list[int]:
        """One row is always selected, to be explained, so it takes two to make a choice."""
        selected = self._table.selected
        if len(selected) < 2:
            return self._in_force()
        return [each.invoice.number for each in selected if not each.cancelled]

    def _explain(self, listed: ListedInvoice | None) -> None:
        self._selection.setEnabled(listed is not None)
        if listed is None:
            self._explaining.cancel()
            self._explanation.show_invoice(None)
            return
        self._selection.set_items(self._selection_items(listed))
        office, summary = self.office, listed.invoice

        def show(found: tuple[Invoice, Entry | None]) -> None:
            self._explanation.show_items(*self._links(listed, found[1]), *invoice_items(found[0]))

        self._explaining.load(
            lambda: (office.billing.invoice(summary.number), office.billing.cancellation_of(summary)), show
        )

    def _links(self, listed: ListedInvoice, cancellation: Entry | None) -> Iterator[Item]:
        if cancellation:
            message = _("Cancelled on {day}: {reason}", day=cancellation.day, reason=cancellation.note)
            yield Banner(message, Tone.DANGER)
        if new := listed.replaced_by:
            text = _("Open the amended invoice No.{number}", number=invoice_label(new))
            yield Button(text, partial(self._follow, new), "link")
        if old := listed.invoice.replaces:
            text = _("Open the cancelled invoice No.{number}", number=invoice_label(old))
            yield Button(text, partial(self._follow, old), "link")

    def _follow(self, number: int) -> None:
        if any(each.invoice.number == number for each in self._table.rows):
            self._table.select(number)
        else:
            preview_invoices(self, self.session, [number])

    def _list_items(self) -> list[MenuItem]:
        return [
            (
                _("Save one for each customer…"),
                lambda: save_each_invoice(self, self.session, self._in_force()),
            ),
            (_("Mark as printed"), self._mark_printed),
            (_("Export to Excel or CSV…"), self._table.export),
        ]

    def _mark_printed(self) -> None:
        numbers = self._in_force()
        message = _("{count} invoices are marked as printed.", count=len(numbers))
        attempt(
            self,
            partial(self.office.printing.mark_printed, numbers),
            lambda _none: self.session.notify(message),
        )

    def _mark_unprinted(self) -> None:
        numbers = [each.invoice.number for each in self._table.selected]
        attempt(self, partial(self.office.printing.mark_unprinted, numbers))

    def _selection_items(self, listed: ListedInvoice) -> list[MenuItem]:
        invoice, session = listed.invoice, self.session
        amending: list[MenuItem] = [
            (_("Reissue under the corrected name…"), partial(ask_reissue, self, session, invoice)),
            (_("Cancel the invoice…"), partial(ask_cancel, self, session, invoice)),
            None,
        ]
        return [
            (_("Preview or reprint"), self._preview_selected),
            *self._advance_items(listed),
            (_("Mark as not printed"), self._mark_unprinted),
            None,
            *([] if listed.cancelled else amending),
            (_("Open the customer"), partial(session.go, Page.CUSTOMERS, Target(customer=invoice.customer))),
        ]

    def _advance_items(self, listed: ListedInvoice) -> list[MenuItem]:
        building, commodity = listed.customer.building, listed.customer.commodity
        month = listed.invoice.month

        def ask() -> None:
            from kenshin_desktop.dialogs.reports.letters import ask_advances

            chosen = {each.invoice.customer for each in self._table.selected}
            ask_advances(self, self.session, building, commodity, month, chosen)

        has_bill = month in self.office.letters.months_with_bill(building, commodity)
        return [(_("Statement of advances…"), ask)] if has_bill else []

    def _preview_selected(self) -> None:
        preview_invoices(self, self.session, [each.invoice.number for each in self._table.selected])
