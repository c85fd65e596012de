"""Asking for what 支払証明書, 立替金精算書 and the notice of a price change need, and showing them."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from pathlib import Path
from typing import Protocol, TypeVar

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.base.progress import Progress
from kenshin.documents.advance import Advance
from kenshin.documents.certificate import Certificate
from kenshin.office.door.letters import USUAL_WORDING, PassedOn
from kenshin.office.door.reports import Scope, calendar_year_of, checked_scope
from kenshin.office.door.terms import Revision
from kenshin.receivables.parties import Recipient
from kenshin.records.suppliers import Supplier
from kenshin.terms.commodities import Commodity
from kenshin_desktop.dialogs.batch_preview import PaperBatch, preview_batch
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.work import Loader

_LAST_FILING_MONTH = 3
"""Until then, it is last year's payments that people need for their tax return."""


class _Addressed(Protocol):
    @property
    def recipient(self) -> Recipient: ...


T = TypeVar("T", bound=_Addressed)


def _preview(
    parent: QWidget,
    session: Session,
    title: str,
    write: Callable[[Sequence[T], Path, Progress], object],
    letters: Sequence[T],
) -> None:
    batch = PaperBatch(title=title, items=letters, customer=lambda each: each.recipient.number, write=write)
    preview_batch(parent, session.office, batch)


def ask_certificates(
    parent: QWidget, session: Session, customer: str | None, period: Scope | None = None
) -> None:
    """For one customer, or else for everybody in the period's building."""
    letters, title = session.office.letters, _("Payment certificate")
    period = period or calendar_year_of(Month.of(session.today()).plus(-_LAST_FILING_MONTH))
    intro = _("It lists the payments received in these months.")
    if customer is None:
        intro += _("One is made for each customer of the building shown who paid anything.")
    dialog = FormDialog(parent, title, _("Show the paper"), intro)
    first = dialog.form.add(fields.month("first", _("From the month"), period.first))
    last = dialog.form.add(fields.month("last", _("Until the month"), period.last))

    def prepare() -> Callable[[Progress], list[Certificate]]:
        scope = checked_scope(first.value(), last.value(), period.building)
        return partial(letters.certificates, scope, None if customer is None else [customer])

    dialog.on_save_task(prepare, partial(_preview, parent, session, title, letters.write_certificates))
    dialog.present()


def ask_advances(
    parent: QWidget,
    session: Session,
    building: str,
    commodity: Commodity,
    month: Month | None,
    customers: Collection[str] | None = None,
) -> None:
    """Without a `month`, for the latest that has a supplier's bill. Without `customers`, for all."""
    letters, title = session.office.letters, _("Statement of advances")
    intro = _(
        "With it, a tenant deducts the tax in their share of the supplier's bill. "
        "Keep the supplier's own invoice."
    )
    dialog, known = (
        FormDialog(parent, title, _("Show the paper"), intro),
        letters.supplier_of(building, commodity),
    )
    form, loader = dialog.form, Loader(dialog)
    month = month or max(letters.months_with_bill(building, commodity), default=session.month)
    chosen = form.add(fields.month("month", _("Billing month"), month))
    verdict = form.add_widget(Banner())
    name = form.add(fields.text("name", _("Supplier's name"), known.name if known else ""))
    registration = form.add(
        fields.identifier(
            "registration", _("Supplier's registration number"), known.registration if known else ""
        )
    )
    registration.hint(_("T and 13 digits, from the supplier's bill. Both are kept for next time."))
    judged: Month | None = None

    def allow(found: PassedOn) -> None:
        text = _(
            "The shares come to {total:,} yen, within the supplier's bill of {cost:,} yen.",
            total=found.total,
            cost=found.bill.amount,
        )
        verdict.set(text, Tone.SUCCESS)

    def forbid(refusal: Refused) -> None:
        verdict.set(str(refusal), Tone.WARNING)

    def judge() -> None:
        nonlocal judged
        if (typed := chosen.peek()) and typed != judged:
            judged = typed
            loader.load(partial(letters.passed_on, building, commodity, typed), allow, forbid)

    def prepare() -> Callable[[Progress], list[Advance]]:
        typed, month = Supplier(building, commodity, name.value(), registration.value()), chosen.value()
        supplier = letters.save_supplier(typed)
        return lambda _progress: letters.advances(supplier, month, customers)

    form.changed.connect(judge)
    judge()
    dialog.on_save_task(prepare, partial(_preview, parent, session, title, letters.write_advances))
    dialog.present()


def ask_price_notices(parent: QWidget, session: Session, building: str, revision: Revision) -> None:
    letters, title = session.office.letters, _("Notice of a price change")
    intro = _(
        "Each customer whose prices change gets their own, before and after, with a trial of past months."
    )
    dialog = FormDialog(parent, title, _("Show the paper"), intro, width=640)
    wording = dialog.form.add(fields.lines("wording", _("Opening words"), USUAL_WORDING, height=5))
    dialog.on_save_task(
        lambda: partial(letters.price_notices, building, revision, wording.value()),
        partial(_preview, parent, session, title, letters.write_price_notices),
    )
    dialog.present()
