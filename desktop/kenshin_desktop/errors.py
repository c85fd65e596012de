"""The last resort for an error that nothing expected."""

from types import TracebackType

from PySide6.QtWidgets import QApplication

from kenshin.base.error_log import log_error
from kenshin.base.i18n import _
from kenshin.base.problems import Refused
from kenshin_desktop.widgets.dialogs import inform, show_problems


def report_error(kind: type[BaseException], error: BaseException, frames: TracebackType | None) -> None:
    """A `sys.excepthook`."""
    parent = QApplication.activeModalWidget() or QApplication.activeWindow()
    if isinstance(error, Refused):
        show_problems(parent, error.problems)
        return
    title, message = _("An unexpected error occurred"), log_error(error)
    # An error in painting would otherwise open dialogs without end.
    if parent is None or parent.windowTitle() != title:
        inform(parent, title, message)
