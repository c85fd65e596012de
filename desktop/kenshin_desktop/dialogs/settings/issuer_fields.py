"""The issuer and its bank account as fields, for the set-up wizard and for the settings."""

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.formats.bank.accounts import half_width_digits
from kenshin.office.door.settings import issuer_warnings, tidy_registration
from kenshin.receivables.parties import AccountType, BankAccount, Issuer
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.forms import Form
from kenshin_desktop.widgets.panels import Banner


class IssuerFields:
    def __init__(self, form: Form, issuer: Issuer) -> None:
        self._form = form
        example = _("Example Heights Owners' Association")
        self._name = form.add(fields.text("name", _("Issuer's name"), issuer.name, example))
        self._postal_code = form.add(
            fields.postal_code("postal_code", _("Postal code"), issuer.postal_code).or_else("")
        )
        self._address = form.add(fields.text("address", _("Address"), issuer.address).or_else(""))
        self._phone = form.add(fields.identifier("phone", _("Phone"), issuer.phone).or_else(""))
        label = _("Invoice registration number")
        registration = fields.ParsedField(
            "registration", label, issuer.registration, tidy_registration, width=260
        )
        hint = _("T and 13 digits. Without one, invoices are plain ones and not qualified invoices.")
        self._registration = form.add(registration.or_else("").hint(hint))
        self._doubt = form.add_widget(Banner(), " ")
        retailer = fields.identifier(
            "retailer_number", _("Retailer's licence number"), issuer.retailer_number
        )
        self._retailer = form.add(retailer.or_else("").hint(_("Only for a licensed electricity retailer.")))
        self._registration.changed.connect(self._show_doubt)
        self._show_doubt()

    def _show_doubt(self) -> None:
        warnings = issuer_warnings(Issuer("", self._registration.value()))
        self._doubt.set("\n".join(warning.message for warning in warnings), Tone.WARNING)
        self._form.set_shown(self._doubt, bool(warnings))

    def value(self) -> Issuer:
        return Issuer(
            name=self._name.value(),
            registration=self._registration.value(),
            postal_code=self._postal_code.value(),
            address=self._address.value(),
            phone=self._phone.value(),
            retailer_number=self._retailer.value(),
        )


class AccountFields:
    def __init__(self, form: Form, account: BankAccount | None) -> None:
        self._was = was = account or BankAccount()
        self._bank = form.add(fields.text("account.bank_name", _("Bank's name"), was.bank_name).or_else(""))
        self._branch = form.add(
            fields.text("account.branch_name", _("Branch's name"), was.branch_name).or_else("")
        )
        types = [(kind, kind.value) for kind in AccountType]
        self._type = form.add(fields.choice("account.type", _("Account type"), types, was.type))
        number = fields.ParsedField(
            "account.number", _("Account number"), was.number, half_width_digits, width=140
        )
        self._number = form.add(number.or_else(""))
        self._holder = form.add(
            fields.kana("account.holder", _("Account holder (kana)"), was.holder).or_else("")
        )

    def value(self) -> BankAccount | None:
        """Nothing, if it is all left empty."""
        bank, branch = self._bank.value(), self._branch.value()
        number, holder = self._number.value(), self._holder.value()
        if not (bank or branch or number or holder):
            return None
        # The codes belong to the names, and are not asked for here.
        same_branch = (bank, branch) == (self._was.bank_name, self._was.branch_name)
        base = self._was if same_branch else BankAccount(bank_name=bank, branch_name=branch)
        return replace(base, type=self._type.value(), number=number, holder=holder)
