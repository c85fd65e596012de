"""What the system shows of the program: its icon and its version."""

import re
from pathlib import Path

from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from kenshin.base.resources import RESOURCES
from kenshin.base.version import __version__

_LARGEST = 1024


def write_icons(folder: Path) -> None:
    """kenshin.png, .ico and .icns, from the window's own icon."""
    picture = QImage(_LARGEST, _LARGEST, QImage.Format.Format_ARGB32)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        QSvgRenderer(str(RESOURCES / "icons" / "kenshin.svg")).render(painter)
    picture.save(str(folder / "kenshin.png"))
    with Image.open(folder / "kenshin.png") as image:
        image.save(folder / "kenshin.ico")
        image.save(folder / "kenshin.icns")


def windows_version(program: str) -> object:
    """The details that Explorer shows. PyInstaller's classes for them import only on Windows."""
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, re.findall("[0-9]+", __version__)[:3]), 0)
    texts = {
        "FileDescription": "Kenshin",
        "FileVersion": __version__,
        "OriginalFilename": f"{program}.exe",
        "ProductName": "Kenshin",
        "ProductVersion": __version__,
    }
    japanese, unicode = 0x0411, 1200
    table = info.StringTable(f"{japanese:04X}{unicode:04X}", [info.StringStruct(*t) for t in texts.items()])
    return info.VSVersionInfo(
        info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        [
            info.StringFileInfo([table]),
            info.VarFileInfo([info.VarStruct("Translation", [japanese, unicode])]),
        ],
    )
