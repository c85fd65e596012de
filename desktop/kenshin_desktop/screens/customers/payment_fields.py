"""The fields for how a customer pays, and where their mail goes."""

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.formats.bank.kana import holder_problems
from kenshin.office.door import Office
from kenshin.office.door.contracts import (
    bank_text,
    branch_text,
    completed_account,
    parse_bank,
    parse_branch,
    parse_holder,
)
from kenshin.receivables.parties import AccountType, BankAccount, PaymentMethod
from kenshin.records.customers import Contract
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.fields import ParsedField
from kenshin_desktop.widgets.forms import Form


class PaymentFields:
    def __init__(self, form: Form, office: Office, old: Contract) -> None:
        self._form, self._office, self._old = form, office, old
        self._payer = form.add(fields.identifier("payer", _("Billed to"), old.payer or "").optional())
        methods = [(method, method.word) for method in PaymentMethod]
        self._method = form.add(fields.choice("method", _("Payment method"), methods, old.method))
        self._add_account(old.account or BankAccount())
        self._discount = form.add(
            fields.check("debit_discount", _("Give the direct debit discount"), old.debit_discount)
        )
        self._small_waits = form.add(
            fields.check(
                "small_debit_waits", _("A small debit may wait for next month"), old.small_debit_waits
            )
        )
        self._paper = form.add(
            fields.check(
                "paper_invoice", _("Wants a paper invoice (some terms charge for it)"), old.paper_invoice
            )
        )
        form.section(_("Mailing address"), _("Leave it empty to send mail to the room."))
        self._postal_code = form.add(
            fields.postal_code("postal_code", _("Postal code"), old.postal_code).or_else("")
        )
        self._address = form.add(fields.text("address", _("Address"), old.address).or_else(""))
        self._payer.changed.connect(self._arrange)
        self._method.changed.connect(self._arrange)
        self._arrange()

    def _add_account(self, old: BankAccount) -> None:
        add, example = self._form.add, _("Code or name")
        bank = ParsedField(
            "bank_code",
            _("Bank"),
            old.bank_code or None,
            parse_bank,
            bank_text,
            example=example,
        )
        self._bank = add(bank.or_else(""))
        branch = ParsedField(
            "branch_code",
            _("Branch"),
            old.branch_code or None,
            lambda typed: parse_branch(bank.peek() or "", typed),
            lambda code: branch_text(bank.peek() or "", code),
            example=example,
        )
        self._branch = add(branch.or_else("").hint(_("For ゆうちょ, the passbook's 記号 and 番号 will do.")))
        self._type = add(
            fields.choice("type", _("Account type"), [(t, t.value) for t in AccountType], old.type)
        )
        self._number = add(fields.identifier("account_number", _("Account number"), old.number).or_else(""))
        holder = ParsedField("holder", _("Account holder (kana)"), old.holder or None, parse_holder)
        self._holder = add(holder.or_else(""))

    def propose_holder(self, kana: str) -> None:
        if not self._holder.edit.text() and kana and not holder_problems(kana, "holder"):
            self._holder.set(parse_holder(kana))

    def _arrange(self) -> None:
        payer = self._office.contracts.all().get(self._payer.peek() or "")
        advice = _("To put this contract on another customer's invoice, enter that customer's number.")
        self._payer.hint(payer.name if payer else advice)
        own = self._payer.peek() is None
        self._form.set_shown(self._method, own)
        self._form.set_shown(self._paper, own)
        account = (self._bank, self._branch, self._type, self._number, self._holder)
        for field in (*account, self._discount, self._small_waits):
            self._form.set_shown(field, self._debits())

    def _debits(self) -> bool:
        return self._payer.peek() is None and self._method.value() is PaymentMethod.DEBIT

    def _account(self) -> BankAccount | None:
        if not self._debits():
            return self._old.account
        typed = BankAccount(
            bank_code=self._bank.value(),
            branch_code=self._branch.value(),
            type=self._type.value(),
            number=self._number.value(),
            holder=self._holder.value(),
        )
        return completed_account(typed) if typed.bank_code or typed.branch_code or typed.number else None

    def applied_to(self, contract: Contract) -> Contract:
        payer = self._payer.value()
        return replace(
            contract,
            payer=None if payer == contract.number else payer,
            method=self._method.value(),
            account=self._account(),
            debit_discount=self._discount.value(),
            small_debit_waits=self._small_waits.value(),
            paper_invoice=self._paper.value(),
            postal_code=self._postal_code.value(),
            address=self._address.value(),
        )
