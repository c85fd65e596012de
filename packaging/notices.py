"""The licences of all that a build holds, as one text."""

import re
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distribution, packages_distributions
from pathlib import Path

from kenshin.base.resources import RESOURCES

FILE_NAME = "THIRD-PARTY-LICENCES.txt"

_VENDORED = Path(__file__).with_name("licences")
_LICENCE_FILE = re.compile("licen[cs]e|copying|notice", re.IGNORECASE)
_QT_DISTRIBUTIONS = ("pyside6", "shiboken6")
_QT_NOTICE = """\
Qt and Qt for Python (PySide6, Shiboken) are copyright The Qt Company Ltd. and other contributors.
They are used unmodified, under version 3 of the GNU Lesser General Public License, which follows
with the General Public License that it builds on. They are separate shared libraries in this
program's PySide6 and shiboken6 folders, and you may replace them with your own builds.

Source: https://download.qt.io/official_releases/qt/
        https://download.qt.io/official_releases/QtForPython/
What Qt itself contains, such as PDFium: https://doc.qt.io/qt-6/licenses-used-in-qt.html
"""


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def _title(package: Distribution) -> str:
    return f"{package.name} {package.version}"


def _licence(package: Distribution) -> str:
    """Its licence files, or else what its metadata declares."""
    files = [file for file in package.files or () if file.parts[0].endswith(".dist-info")]
    texts = [_read(Path(file.locate())) for file in files if _LICENCE_FILE.search(file.as_posix())]
    declared = package.metadata.get("License-Expression") or package.metadata.get("License")
    if not texts and not declared:
        raise LookupError(f"{_title(package)} names no licence, so it cannot be shipped.")
    return "\n".join(texts) or f"Licence: {declared}"


def _python_licence() -> str:
    folders = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))  # the second on Windows
    names = ("LICENSE.txt", "LICENSE_PYTHON.txt")  # the second is conda's on Windows
    return _read(next(file for folder in folders for name in names if (file := folder / name).exists()))


def _sections(modules: Iterable[str]) -> Iterator[tuple[str, str]]:
    owners = packages_distributions()
    names = {name for module in modules for name in owners.get(re.split(r"[./\\]", module)[0], ())}
    packages = [distribution(name) for name in sorted(names - {"kenshin"}, key=str.lower)]
    qt = [package for package in packages if package.name.lower().startswith(_QT_DISTRIBUTIONS)]
    yield f"Python {sys.version.split()[0]}", _python_licence()
    for package in packages:
        if package not in qt:
            yield _title(package), _licence(package)
    for file in sorted((RESOURCES / "fonts").glob("*-OFL.txt")):
        yield f"The font {file.stem.removesuffix('-OFL')}", _read(file)
    gnu = [_read(_VENDORED / name) for name in ("LGPL-3.0.txt", "GPL-3.0.txt")]
    yield ", ".join(map(_title, qt)), "\n".join([_QT_NOTICE, *gnu])


def third_party_notices(modules: Iterable[str]) -> str:
    """For the frozen `modules`, each a dotted name or a path within the program."""
    rule = "=" * 78
    sections = [f"{rule}\n{title}\n{rule}\n\n{text.strip()}\n" for title, text in _sections(modules)]
    return "\n".join(["Kenshin includes the following software and fonts.\n", *sections])
