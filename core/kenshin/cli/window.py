"""Opening the window from the command line, where there is a screen and Qt can run."""

import ctypes
import importlib
import os
import sys
from pathlib import Path

from kenshin.base.i18n import _
from kenshin.base.problems import Refused

_QT_NEEDS = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libxkbcommon.so.0": "libxkbcommon0",
}
_X11_NEEDS = {
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-shape.so.0": "libxcb-shape0",
}


def has_screen() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform != "linux" or any(os.environ.get(name) for name in names)


def _is_missing(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return True
    return False


def missing_libraries() -> str | None:
    """A message, if Linux lacks what Qt needs. Qt itself would abort without saying which."""
    if sys.platform != "linux":
        return None
    uses_x11 = os.environ.get("QT_QPA_PLATFORM", "" if os.environ.get("WAYLAND_DISPLAY") else "xcb") == "xcb"
    needs = _QT_NEEDS | _X11_NEEDS if uses_x11 else _QT_NEEDS
    if missing := {library: package for library, package in needs.items() if _is_missing(library)}:
        return _(
            "The window needs {libraries}. On Debian or Ubuntu: sudo apt install {packages}",
            libraries=", ".join(missing),
            packages=" ".join(missing.values()),
        )
    return None


def open_window(book: Path | None) -> int:
    if not has_screen():
        raise Refused(_("There is no screen to open the window on. See kenshin --help for the commands."))
    if message := missing_libraries():
        raise Refused(message)
    # By name, since nothing in this package may depend on the window or on Qt.
    return int(importlib.import_module("kenshin_desktop.launch").run(book))
