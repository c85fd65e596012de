"""How the window words the choices that several forms for terms offer."""

from kenshin.base.i18n import _
from kenshin.base.money import Rounding
from kenshin.terms.rules import TaxInPrices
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
