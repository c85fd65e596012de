"""What the clerk can do with a set of terms and its versions."""

from collections.abc import Callable
from functools import partial

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import refuse_any
from kenshin.office.door.terms import Revision, VersionRow
from kenshin.terms.commodities import Commodity
from kenshin.terms.model import Terms, Version
from kenshin_desktop.dialogs.customers.aftermath import Aftermath
from kenshin_desktop.dialogs.terms.comparison import show_effect
from kenshin_desktop.dialogs.terms.editor.dialog import PLANS, VersionEditor
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.dialogs import confirm
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.work import attempt


def add_terms(parent: QWidget, session: Session, then: Callable[[str], object]) -> None:
    """`then` gets the id of the new terms."""
    office = session.office
    intro = _("A copy has all the prices and rules of its source, and you then edit what differs.")
    dialog = FormDialog(parent, _("Add terms"), _("Add"), intro)
    name = dialog.form.add(fields.text("name", _("Name of the terms")))
    sources: list[tuple[Terms | Commodity, str]] = [
        *((terms, terms.name) for terms in office.terms.available_terms().values()),
        *((terms, _("{name}, as shipped", name=terms.name)) for terms in office.terms.outgrown_presets()),
        (Commodity.ELECTRICITY, _("A blank form")),
        (Commodity.WATER, _("A blank form for water")),
        (Commodity.GAS, _("A blank form for gas")),
    ]
    source = dialog.form.add(fields.choice("source", _("Start from"), sources))

    def save() -> tuple[str, Terms | Commodity]:
        refuse_any(office.terms.name_problems(name.value()))
        chosen = source.value()
        if isinstance(chosen, Terms):
            chosen = office.terms.create_terms(name.value(), chosen.versions)
        return name.value(), chosen

    def go_on(saved: tuple[str, Terms | Commodity]) -> None:
        new_name, start = saved
        if isinstance(start, Terms):
            then(start.id)
            session.notify(_("The terms are added. Now edit their prices."))
            return
        blank = Version(Month.of(session.today()).plus(-1).day(1), commodity=start)
        editor = VersionEditor(
            parent,
            session.office,
            session.month,
            new_name,
            blank,
            lambda v: office.terms.create_terms(new_name, (v,), checked=True),
        )
        editor.accepted.connect(lambda: then(new_name))
        editor.present()

    dialog.on_save(save, go_on)
    dialog.present()


def _open_editor(
    parent: QWidget,
    session: Session,
    row: VersionRow,
    title: str,
    version: Version,
    save: Callable[[Version], object],
) -> VersionEditor:
    editor = VersionEditor(parent, session.office, session.month, title, version, save)
    editor.offer_effect(
        lambda on, edited: show_effect(on, session, Revision(row.terms.id, row.stored.version, edited))
    )
    aftermath = Aftermath(parent, session)
    editor.accepted.connect(lambda: aftermath.report())
    editor.present()
    return editor


def edit_version(parent: QWidget, session: Session, row: VersionRow) -> None:
    stored = row.stored
    title = _("{terms}, from {day}", terms=row.terms.name, day=stored.version.effective)
    editor = _open_editor(
        parent, session, row, title, stored.version, partial(session.office.terms.change_version, stored.id)
    )
    editor.tabs.open(PLANS)
    if stored.used:
        editor.freeze()


def add_revision(parent: QWidget, session: Session, row: VersionRow) -> None:
    latest = max(session.today(), row.terms.versions[-1].effective)
    draft = replace(row.stored.version, effective=Month.of(latest).plus(1).day(1), note="")
    title = _("Revision of {terms}", terms=row.terms.name)
    editor = _open_editor(
        parent, session, row, title, draft, partial(session.office.terms.add_version, row.terms.id)
    )
    editor.say(
        _(
            "This is a copy of the version of {day}. Set its date, then change what differs.",
            day=row.stored.version.effective,
        )
    )


def rename_terms(parent: QWidget, session: Session, terms: Terms) -> None:
    dialog = FormDialog(parent, _("Rename the terms"))
    name = dialog.form.add(fields.text("name", _("Name of the terms"), terms.name))
    dialog.on_save(lambda: session.office.terms.rename_terms(terms.id, name.value()))
    dialog.present()


def remove_version(parent: QWidget, session: Session, row: VersionRow) -> None:
    message = _(
        "The version of {day} of {terms} will be removed.",
        terms=row.terms.name,
        day=row.stored.version.effective,
    )
    remove = partial(session.office.terms.remove_version, row.stored.id)
    confirm(
        parent, _("Remove this version"), message, _("Remove"), lambda: attempt(parent, remove), danger=True
    )


def remove_terms(parent: QWidget, session: Session, terms: Terms) -> None:
    message = _("{terms} will be removed, with all its versions and monthly prices.", terms=terms.name)
    remove = partial(session.office.terms.remove_terms, terms.id)
    confirm(
        parent, _("Remove these terms"), message, _("Remove"), lambda: attempt(parent, remove), danger=True
    )
