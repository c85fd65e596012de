"""Taking the office's data out: one table, or all of them."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import N_, _
from kenshin.base.progress import Cancelled, Progress
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.files import choose_folder, choose_save_path
from kenshin_desktop.widgets.forms import FormDialog

_ALL = "all"
TABLES = {
    "invoices": N_("List of invoices"),
    "lines": N_("Lines of the invoices"),
    "payments": N_("List of payments"),
    "balances": N_("List of balances"),
    "overdue": N_("Overdue amounts"),
    "ledger": N_("Every entry of the ledger"),
    "waiting": N_("Lines that wait for the next invoice"),
    "notices": N_("Notices that were issued"),
    "buildings": N_("List of buildings"),
    "contracts": N_("List of contracts"),
    "changes": N_("Changes of contracts and meters"),
    "readings": N_("All readings"),
    "intervals": N_("All half hours"),
    "usage": N_("Usage settled without a reading"),
    "prices": N_("The prices entered for each month"),
    "extras": N_("Monthly charges such as parking"),
    "common": N_("How common areas are shared"),
    "master": N_("The supplier's bills"),
}


def ask_export(parent: QWidget, session: Session) -> None:
    exports, title = session.office.exports, _("Export data")
    intro = _("As tables for Excel or another system. They hold personal data, so keep them safe.")
    dialog = FormDialog(parent, title, _("Choose where to save…"), intro)
    form = dialog.form
    tables = [(_ALL, _("All data, as a file for each table")), *((k, _(name)) for k, name in TABLES.items())]
    kind = form.add(fields.choice("kind", _("What to export"), tables, _ALL))
    day = form.add(fields.day("day", _("Overdue as of"), session.today()))
    suffix = form.add(
        fields.choice("suffix", _("Kind of file"), [(".xlsx", "Excel"), (".csv", "CSV")], ".xlsx")
    )
    form.set_shown(day, False)
    kind.changed.connect(lambda: form.set_shown(day, kind.value() == "overdue"))

    def prepare() -> Callable[[Progress], Path]:
        chosen = kind.value()
        if chosen == _ALL:
            if (folder := choose_folder(dialog, title)) is None:
                raise Cancelled
            return partial(exports.write_all, folder, suffix.value())
        on = day.value() if chosen == "overdue" else session.today()
        if (path := choose_save_path(dialog, title, f"{_(TABLES[chosen])}_{on}", (suffix.value(),))) is None:
            raise Cancelled

        def export(_progress: Progress) -> Path:
            exports.write(chosen, path, on)
            return path

        return export

    dialog.on_save_task(prepare, lambda path: session.notify(_("Saved to {path}.", path=path)))
    dialog.present()
