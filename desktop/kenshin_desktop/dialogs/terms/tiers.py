"""The rows in which tiers of a price are entered."""

from collections.abc import Sequence
from functools import partial

from kenshin.base.i18n import _
from kenshin.terms.commodities import Commodity
from kenshin.terms.plans import Tier
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.rows import InputRow, RowsField


def _row(unit: str, seasonal: bool, tier: Tier | None) -> InputRow[Tier]:
    up_to = fields.decimal("up_to", _("Up to ({unit})", unit=unit), tier.up_to if tier else None).optional()
    price = fields.decimal("price", _("Price per {unit}", unit=unit), tier.price if tier else None, "円")
    if not seasonal:
        return InputRow([up_to, price], lambda: Tier(price.value(), up_to.value()))
    summer = fields.decimal("summer_price", _("Summer price"), tier.summer_price if tier else None, "円")
    summer.optional()
    return InputRow([up_to, price, summer], lambda: Tier(price.value(), up_to.value(), summer.value()))


def tiers_field(key: str, label: str, tiers: Sequence[Tier], commodity: Commodity) -> RowsField[Tier]:
    seasonal = commodity is Commodity.ELECTRICITY or any(tier.summer_price is not None for tier in tiers)
    hint = _("Leave the last tier's limit empty.")
    if seasonal:
        hint = _("Leave the last tier's limit empty. Enter a summer price only if July to September differs.")
    return RowsField(key, label, partial(_row, commodity.unit, seasonal), tiers).with_first_row().hint(hint)
