"""Works the window as a clerk does: by the texts in view, with real key and mouse events."""

import time

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QInputMethodEvent, QKeySequence
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QCheckBox,
    QComboBox,
    QFileDialog,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QTabBar,
    QTableView,
    QWidget,
)
from shiboken6 import isValid

from kenshin_desktop import work
from kenshin_desktop.widgets.field import Field
from tests.offices import door_to

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
PATIENCE_SECONDS = 60


def _caption(widget):
    return widget.text().replace("&&", "&")


def _cells(view):
    model = view.model()
    columns = range(model.columnCount())
    return [[model.index(row, c).data() or "" for c in columns] for row in range(model.rowCount())]


def _place(names, wanted):
    """Where `wanted` is among `names`: whole if possible, else as a part of one."""
    found = [i for i, name in enumerate(names) if name == wanted]
    found = found or [i for i, name in enumerate(names) if wanted in name]
    assert found, f"{wanted!r} is not among {names}"
    return found


class User:
    """Every act goes to the topmost dialog, or else the window, and waits for the work that it starts."""

    def __init__(self, monkeypatch):
        self.window = None
        self._monkeypatch = monkeypatch
        self._paths = []
        self.clicks = 0
        """A choice from a list or a menu is two, a file chooser or the print dialog one, and a key none."""
        monkeypatch.setattr(QPrintDialog, "exec", lambda _dialog: 0)
        monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (self._next_path(), ""))
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (self._next_path(), ""))
        monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: self._next_path())

    def show(self, widget, size=(1366, 700)):
        self.window = widget
        widget.resize(*size)
        widget.show()
        self.wait()
        return widget

    def start(self, book, today):
        from kenshin_desktop.main_window import MainWindow
        from kenshin_desktop.session import Session

        return self.show(MainWindow(Session(door_to(book, today))))

    def wait(self):
        deadline = time.monotonic() + PATIENCE_SECONDS
        QApplication.processEvents()
        while not work.idle():
            assert time.monotonic() < deadline, "the work never ended"
            time.sleep(0.001)
            QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        if self.top and isValid(self.top) and not QApplication.activePopupWidget():
            self.top.activateWindow()
        QApplication.processEvents()

    # Looking

    @property
    def dialog(self):
        return QApplication.activeModalWidget()

    @property
    def top(self):
        return self.dialog or self.window

    def visible(self, kind):
        return [w for w in self.top.findChildren(kind) if w.isVisible() and w.window() is self.top]

    def text(self):
        """All that can be read in labels, buttons, inputs and tables."""
        parts = [w.text() for w in self.visible(QLabel) + self.visible(QLineEdit)]
        parts += [_caption(button) for button in self.visible(QAbstractButton)]
        parts += [edit.toPlainText() for edit in self.visible(QPlainTextEdit)]
        parts += [box.currentText() for box in self.visible(QComboBox)]
        parts += ["\t".join(map(str, row)) for view in self.visible(QTableView) for row in _cells(view)]
        return "\n".join(filter(None, parts))

    def rows(self, nth=0):
        """Of a table, counted from the left and then from the top."""
        views = sorted(self.visible(QTableView), key=lambda view: view.mapTo(self.top, QPoint()).toTuple())
        return _cells(views[nth])

    def button(self, text, nth=0):
        buttons = self.visible(QAbstractButton)
        return buttons[_place([_caption(b) or b.accessibleName() for b in buttons], text)[nth]]

    def input(self, label, nth=0):
        inputs = [w for w in self.visible(QWidget) if isinstance(w, QLineEdit | QPlainTextEdit | QComboBox)]
        inputs += self.visible(QCheckBox)
        return inputs[_place([w.accessibleName() for w in inputs], label)[nth]]

    def faults(self):
        """The messages shown beside fields, by label."""
        return {field.label: field.fault for field in self.visible(Field) if field.fault}

    def screenshot(self, path):
        self.wait()
        QTest.qWait(300)  # a PDF's pages are drawn in the background
        assert self.top.grab().save(str(path))

    # Acting

    def _click(self, widget, point=None, modifier=PLAIN):
        self.clicks += 1
        QTest.mouseClick(widget, LEFT, modifier, point or widget.rect().center())

    def click(self, text, nth=0):
        button = self.button(text, nth)
        assert button.isEnabled(), f"{text!r} is disabled"
        self._click(button)
        self.wait()

    def menu(self, button, item):
        """Choose from a `MenuButton`."""
        owner = self.button(button)
        owner.menu().popup(owner.mapToGlobal(QPoint()))  # a click would block until the menu closes
        self.clicks += 1
        self.pick(item)

    def pick(self, item):
        """Choose from the menu that is open."""
        menu = QApplication.activePopupWidget()
        action = menu.actions()[_place([_caption(a) for a in menu.actions()], item)[0]]
        assert action.isEnabled(), f"{item!r} is disabled"
        self._click(menu, menu.actionGeometry(action).center())
        self.wait()

    def go(self, title):
        pages = self.window.sidebar.pages
        titles = [pages.item(i).data(Qt.ItemDataRole.AccessibleTextRole) for i in range(pages.count())]
        item = pages.item(_place(titles, title)[0])
        self._click(pages.viewport(), pages.visualItemRect(item).center())
        self.wait()

    def tab(self, title):
        tabs = [(bar, i) for bar in self.visible(QTabBar) for i in range(bar.count())]
        bar, index = tabs[_place([bar.tabText(i) for bar, i in tabs], title)[0]]
        self._click(bar, bar.tabRect(index).center())
        self.wait()

    def press(self, keys):
        """Such as `Return` or `Ctrl+F`."""
        chord = QKeySequence(keys)[0]
        QTest.keyClick(self.top.focusWidget() or self.top, chord.key(), chord.keyboardModifiers())
        self.wait()

    def type(self, text):
        """Into whatever has the focus. What is not ASCII arrives as from an IME."""
        for char in text:
            widget = self.top.focusWidget()
            if char == "\n":
                QTest.keyClick(widget, Qt.Key.Key_Return)
            elif char.isascii():
                QTest.keyClicks(widget, char)
            else:
                event = QInputMethodEvent()
                event.setCommitString(char)
                QApplication.sendEvent(widget, event)
        self.wait()

    def compose(self, text):
        """Leave `text` unconfirmed in the IME; `type` then confirms."""
        QApplication.sendEvent(self.top.focusWidget(), QInputMethodEvent(text, []))

    def fill(self, label, value, nth=0):
        """Text for an input, an option's text for a choice, or a bool for a check box."""
        widget = self.input(label, nth)
        assert widget.isEnabled(), f"{label!r} is disabled"
        widget.setFocus()
        if isinstance(widget, QCheckBox):
            if widget.isChecked() != value:
                self.clicks += 1
                self.press("Space")
        elif isinstance(widget, QComboBox):
            index = _place([widget.itemText(i) for i in range(widget.count())], value)[0]
            self.clicks += 2
            widget.showPopup()
            widget.view().setCurrentIndex(widget.model().index(index, 0))
            QTest.keyClick(widget.view(), Qt.Key.Key_Return)
            self.wait()
        else:
            widget.selectAll()
            QTest.keyClick(widget, Qt.Key.Key_Delete)
            self.type(value)

    def fill_in(self, values):
        for label, value in values.items():
            self.fill(label, value)

    def _row(self, text):
        rows = [(v, i, row) for v in self.visible(QTableView) for i, row in enumerate(_cells(v))]
        whole = [found for found in rows if text in found[2]]
        view, row, _ = whole[0] if whole else rows[_place(["\t".join(r[2]) for r in rows], text)[0]]
        index = view.model().index(row, 0)
        view.scrollTo(index)
        return view, view.visualRect(index).center()

    def select(self, text, modifier=PLAIN):
        """Click the first table row that holds `text`."""
        view, point = self._row(text)
        view.setFocus()
        self._click(view.viewport(), point, modifier)
        self.wait()

    def open(self, text):
        self.select(text)
        view, point = self._row(text)
        QTest.mouseDClick(view.viewport(), LEFT, PLAIN, point)
        self.wait()

    def row_menu(self, text, item):
        self.select(text)
        view, point = self._row(text)
        view.customContextMenuRequested.emit(point)
        self.pick(item)

    def sort(self, title, nth=0):
        view = self.visible(QTableView)[nth]
        header = view.horizontalHeader()
        titles = [view.model().headerData(i, Qt.Orientation.Horizontal) for i in range(header.count())]
        x = header.sectionViewportPosition(_place(titles, title)[0]) + 20
        self._click(header.viewport(), QPoint(x, header.height() // 2))
        self.wait()

    # Answering the system's dialogs

    def will_choose(self, path):
        """The answer to the next file chooser. `None` cancels it."""
        self._paths.append(str(path or ""))

    def _next_path(self):
        assert self._paths, "a file chooser opened that the test did not expect"
        self.clicks += 1
        return self._paths.pop(0)

    def will_print_to(self, path, pages=(0, 0)):
        """The print dialog is accepted, with a printer that writes these pages, or all, to this PDF."""

        def accept(dialog):
            self.clicks += 1
            dialog.printer().setOutputFileName(str(path))
            dialog.printer().setFromTo(*pages)
            return 1

        self._monkeypatch.setattr(QPrintDialog, "exec", accept)
