"""The time bands of a plan, each with its prices and its hours."""

import re
import unicodedata
from collections.abc import Sequence

from kenshin.base.i18n import _
from kenshin.formats.tables.cells import BadValue
from kenshin.terms.plans import Band, DayKind, Hours, Season
from kenshin_desktop.screens.terms.editor.record_form import RecordForm, read_each
from kenshin_desktop.theme import GAP
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.field import Field
from kenshin_desktop.widgets.layout import STRETCH, Card, add, boxed, clear, column, row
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
    form.decimal("price", _("Price per kWh"), "円", optional=True)
    form.decimal("summer_price", _("Summer price"), "円", optional=True)
    form.setting(RowsField("hours", _("Hours"), _hours_row, band.hours))
    return form


class BandsField(Field[tuple[Band, ...]]):
    def __init__(self, key: str, label: str, bands: tuple[Band, ...]) -> None:
        self._cards = column(gap=GAP)
        adder = Button(_("Add a time band"), self._add_blank, "link")
        super().__init__(key, label, boxed(column(self._cards, adder, gap=0)))
        self._forms: list[RecordForm[Band]] = []
        self.or_else(())
        self.set(bands)

    def set(self, value: tuple[Band, ...] | None) -> None:
        clear(self._cards)
        self._forms = []
        for band in value or ():
            self._add(band)

    def _add_blank(self) -> None:
        self._add(Band("", (Hours("08:00", "22:00"),)))
        self._forms[-1].fields[0].setFocus()
        self.changed.emit()

    def _add(self, band: Band) -> None:
        def remove() -> None:
            self._forms.remove(form)
            card.hide()
            card.deleteLater()
            self.changed.emit()

        form = _band_form(band)
        card = Card(form, row(STRETCH, Button(_("Remove this band"), remove, "link")))
        form.changed.connect(self.changed)
        self._forms.append(form)
        add(self._cards, card)

    def _read(self) -> tuple[Band, ...]:
        return read_each(self.key, (form.read for form in self._forms))

    def show_problem(self, message: str, path: Sequence[str] = ()) -> None:
        if path[1:]:
            (field,) = (each for each in self._forms[int(path[0])].fields if each.key == path[1])
            field.show_problem(message, path[2:])
        else:
            super().show_problem(message)

    def clear_problem(self) -> None:
        super().clear_problem()
        for form in self._forms:
            form.show_problems((), focus=False)
