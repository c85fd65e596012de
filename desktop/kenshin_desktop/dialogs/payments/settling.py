"""What a payment will do to an account, said while the clerk types."""

from kenshin.base.i18n import _
from kenshin.records.customers import Contract
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.forms import Form
from kenshin_desktop.widgets.labels import paragraph


class Settling:
    """Adds to a form the balance before and after, and the choice of what becomes of a shortfall."""

    def __init__(self, form: Form, session: Session) -> None:
        self._form, self._session = form, session
        self._outcome = form.add_widget(paragraph(), _("Balance"))
        self._rest = form.add(fields.choice("rest", _("Shortfall"), [(False, "")]))
        self._short = 0
        self._excused = form.add(fields.check("excused", _("The delay was the office's: no late interest")))

    @property
    def discount_rest(self) -> bool:
        return bool(self._short) and self._rest.value()

    @property
    def excused(self) -> bool:
        return self._excused.value()

    def show(self, customer: Contract | None, amount: int | None) -> None:
        office, text, short = self._session.office, "—", 0
        if customer:
            before = office.ledger.balance_of(customer.number, self._session.today())
            text = balance_text(before.owed - before.credit)
            if amount and amount > 0:
                text += f" → {balance_text(before.owed - before.credit - amount)}"
                short = office.ledger.shortfall(customer.billed_to, amount)
            if customer.payer:
                text += "\n" + _("It is booked to the payer, {name}.", name=before.customer.label)
        self._outcome.setText(text)
        if short != self._short:
            # A discount is never carried over to an amount that the clerk has not seen.
            self._short = short
            leave, give_up = (
                _("Leave {amount:,} yen owed", amount=short),
                _("Discount {amount:,} yen", amount=short),
            )
            self._rest.set_options([(False, leave), (True, give_up)])
            self._rest.set(False)
        self._form.set_shown(self._rest, bool(short))


def balance_text(balance: int) -> str:
    if balance < 0:
        return _("{amount:,} yen paid in advance", amount=-balance)
    return _("{amount:,} yen owed", amount=balance) if balance else _("Nothing owed")
