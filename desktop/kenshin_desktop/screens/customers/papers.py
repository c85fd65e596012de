"""Asking for what the contract paper and the address labels need, and showing them."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.documents.contract import ContractPaper, Occasion
from kenshin.documents.labels import LABELS_TO_A_SHEET
from kenshin.records.customers import Contract
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.pdf_preview import preview_pdf


def show_contract_paper(parent: QWidget, session: Session, contract: Contract, renewal: date | None) -> None:
    office, today, latest = session.office, session.today(), contract.services[-1].start
    dialog = FormDialog(parent, _("Contract paper"), _("Show the paper"))
    kinds = [(occasion, occasion.value) for occasion in Occasion]
    occasion = dialog.form.add(fields.choice("occasion", _("Which paper"), kinds, Occasion.AFTER))
    contracted = dialog.form.add(
        fields.day("contracted_on", _("Date of the contract or application"), min(today, latest))
    )
    applies = dialog.form.add(fields.day("applies_from", _("Plan and prices as of"), latest))
    if renewal:
        applies.hint(_("For the next renewal, enter {day}.", day=renewal))

    def preview(paper: ContractPaper) -> None:
        title = f"{paper.occasion}_{contract.number}"
        preview_pdf(parent, title, lambda path, _progress: office.contracts.write_contract_paper(paper, path))

    dialog.on_save(
        lambda: office.contracts.contract_paper(
            contract.number, occasion.value(), today, contracted.value(), applies.value()
        ),
        preview,
    )
    dialog.present()


def show_labels(parent: QWidget, session: Session, customers: Sequence[str]) -> None:
    intro = _("{count} labels, on A4 sheets of twelve (86.4 × 42.3 mm).", count=len(customers))
    dialog = FormDialog(parent, _("Address labels"), _("Show the paper"), intro)
    places = [(place, str(place)) for place in range(1, LABELS_TO_A_SHEET + 1)]
    start = dialog.form.add(fields.choice("start", _("First unused label"), places))
    start.hint(_("Counted from the top left, along each row."))

    def preview(first: int) -> None:
        office = session.office
        preview_pdf(
            parent,
            "宛名ラベル",
            lambda path, _progress: office.contracts.write_address_labels(customers, path, first),
        )

    dialog.on_save(start.value, preview)
    dialog.present()
