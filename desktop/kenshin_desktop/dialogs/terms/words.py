"""How the window words the choices that several forms for terms offer."""

from kenshin.base.i18n import _
from kenshin.base.japanese import number, yen
from kenshin.base.money import Rounding
from kenshin.terms.model import Version
from kenshin.terms.rules import RatePeriod, TaxInPrices
from kenshin.terms.shipped import Confirmation, PriceSource
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets.labels import shown

CONFIRMATION_TONES = {
    Confirmation.BILL: Tone.SUCCESS,
    Confirmation.TABLE: Tone.INFO,
    Confirmation.INFERRED: Tone.WARNING,
    Confirmation.SAMPLE: Tone.WARNING,
}


def tax_words() -> dict[TaxInPrices, str]:
    return {
        TaxInPrices.INCLUDED: _("The prices hold it"),
        TaxInPrices.EXCLUDED: _("It is added to the prices"),
    }


def rounding_words() -> dict[Rounding, str]:
    return {Rounding.DOWN: _("Cut off"), Rounding.HALF_UP: _("Rounded half up"), Rounding.UP: _("Rounded up")}


def confirmation_word(confirmed: Confirmation) -> str:
    return {
        Confirmation.BILL: _("Matches a published bill"),
        Confirmation.TABLE: _("Copied from a price table"),
        Confirmation.INFERRED: _("Inferred"),
        Confirmation.SAMPLE: _("A sample"),
    }[confirmed]


def source_date(source: PriceSource) -> str:
    return shown(source.as_of) or _("Undated")


def source_text(name: str, source: PriceSource) -> str:
    text = _(
        "{name}: {confirmed} ({date}).",
        name=name,
        confirmed=confirmation_word(source.confirmed),
        date=source_date(source),
    )
    return text + source.remark


def charges_text(version: Version) -> str:
    """What choosing these terms charges besides the prices. Empty if nothing."""
    fees, interest = version.fees, version.interest
    named = {
        _("Fee for a paper invoice"): fees.paper_invoice,
        _("Fee for payment by slip"): fees.payment_slip,
        _("Fee for billing again"): fees.rebilling,
    }
    charges = [f"{name} {yen(amount)}" for name, amount in named.items() if amount]
    if interest.percent:
        percent = number(interest.percent)
        if interest.per is RatePeriod.YEAR:
            charges.append(_("late interest of {percent}% a year", percent=percent))
        else:
            charges.append(_("late interest of {percent}% a day", percent=percent))
    return _("These terms also charge: {charges}.", charges="、".join(charges)) if charges else ""
