"""Below the grid: what there is to say about one row, and what can be done about it."""

from collections.abc import Sequence
from functools import partial

from kenshin.base.i18n import _
from kenshin.office.door.readings import ReadingState, RoundRow
from kenshin_desktop.screens.readings.lines import state_tone
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets.buttons import Action, Button
from kenshin_desktop.widgets.panels import Banner

_BUTTONS = 3
_HEIGHT = 52


class RowBar(Banner):
    def __init__(self) -> None:
        self._actions: Sequence[tuple[str, Action]] = ()
        self._buttons = [Button("", partial(self._act, place), "link") for place in range(_BUTTONS)]
        super().__init__("", Tone.MUTED, *self._buttons)
        self.setMinimumHeight(_HEIGHT)
        self.row: RoundRow | None = None

    def show_row(self, row: RoundRow | None, actions: Sequence[tuple[str, Action]] = ()) -> None:
        self.row = row
        self._offer(actions)
        if row is None:
            self.set("")
        else:
            tone = state_tone(row) if row.needs_attention or row.alters_invoice else Tone.MUTED
            self.set(f"{row.label}　{_remarks(row)}", tone)

    def show_previous(self, row: RoundRow, open_its_month: Action) -> None:
        self.row = row
        self._offer([(_("Correct the previous index"), open_its_month)])
        self.set(f"{row.label}　" + _("The previous index is corrected in the month that it was read."))

    def show_refusal(self, message: str) -> None:
        self._offer(())
        self.set(_("Not saved. {cause}", cause=message), Tone.DANGER)

    def _act(self, place: int) -> None:
        self._actions[place][1]()

    def _offer(self, actions: Sequence[tuple[str, Action]]) -> None:
        self._actions = actions
        for place, button in enumerate(self._buttons):
            button.setVisible(place < len(actions))
            if place < len(actions):
                button.setText(actions[place][0])


def _remarks(row: RoundRow) -> str:
    period = row.cycle.period
    days = _(
        "{first} to {last} ({days} days)",
        first=period.start,
        last=period.last_day,
        days=period.days,
    )
    if row.state is ReadingState.UNREAD:
        remarks = [days, _("Type the index and press Enter.")]
    elif row.state is ReadingState.NO_OPENING:
        day = row.contract.opening_day(row.meter)
        remarks = [_("Type the index of {day} under the previous index, and press Enter.", day=day)]
    else:
        remarks = [*([] if row.needs_attention else [days]), *row.messages]
    if row.billed and not row.alters_invoice:
        remarks.append(_("It is billed, so a change calls for correcting the invoice."))
    return "　".join(remarks)
