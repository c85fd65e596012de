"""The time bands of a plan, each with its prices and its hours."""

import re
import unicodedata

from kenshin.base.i18n import _
from kenshin.formats.tables.cells import BadValue
from kenshin.terms.commodities import Commodity
from kenshin.terms.plans import Band, DayKind, Hours, Season
from kenshin_desktop.dialogs.terms.editor.cards import CardsField
from kenshin_desktop.dialogs.terms.editor.record_form import RecordForm
from kenshin_desktop.dialogs.terms.tiers import tiers_field
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.rows import InputRow, RowsField


def _parse_time(typed: str) -> str:
    """`8`, `8時`, `8:30` or `22時30分` as `HH:MM`."""
    found = re.fullmatch(r"([0-9]{1,2})[:時]?(?:(?<=[:時])([03]0)分?)?", unicodedata.normalize("NFKC", typed))
    if not found or (time := f"{int(found[1]):02}:{found[2] or '00'}") > "24:00":
        raise BadValue(_("Write times on the half hour, like 08:00 or 22:30."))
    return time


def _hours_row(hours: Hours | None) -> InputRow[Hours]:
    start = fields.ParsedField(
        "start", _("From (time)"), hours.start if hours else None, _parse_time, width=80, example="08:00"
    )
    end = fields.ParsedField(
        "end", _("Until (time)"), hours.end if hours else None, _parse_time, width=80, example="22:00"
    )
    kinds = {DayKind.ALL: _("Every day"), DayKind.WORKING: _("Working days"), DayKind.OFF: _("Days off")}
    seasons = {Season.ALL: _("All year"), Season.SUMMER: _("Summer"), Season.OTHER: _("Other seasons")}
    days = fields.choice("days", _("Kind of day"), kinds.items(), hours.days if hours else None)
    season = fields.choice("season", _("Season"), seasons.items(), hours.season if hours else None)
    for narrow in (days, season):
        narrow.editor.setMinimumWidth(0)
    return InputRow(
        [start, end, days, season], lambda: Hours(start.value(), end.value(), days.value(), season.value())
    )


def _band_form(band: Band) -> RecordForm[Band]:
    form = RecordForm(band)
    form.setting(fields.text("name", _("Band's name"), band.name, "昼間"))
    tiered = form.switch(fields.check("tiered", _("This band has tiers of its own"), bool(band.tiers)))
    with form.only_if(lambda: not tiered.value()):
        form.decimal("price", _("Price per {unit}", unit="kWh"), "円", optional=True)
        form.decimal("summer_price", _("Summer price"), "円", optional=True)
    with form.only_if(tiered.value):
        form.setting(tiers_field("tiers", _("Tiers"), band.tiers, Commodity.ELECTRICITY))
    form.setting(RowsField("hours", _("Hours"), _hours_row, band.hours))
    return form


def bands_field(bands: tuple[Band, ...]) -> CardsField[Band]:
    blank, verbs = Band("", (Hours("08:00", "22:00"),)), (_("Add a time band"), _("Remove this band"))
    return CardsField("bands", _("Time bands"), bands, _band_form, blank, verbs)
