"""The dialog for the office's settings with its collecting bank."""

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.formats.bank.accounts import YuchoRule, half_width_digits
from kenshin.formats.bank.debit_request import Collector
from kenshin.formats.bank.directory import find_bank, find_branch
from kenshin.receivables.parties import AccountType, BankAccount
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Action
from kenshin_desktop.widgets.forms import FormDialog


def edit_collector(parent: QWidget, session: Session, then: Action | None = None) -> None:
    old = session.office.bank.proposed_collector()
    intro = _("Copy these from your direct debit agreement with the bank.")
    dialog = FormDialog(parent, _("Direct debit settings"), intro=intro, width=620)
    form = dialog.form
    code = form.add(fields.identifier("code", _("Collector code"), old.code))
    name = form.add(fields.text("name", _("Collector name (kana)"), old.name))
    form.section(_("The account that receives the money"))
    bank = form.add(fields.identifier("bank_code", _("Bank code"), old.account.bank_code))
    branch = form.add(fields.identifier("branch_code", _("Branch code"), old.account.branch_code))
    types = [(each, each.value) for each in AccountType]
    kind = form.add(fields.choice("type", _("Account type"), types, old.account.type))
    number = form.add(fields.identifier("number", _("Account number"), old.account.number))
    form.section(_("The file"), _("Change these only if the bank asks you to."))
    rules = [
        (YuchoRule.DEBIT, _("As for automatic payment (14030 → 403)")),
        (YuchoRule.TRANSFER, _("As for a transfer (14030 → 408)")),
    ]
    rule = form.add(fields.choice("yucho_rule", _("Japan Post Bank branch codes"), rules, old.yucho_rule))
    breaks = form.add(fields.check("line_breaks", _("A line break after each record"), old.line_breaks))

    def name_codes() -> None:
        codes = [half_width_digits(field.peek() or "") for field in (bank, branch)]
        for field, listing in ((bank, find_bank(codes[0])), (branch, find_branch(*codes))):
            field.hint(listing.name if listing else "")

    def save() -> None:
        account = BankAccount(bank.value(), "", branch.value(), "", kind.value(), number.value())
        session.office.bank.save_collector(
            Collector(code.value(), name.value(), account, rule.value(), breaks.value())
        )

    bank.changed.connect(name_codes)
    branch.changed.connect(name_codes)
    name_codes()
    dialog.on_save(save, lambda _none: then() if then else session.notify(_("Saved.")))
    dialog.present()
