"""Run Kenshin or its checks from a checkout. The first run makes `.venv` and installs into it."""

import argparse
import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# Each task: the extras that it needs, and Python's arguments for each step. Further ones go to the last.
TASKS: dict[str, tuple[str, list[str]]] = {
    "demo": ("", ["-m kenshin demo"]),
    "kenshin": ("", ["-m kenshin"]),
    "test": ("test", ["-m pytest --quiet --numprocesses=auto --maxprocesses=4 --dist=worksteal"]),
    "lint": ("lint", ["-m ruff check", "-m ruff format --check", "-m mypy", ".ci/layers.py"]),
    "texts": ("", [".ci/catalogues.py"]),
    "pictures": ("test", [".ci/pictures.py"]),
    "package": ("package", ["packaging/build.py"]),
    "benchmark": ("test,benchmark", ["-m tests.benchmarks"]),
}


def run(*command: str | Path) -> None:
    if status := subprocess.run(command, cwd=ROOT, check=False).returncode:
        sys.exit(status)


def install(extras: str) -> None:
    recipe = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()[:12]
    stamp = ENVIRONMENT / f"installed-{recipe}-{extras}"
    if stamp.exists():
        return
    print("Installing into .venv; this takes a minute, once.", file=sys.stderr)
    # Some systems' Python cannot put pip into a new environment, but their own pip can install there.
    has_pip = subprocess.run(
        [sys.executable, "-m", "pip", "--python", sys.executable, "--version"], capture_output=True
    )
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=bool(has_pip.returncode), symlinks=os.name != "nt")
    pip = (
        [str(PYTHON), "-m", "pip"]
        if has_pip.returncode
        else [sys.executable, "-m", "pip", "--python", str(PYTHON)]
    )
    run(
        *pip,
        "install",
        "--quiet",
        "--disable-pip-version-check",
        "--editable",
        f".[{extras}]" if extras else ".",
    )
    keep_paths_relative()
    stamp.touch()


def keep_paths_relative() -> None:
    """Python reads a .pth file in the locale's encoding, and so misreads a Japanese folder name in it."""
    for listing in ENVIRONMENT.glob("**/site-packages/*kenshin.pth"):
        folders = (os.path.relpath(ROOT / top, listing.parent) for top in ("core", "desktop"))
        listing.write_text("\n".join(folders), encoding="ascii")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=TASKS)
    parser.add_argument("arguments", nargs=argparse.REMAINDER)
    chosen = parser.parse_args()
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is what an older Python meets first)
        sys.exit("Kenshin needs Python 3.11 or newer.")
    if sys.getfilesystemencoding() == "ascii":  # no Japanese file name could be made, or .venv found
        os.environ["PYTHONUTF8"] = "1"
        run(sys.executable, __file__, *sys.argv[1:])
        return
    extras, (*steps, last) = TASKS[chosen.task]
    install(extras)
    if chosen.task == "test":
        os.environ["PYTHONIOENCODING"] = "utf-8"  # pytest-xdist sends its workers this folder's name in it
    for step in steps:
        run(PYTHON, *step.split())
    run(PYTHON, *last.split(), *chosen.arguments)


if __name__ == "__main__":
    main()
