"""The steps that the clerk can undo and redo."""

from kenshin.office.door import Office
from kenshin.office.door.readings import RoundEdit


class UndoHistory:
    def __init__(self, office: Office) -> None:
        self._office = office
        self.done: list[RoundEdit] = []
        self.undone: list[RoundEdit] = []

    def add(self, step: RoundEdit) -> RoundEdit:
        if step:
            self.done.append(step)
            self.undone.clear()
        return step

    def undo(self) -> RoundEdit:
        self.undone.append(self._office.readings.take_back(self.done.pop()))
        return self.undone[-1]

    def redo(self) -> RoundEdit:
        self.done.append(self._office.readings.take_back(self.undone.pop()))
        return self.done[-1]
