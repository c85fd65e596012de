"""The steps that the clerk can undo and redo."""

from kenshin.office.rounds.entry import Step, take_back
from kenshin.store.book import Book


class History:
    def __init__(self, book: Book) -> None:
        self._book = book
        self.done: list[Step] = []
        self.undone: list[Step] = []

    def add(self, step: Step) -> Step:
        if step:
            self.done.append(step)
            self.undone.clear()
        return step

    def undo(self) -> Step:
        self.undone.append(take_back(self._book, self.done.pop()))
        return self.undone[-1]

    def redo(self) -> Step:
        self.done.append(take_back(self._book, self.undone.pop()))
        return self.done[-1]
