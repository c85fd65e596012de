"""Exporting the journal for an accounting product."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import N_, _
from kenshin.base.progress import Cancelled, Progress
from kenshin.formats.journals import Accounts, JournalSettings, Product
from kenshin.office.door.reports import JournalChoices, Scope, checked_scope
from kenshin.terms.commodities import Commodity
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.files import choose_save_path
from kenshin_desktop.widgets.forms import FormDialog

_ACCOUNTS = {
    "receivable": N_("What customers owe"),
    "sales": N_("Sales of electricity"),
    "water": N_("Sales of water"),
    "gas": N_("Sales of gas"),
    "other_sales": N_("Other lines with tax"),
    "interest": N_("Late interest"),
    "other_income": N_("Other lines without tax"),
    "bank": N_("Money through the bank"),
    "cash": N_("Money in cash"),
    "card": N_("Money by card"),
    "bad_debts": N_("Bad debts"),
    "discounts": N_("Discounts given"),
    "deposits": N_("Deposits held"),
    "deposit_interest": N_("Interest on deposits"),
}


def ask_journal(parent: QWidget, session: Session, period: Scope) -> None:
    office, title = session.office, _("Export the journal")
    old = office.reports.journal_choices
    intro = _("For all buildings. Import each month only once, or your accounts will hold it twice.")
    dialog = FormDialog(parent, title, _("Export the entries…"), intro, width=620)
    form = dialog.form
    products = [(each, each.value) for each in Product]
    product = form.add(fields.choice("product", _("Accounting software"), products, old.product))
    first = form.add(fields.month("first", _("From the month"), period.first))
    last = form.add(fields.month("last", _("Until the month"), period.last))
    sums_days = form.add(fields.check("sums_days", _("One entry for each day"), old.settings.sums_days))
    pays_tax = form.add(fields.check("pays_tax", _("The office pays consumption tax"), old.settings.pays_tax))
    exempt = form.add(
        fields.check("exempt", _("Late interest is an exempt sale"), old.settings.interest_is_exempt)
    )
    form.section(_("Account names"), _("As your software spells them. A sub-account may follow a slash."))
    names = {
        key: form.add(fields.text(key, _(label), getattr(old.settings.accounts, key)))
        for key, label in _ACCOUNTS.items()
    }
    in_use = office.contracts.commodities_in_use()
    for commodity in (Commodity.WATER, Commodity.GAS):
        form.set_shown(names[commodity], commodity in in_use)

    def prepare() -> Callable[[Progress], Path]:
        scope = checked_scope(first.value(), last.value())
        accounts = Accounts(**{key: name.value() for key, name in names.items()})
        settings = JournalSettings(accounts, pays_tax.value(), exempt.value(), sums_days.value())
        office.reports.save_journal_choices(JournalChoices(product.value(), settings))
        path = choose_save_path(dialog, title, f"仕訳_{scope.first}_{scope.last}", (".csv",))
        if path is None:
            raise Cancelled

        def export(progress: Progress) -> Path:
            office.reports.export_journal(scope, path, progress)
            return path

        return export

    dialog.on_save_task(prepare, lambda path: session.notify(_("Saved to {path}.", path=path)))
    dialog.present()
