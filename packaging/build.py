"""Freeze Kenshin for this system, try the result, and wrap it for handing over."""

import argparse
import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import PyInstaller.__main__
import xlsxwriter
from notices import FILE_NAME

from kenshin.base.version import __version__

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent


def freeze(output: Path, work: Path) -> Path:
    """Returns the folder that holds the two programs."""
    options = ["--noconfirm", "--log-level=WARN", f"--distpath={output}", f"--workpath={work.parent}"]
    PyInstaller.__main__.run([str(HERE / "kenshin.spec"), *options])
    shutil.copy(work / FILE_NAME, output / "Kenshin")
    return output / ("Kenshin.app/Contents/MacOS" if sys.platform == "darwin" else "Kenshin")


def try_out(programs: Path) -> None:
    """Raises unless the frozen program bills, prints, reads Excel and opens every screen."""
    with TemporaryDirectory(prefix="検針 ") as scratch:
        book, table = Path(scratch, "sample.kenshin"), Path(scratch, "buildings.xlsx")
        with xlsxwriter.Workbook(table) as workbook:
            sheet = workbook.add_worksheet()
            sheet.write_row(0, 0, ["建物コード", "建物名", "約款"])
            sheet.write_row(1, 0, ["NEW", "新館", "tokyo-2023"])
        for arguments in (
            ["demo", scratch, "--no-window"],
            ["import", book, "buildings", table],
            ["check", book],
            ["--tour", book],
        ):
            environment = {"QT_QPA_PLATFORM": "offscreen"} | os.environ
            subprocess.run([programs / "kenshin", *arguments], cwd=scratch, env=environment, check=True)


def windows_installer(output: Path, work: Path, name: str) -> Path:
    usual = Path(os.environ["PROGRAMFILES(X86)"], "Inno Setup 6")
    compiler = shutil.which("iscc") or shutil.which("iscc", path=usual)
    if not compiler:
        sys.exit(f"The program is in {output / 'Kenshin'}. Its installer needs Inno Setup 6.3 or newer.")
    values = {"Version": __version__, "Source": output / "Kenshin", "Icon": work / "kenshin.ico"}
    options = [f"/D{key}={value}" for key, value in values.items()]
    subprocess.run([compiler, "/Q", f"/O{output}", f"/F{name}", *options, HERE / "kenshin.iss"], check=True)
    return output / f"{name}.exe"


def macos_disk_image(output: Path, work: Path, name: str) -> Path:
    image = output / f"{name}.dmg"
    with TemporaryDirectory() as volume:
        subprocess.run(["ditto", output / "Kenshin.app", Path(volume, "Kenshin.app")], check=True)
        shutil.copy(work / FILE_NAME, volume)
        Path(volume, "Applications").symlink_to("/Applications")
        options = ["-volname", "Kenshin", "-srcfolder", volume, "-format", "UDZO", "-ov"]
        subprocess.run(["hdiutil", "create", *options, image], check=True)
    return image


def linux_archive(output: Path, work: Path, name: str) -> Path:
    shutil.copy(work / "kenshin.png", output / "Kenshin")
    return Path(shutil.make_archive(str(output / name), "gztar", output, "Kenshin"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "dist", help="for the result")
    output = parser.parse_args().folder.resolve()
    work = ROOT / "build" / "kenshin"  # PyInstaller names it after the spec file
    try_out(freeze(output, work))
    system, wrap = {
        "win32": ("windows", windows_installer),
        "darwin": ("macos", macos_disk_image),
    }.get(sys.platform, ("linux", linux_archive))
    print(wrap(output, work, f"Kenshin-{__version__}-{system}-{platform.machine().lower()}"))


if __name__ == "__main__":
    main()
