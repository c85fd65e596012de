"""Folders that are unsafe for a live book.

A cloud service copies a file in the middle of a save, and a network drive's locks cannot be relied on.
"""

import re
import sys
import unicodedata
from pathlib import Path, PurePosixPath

from kenshin.base.i18n import _
from kenshin.base.problems import Problem

_CLOUD_FOLDER = re.compile(
    r"OneDrive( - .+)?|(.+ )?Dropbox( \(.+\))?|Google ?(Drive|ドライブ)|My Drive|マイドライブ|共有ドライブ"
    r"|iCloud ?Drive|Mobile Documents|CloudStorage|Box( Sync)?|Nextcloud",
    re.IGNORECASE,
)
_NETWORK_SYSTEMS = {"nfs", "nfs4", "cifs", "smb3", "smbfs", "afpfs", "webdav", "fuse.sshfs"}
_LINUX_MOUNT = re.compile(r"^\S+ (\S+) (\S+)", re.MULTILINE)
_MACOS_MOUNT = re.compile(r"^.+? on (/.*) \((\w+)[,)]", re.MULTILINE)
_WINDOWS_REMOTE_DRIVE = 4


def is_network_mount(path: PurePosixPath, table: str) -> bool:
    """`table` is Linux's /proc/mounts, or what `mount` prints on macOS."""
    mounts = _MACOS_MOUNT.findall(table) or _LINUX_MOUNT.findall(table)
    systems = {PurePosixPath(place.replace(r"\040", " ")): system for place, system in mounts}
    return next((systems[folder] for folder in path.parents if folder in systems), "") in _NETWORK_SYSTEMS


def _on_network(path: Path) -> bool:
    if sys.platform == "win32":
        import ctypes

        kind = ctypes.windll.kernel32.GetDriveTypeW(path.anchor)
        return bool(kind == _WINDOWS_REMOTE_DRIVE) or path.drive.startswith("\\\\")
    try:
        if sys.platform == "darwin":
            import subprocess

            table = subprocess.run(["/sbin/mount"], capture_output=True, check=False).stdout
        else:
            table = Path("/proc/mounts").read_bytes()
    except OSError:
        return False
    return is_network_mount(PurePosixPath(path), table.decode("utf-8", "replace"))


def place_warnings(book: Path) -> list[Problem]:
    path = book.resolve()
    # macOS may spell the ド of マイドライブ as ト and a mark.
    if any(_CLOUD_FOLDER.fullmatch(unicodedata.normalize("NFC", part)) for part in path.parent.parts):
        message = _(
            "The book is in a folder that a cloud service syncs, which can damage it. "
            "Close Kenshin and move the book to an ordinary folder on this computer."
        )
    elif _on_network(path):
        message = _(
            "The book is on a network drive, where a dropped connection can damage it. "
            "Close Kenshin and move the book to an ordinary folder on this computer."
        )
    else:
        return []
    return [Problem(message)]
