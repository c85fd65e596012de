"""The steps that the clerk can undo and redo."""

from kenshin.office.rounds.entry import RoundEdit, take_back
from kenshin.store.book import Book


class UndoHistory:
    def __init__(self, book: Book) -> None:
        self._book = book
        self.done: list[RoundEdit] = []
        self.undone: list[RoundEdit] = []

    def add(self, step: RoundEdit) -> RoundEdit:
        if step:
            self.done.append(step)
            self.undone.clear()
        return step

    def undo(self) -> RoundEdit:
        self.undone.append(take_back(self._book, self.done.pop()))
        return self.undone[-1]

    def redo(self) -> RoundEdit:
        self.done.append(take_back(self._book, self.undone.pop()))
        return self.done[-1]
