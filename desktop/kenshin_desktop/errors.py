"""The last resort for an error that nothing expected."""

import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtWidgets import QApplication

from kenshin.base.i18n import _
from kenshin.base.problems import Refused
from kenshin.base.version import __version__
from kenshin_desktop.widgets.dialogs import inform, show_problems


def log_path() -> Path:
    from platformdirs import user_log_path

    return user_log_path("Kenshin", appauthor=False) / "errors.log"


def _describe(error: BaseException) -> str:
    """Types and frames only: a message may quote a resident, and a full path names the user."""
    lines = [type(error).__qualname__]
    for frame in traceback.extract_tb(error.__traceback__):
        lines.append(f"  {'/'.join(Path(frame.filename).parts[-2:])}:{frame.lineno} in {frame.name}")
    if error.__cause__:
        lines.append(f"caused by {_describe(error.__cause__)}")
    return "\n".join(lines)


def report_error(kind: type[BaseException], error: BaseException, frames: TracebackType | None) -> None:
    """A `sys.excepthook`."""
    parent = QApplication.activeModalWidget() or QApplication.activeWindow()
    if isinstance(error, Refused):
        show_problems(parent, error.problems)
        return
    path = log_path()
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8") as log:
            log.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} Kenshin {__version__}\n{_describe(error)}\n\n")
    title = _("An unexpected error occurred")
    # An error in painting would otherwise open dialogs without end.
    if parent is None or parent.windowTitle() != title:
        message = _(
            "The last action was not completed ({kind}). What was saved before is safe. "
            "If it happens again, send this file to your support contact. It holds no personal data.",
            kind=kind.__name__,
        )
        inform(parent, title, f"{message}\n\n{path}")
