"""The system's file choosers. Each starts in the folder last used, and gives `None` if cancelled."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QFileDialog, QWidget

from kenshin.base.files import safe_name
from kenshin.base.i18n import _
from kenshin_desktop import preferences


def _start_folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return Path(preferences.recall("folder") or documents)


def _chosen(name: str) -> Path | None:
    if not name:
        return None
    path = Path(name)
    preferences.remember("folder", path if path.is_dir() else path.parent)
    return path


def _filters(suffixes: Sequence[str]) -> str:
    anything = _("All files") + " (*)"
    patterns = " ".join(f"*{suffix}" for suffix in suffixes)
    return _("Readable files") + f" ({patterns});;{anything}" if suffixes else anything


def choose_file(
    parent: QWidget | None, title: str, suffixes: Sequence[str] = (), folder: Path | None = None
) -> Path | None:
    start = str(folder or _start_folder())
    return _chosen(QFileDialog.getOpenFileName(parent, title, start, _filters(suffixes))[0])


def choose_folder(parent: QWidget | None, title: str) -> Path | None:
    return _chosen(QFileDialog.getExistingDirectory(parent, title, str(_start_folder())))


def choose_save_path(
    parent: QWidget | None, title: str, stem: str, suffixes: Sequence[str], folder: Path | None = None
) -> Path | None:
    """`stem` is the name proposed, and the first of `suffixes` the usual kind."""
    kinds = {f"{suffix[1:].upper()} (*{suffix})": suffix for suffix in suffixes}
    proposed = (folder or _start_folder()) / f"{safe_name(stem)}{suffixes[0]}"
    name, kind = QFileDialog.getSaveFileName(parent, title, str(proposed), ";;".join(kinds))
    path = _chosen(name)
    if path is None or path.suffix.lower() in suffixes:
        return path
    completed = path.with_name(path.name + kinds.get(kind, suffixes[0]))
    # The chooser asked about replacing the name as typed, not this one.
    if completed.exists():
        return choose_save_path(parent, title, path.name, suffixes, path.parent)
    return completed
