"""The windowed program's entry. It has no console, so whatever stops its start is told in a plain box."""

import builtins
import sys
from importlib import import_module
from pathlib import Path


def load_qt() -> None:
    """Without the hook by which PySide reads the source of each module that is imported after it.

    The hook serves only `from __feature__ import …`, and adds a third to the time of every import.
    """
    import_module("PySide6")
    builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)


def run(book_path: Path | None) -> int:
    load_qt()
    from kenshin_desktop import app

    return app.run(book_path)


def main() -> None:
    try:
        status = run(Path(sys.argv[1]) if len(sys.argv) > 1 else None)
    except Exception as error:
        from kenshin.base.error_log import log_error
        from kenshin.base.i18n import _

        _alert(_("Kenshin could not start"), log_error(error))
        status = 1
    sys.exit(status)


def _alert(title: str, message: str) -> None:
    """With none of Kenshin's widgets, and on Windows without Qt: either may be what failed."""
    if sys.stderr:
        print(f"{title}\n{message}", file=sys.stderr)
    if sys.platform == "win32":
        import ctypes

        error_icon = 0x10
        ctypes.windll.user32.MessageBoxW(None, message, title, error_icon)
    else:
        from PySide6.QtWidgets import QApplication, QMessageBox

        if QApplication.instance() is None:
            QApplication([])
        QMessageBox.critical(None, title, f"{title}\n\n{message}")
