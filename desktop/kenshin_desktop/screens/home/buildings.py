"""A row for each building: its month's steps, what blocks them, and the button to the next."""

from collections.abc import Sequence

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.office.door.agenda import BuildingMonth
from kenshin_desktop.screens.home.steps import NextStep, advice_for, step_action, step_names
from kenshin_desktop.screens.home.track import Station, Track
from kenshin_desktop.session import Session
from kenshin_desktop.theme import GAP, TIGHT, Tone, restyle
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.labels import Label, note
from kenshin_desktop.widgets.layout import STRETCH, Card, Rule, add, column, row

_BUTTON_WIDTH = 168
_ROWS_IN_VIEW, _REST_AFTER_MS = 12, 50


class _BuildingRow(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._advice: NextStep | None = None
        self._name, self._message, self._track = Label(role="strong", wrap=True), note(), Track()
        self._button = Button("", lambda: self._advice and self._advice.action())
        self._button.setMinimumWidth(_BUTTON_WIDTH)
        self._shortcut = Button("", self._take_shortcut, "link")
        words = column(STRETCH, self._name, self._message, STRETCH, gap=TIGHT // 2)
        line = row(words, self._track, column(self._button, self._shortcut, gap=0))
        line.setStretch(0, 2)
        line.setStretch(1, 3)
        column(Rule(), line, gap=GAP + TIGHT, on=self)

    def _take_shortcut(self) -> None:
        if self._advice and self._advice.shortcut:
            self._advice.shortcut[1]()

    def set(self, state: BuildingMonth, advice: NextStep, leads: bool, most_steps: int) -> None:
        self._advice, in_hand = advice, state.next_step
        names = step_names()
        self._name.setText(state.building.name)
        self._message.set(advice.message, Tone.MUTED if advice.tone is Tone.INFO else advice.tone)
        self._track.set(
            [
                Station(
                    names[step],
                    state.is_done(step),
                    step_action(self, self._session, state, step),
                    advice.tone if step is in_hand else None,
                )
                for step in state.steps
            ],
            most_steps,
        )
        self._shortcut.setText(advice.shortcut[0] if advice.shortcut else "")
        self._shortcut.setVisible(advice.shortcut is not None)
        self._button.setText(advice.button)
        self._button.setAccessibleName(f"{state.building.name}: {advice.button}")
        restyle(self._button, "kind", "primary" if leads else "normal" if in_hand else "link")


class BuildingsCard(Card):
    def __init__(self, session: Session) -> None:
        super().__init__(title=_("Progress by building"))
        self._session = session
        self._rows: list[_BuildingRow] = []
        self._states: Sequence[BuildingMonth] = ()

    def set(self, states: Sequence[BuildingMonth]) -> None:
        """The rows that fill the screen come first, so that fifty buildings do not hold up the start."""
        self._states = states
        self._list(len(states) if self._rows else _ROWS_IN_VIEW)
        if len(self._rows) < len(states):
            QTimer.singleShot(_REST_AFTER_MS, self, lambda: self._list(len(self._states)))

    def _list(self, most: int) -> None:
        """The first building with something to do today has the primary button."""
        states = self._states[:most]
        while len(self._rows) > len(states):
            self._rows.pop().deleteLater()
        while len(self._rows) < len(states):
            self._rows.append(_BuildingRow(self._session))
            add(self.body, self._rows[-1])
        advices = [advice_for(self, self._session, state) for state in states]
        most_steps = max((len(state.steps) for state in self._states), default=1)
        leading = next((each for each in advices if each.tone not in (Tone.MUTED, Tone.SUCCESS)), None)
        for each, state, advice in zip(self._rows, states, advices, strict=True):
            each.set(state, advice, advice is leading, most_steps)
