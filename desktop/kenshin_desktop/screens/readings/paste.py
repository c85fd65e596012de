"""Shows what a paste will do, where that is not plain."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import N_, _
from kenshin.office.door.readings import Figure, Pasted, PasteEffect, PastePlan, Placing, Typed, entered
from kenshin_desktop.screens.readings.lines import index_text
from kenshin_desktop.theme import GAP, Tone
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import Dialog
from kenshin_desktop.widgets.inputs import Picker
from kenshin_desktop.widgets.labels import Label, Value, paragraph
from kenshin_desktop.widgets.layout import STRETCH, add, row
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.widgets.table import DataTable

_PLACINGS = {
    Placing.BY_NAME: N_("To the room or meter that each row names"),
    Placing.ONE_FOR_EACH_METER: N_("One row for each room, to whoever lives there now"),
    Placing.EVERY_LINE: N_("To every row in view, those of leavers too"),
    Placing.WITHOUT_LEAVERS: N_("Passing over all leavers"),
}
_EFFECTS = {
    PasteEffect.ENTERS: (N_("Will be entered"), Tone.SUCCESS),
    PasteEffect.SAME: (N_("Same as now"), Tone.MUTED),
    PasteEffect.REPLACES: (N_("Will be replaced"), Tone.WARNING),
    PasteEffect.SETTLED: (N_("Settled, so kept"), Tone.INFO),
    PasteEffect.UNUSABLE: (N_("Will be left out"), Tone.DANGER),
    PasteEffect.NO_LINE: (N_("Will be left out"), Tone.DANGER),
}


def _whose(cell: Pasted) -> str:
    return f"{cell.typed.row.label} {cell.typed.band}".strip() if cell.typed else ""


def _now(cell: Pasted) -> Value:
    return entered(cell.typed.row, cell.typed.figure, cell.typed.band) if cell.typed else None


def _previous(cell: Pasted) -> str:
    typed = cell.typed
    return (
        index_text((typed.row.previous or {}).get(typed.band))
        if typed and typed.figure is Figure.INDEX
        else ""
    )


def _remark(cell: Pasted) -> str:
    return cell.remark or (" ".join(cell.after.messages) if cell.after and cell.is_flagged else "")


class PasteDialog(Dialog):
    def __init__(
        self, parent: QWidget, plans: Sequence[PastePlan], save: Callable[[Sequence[Typed]], object]
    ) -> None:
        super().__init__(parent, _("Check the paste"), width=1000, height=620)
        self._plans, self._summary, self._detail = plans, Banner(), paragraph()
        ways = [(at, _(_PLACINGS[plan.placing])) for at, plan in enumerate(plans)]
        self._way = Picker(ways, lambda _at: self._show(), _("Where the rows go"))
        self._settled = fields.check("settled", _("Replace invoiced and final readings too"))
        self._settled.changed.connect(self._show)
        self._table = DataTable[Pasted](
            _("Check the paste"),
            [
                Column(_("Contract holder"), _whose),
                Column(_("Previous index"), _previous, "number", lambda _c: Tone.MUTED),
                Column(_("In the book now"), _now, "number"),
                Column(_("Pasted value"), lambda c: c.text, "number"),
                Column(_("Usage"), lambda c: c.after.usage if c.after else None, "number", self._flag),
                Column(
                    _("What happens"),
                    lambda c: _(self._effect(c)[0]),
                    "badge",
                    lambda c: self._effect(c)[1],
                    room_for=tuple(_(name) for name, _tone in _EFFECTS.values()),
                ),
                Column(_("Cause and cure"), _remark, tone=self._flag),
            ],
            on_select=lambda cell: self._detail.setText(_remark(cell) if cell else ""),
        )
        self.body.setSpacing(GAP)
        add(self.body, self._summary)
        if plans[1:]:
            add(self.body, row(Label(_("Where the rows go")), self._way, STRETCH))
        add(self.body, self._table, self._detail, self._settled)
        self.add_button(_("Cancel"), self.reject)
        self._paste = self.add_button("", self.accept, "primary")
        self.accepted.connect(lambda: save(self._entries()))
        self._show()

    def _entries(self) -> list[Typed]:
        return self._plans[self._way.value()].entries(self._settled.value())

    def _effect(self, cell: Pasted) -> tuple[str, Tone]:
        replaces = cell.effect is PasteEffect.SETTLED and self._settled.value()
        return _EFFECTS[PasteEffect.REPLACES if replaces else cell.effect]

    @staticmethod
    def _flag(cell: Pasted) -> Tone | None:
        return Tone.WARNING if cell.is_flagged else None

    def _show(self) -> None:
        cells, count = self._plans[self._way.value()].cells, len(self._entries())
        self._table.set_rows(cells)
        self._settled.setVisible(any(cell.effect is PasteEffect.SETTLED for cell in cells))
        message = _("Nothing is saved yet. Check that each value stands beside its own room.")
        self._summary.set(message, Tone.WARNING if any(cell.is_amiss for cell in cells) else Tone.INFO)
        self._paste.setText(_("Paste {count:,} values", count=count))
        self._paste.setEnabled(bool(count))
