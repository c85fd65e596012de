"""Fees, late interest and relief: each is shown with its amount, and counts only once it is ticked."""

from typing import Any, TypeVar

from msgspec.structs import asdict, replace
from PySide6.QtCore import Qt

from kenshin.base.i18n import _
from kenshin.base.japanese import price
from kenshin.base.money import NO_YEN, ZERO
from kenshin.base.periods import LAST_DAY, Month
from kenshin.office.door import Office
from kenshin.office.door.set_up import Additions, additions_of
from kenshin.terms.commodities import Commodity
from kenshin.terms.model import Version
from kenshin.terms.rules import DueRule, Fees, RatePeriod
from kenshin.terms.shipped import areas
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.field import Field
from kenshin_desktop.widgets.forms import Form
from kenshin_desktop.widgets.labels import note, shown
from kenshin_desktop.widgets.layout import row

T = TypeVar("T")

_CAPTION_WIDTH = 320
_FOR_RETAILERS = ("restoration", "current_limiter")
"""Fees that are asked about only where the terms already have them."""


class _Ticked(Field[T]):
    """A figure that stands greyed beside its check box, and reads as `off`, until that is ticked."""

    def __init__(self, figure: Field[T], off: T) -> None:
        self._box, self.figure, self._off = fields.check("", figure.label), figure, off
        super().__init__(figure.key, "", self._box)
        self._box.setMinimumWidth(_CAPTION_WIDTH)
        figure.editor.setAccessibleName(_("{name}: how much", name=figure.label))
        self.line.addLayout(row(figure), 1)
        self.line.setAlignment(self._box, Qt.AlignmentFlag.AlignTop)  # level with the figure, not its hint
        for part in (self._box, figure):
            part.changed.connect(self.changed)
        self._box.changed.connect(lambda: figure.setEnabled(self._box.value()))
        figure.setEnabled(False)

    def offer(self, value: T, usual: T) -> None:
        self.figure.set(value or usual)
        self._box.set(bool(value))

    def _read(self) -> T:
        return self.figure.value() if self._box.value() else self._off


def _fee_names() -> dict[str, str]:
    return {
        "paper_invoice": _("A fee for each invoice on paper"),
        "payment_slip": _("A fee for each payment by transfer"),
        "rebilling": _("A fee for each invoice that needs a reminder"),
        "debit_discount": _("A discount for each direct debit"),
        "restoration": _("Fee for restoring supply"),
        "current_limiter": _("Fee for a current limiter"),
    }


class AdditionsForm(Form):
    def __init__(self, office: Office, month: Month) -> None:
        super().__init__()
        self._office, self._month = office, month
        self._version: Version | None = None
        self.section(_("Fees and late interest"), _("Only what you tick is charged. Amounts are with tax."))
        self._fees = {
            key: self._tick(fields.yen(f"fees.{key}", name), NO_YEN) for key, name in _fee_names().items()
        }
        self._interest = self._tick(fields.percent("interest.percent", _("Interest on a late payment")), ZERO)
        self.add_widget(note(_("Water, gas and parking are added once the residents are in the book.")))
        self._relief_title = self.section(_("Government relief"))
        self._relief = fields.check("relief", _("Take the government's relief off the bills"))
        self.fields.append(self.add_widget(self._relief))
        self._relief.changed.connect(self.changed)
        self._due_title = self.section(_("Due date"))
        months = [(0, _("The month of the reading")), (1, _("The month after")), (2, _("Two months after"))]
        self._months_later = self.add(fields.choice("due.months_later", _("Month of payment"), months))
        days = [(day, _("Its last day") if day == LAST_DAY else f"{day}日") for day in range(1, LAST_DAY + 1)]
        self._day = self.add(fields.choice("due.day_of_month", _("Day of that month"), days))

    def _tick(self, figure: Field[T], off: T) -> _Ticked[T]:
        ticked = self.add_widget(_Ticked(figure, off))
        self.fields.append(ticked)
        ticked.changed.connect(self.changed)
        return ticked

    def offer(self, version: Version, preset: Version | None) -> None:
        """What was ticked stays, unless `version` has other fees, interest or dates than the last."""
        known, self._version = self._version, version
        self.set_shown(self._relief, self._can_be_relieved)
        self.set_shown(self._relief_title, self._can_be_relieved)
        self._relief.hint(self._about_relief(version))
        if known and additions_of(known) == additions_of(version):
            return
        usual = areas()[0].terms.versions[-1]
        own: dict[str, Any] = asdict(version.fees)
        for key, field in self._fees.items():
            field.offer(own[key], getattr(usual.fees, key))
            self.set_shown(field, key not in _FOR_RETAILERS or bool(own[key]))
        self._interest.offer(version.interest.percent, (preset or usual).interest.percent)
        yearly = version.interest.per is RatePeriod.YEAR
        self._interest.figure.hint(_("The rate is for a year.") if yearly else _("The rate is for a day."))
        self._months_later.set(version.due.months_later)
        self._day.set(version.due.day_of_month)
        for part in (self._due_title, self._months_later, self._day):
            self.set_shown(part, self._asks_due_date)

    @property
    def _can_be_relieved(self) -> bool:
        version = self._version
        is_electric = version is not None and version.commodity is Commodity.ELECTRICITY
        return is_electric and version is not None and not all(plan.at_cost for plan in version.plans)

    @property
    def _asks_due_date(self) -> bool:
        due = self._version.due if self._version else None
        return due is not None and due.rule is DueRule.DAY_OF_MONTH and due.months_later <= 2

    def _about_relief(self, version: Version) -> str:
        table = self._office.terms.national_table()
        units = {month: unit for month, row in table.items() if (unit := row.relief(version.voltage))}
        nearest = min(units, key=lambda month: abs(month.since(self._month)), default=None)
        text = _("An office that takes part passes it on, and claims it back. If unsure, ask your supplier.")
        if nearest:
            example = _(
                "For the {month} bill it is {unit} yen a kWh.",
                month=shown(nearest),
                unit=price(units[nearest]),
            )
            text = f"{example}{text}"
        if self._office.buildings.all() and not self._office.settings.invoicing.takes_relief_in(self._month):
            text += _(" Ticking it starts the relief for your other buildings too.")
        return text

    def relief(self) -> bool | None:
        return self._relief.value() if self._can_be_relieved else None

    def additions(self, version: Version) -> Additions:
        due = version.due
        if self._asks_due_date:
            due = replace(due, months_later=self._months_later.value(), day_of_month=self._day.value())
        fees = Fees(**{key: field.value() for key, field in self._fees.items()})
        return Additions(fees, replace(version.interest, percent=self._interest.value()), due)
