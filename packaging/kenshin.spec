"""What PyInstaller freezes: one folder with the window and the command. build.py runs this."""

import sys
from pathlib import Path

from marks import windows_version, write_icons
from notices import FILE_NAME, third_party_notices
from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

from kenshin.base.i18n import catalogue
from kenshin.base.version import __version__

HERE, WORK = Path(SPECPATH), Path(workpath)
ROOT = HERE.parent
WINDOWS, MACOS = sys.platform == "win32", sys.platform == "darwin"

catalogue("ja")  # compiles it, if its source is newer
found = Analysis(
    [str(HERE / "entry.py")],
    pathex=[str(ROOT / "core"), str(ROOT / "desktop")],
    # Screens and countries are imported by name, and zengin_code is only asked where its data is.
    hiddenimports=[
        *collect_submodules("kenshin"),
        *collect_submodules("kenshin_desktop"),
        "holidays.countries.japan",
        "zengin_code",
    ],
    datas=[
        *((str(ROOT / folder), f"kenshin_data/{folder}") for folder in ("resources", "i18n", "docs/manual")),
        *collect_data_files("kenshin", includes=["**/*.sql"]),
        *collect_data_files("holidays", includes=["**/JP.mo"]),
        *collect_data_files("zengin_code", includes=["**/*.json"]),
        *copy_metadata("holidays"),
    ],
    # Dependencies import these only if they find them. readline is under the GPL.
    excludes=["numpy", "pandas", "pip", "pkg_resources", "pytest", "readline", "setuptools", "tkinter"],
)

notices = WORK / FILE_NAME
notices.write_text(third_party_notices(name for name, *_ in found.pure + found.binaries), encoding="utf-8")
write_icons(WORK)
modules = PYZ(found.pure)


def program(name, console):
    return EXE(
        modules,
        found.scripts,
        name=name,
        console=console,
        exclude_binaries=True,
        upx=False,
        icon=str(WORK / "kenshin.ico") if WINDOWS else None,
        version=windows_version(name) if WINDOWS else None,
    )


folder = COLLECT(
    program("kenshin-window", console=False),
    program("kenshin", console=True),
    found.binaries,
    [*found.datas, (FILE_NAME, str(notices), "DATA")],
    name="Kenshin",
    upx=False,
)

if MACOS:
    BUNDLE(
        folder,
        name="Kenshin.app",
        icon=str(WORK / "kenshin.icns"),
        bundle_identifier="app.kenshin.Kenshin",
        version=__version__,
        info_plist={
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "Kenshin",
                    "CFBundleTypeExtensions": ["kenshin"],
                    "CFBundleTypeIconFile": "kenshin.icns",
                    "CFBundleTypeRole": "Editor",
                    "LSHandlerRank": "Owner",
                }
            ],
            "CFBundleExecutable": "kenshin-window",
            "CFBundleLocalizations": ["ja", "en"],
            "CFBundleVersion": __version__,
            "LSBackgroundOnly": False,  # or the console program in the bundle would hide it from the Dock
        },
    )
