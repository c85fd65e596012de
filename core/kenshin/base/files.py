"""Reading and writing users' files so that a failure is explained and leaves nothing half-written."""

import errno
import re
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused

_RESERVED_ON_WINDOWS = re.compile(r"(CON|PRN|AUX|NUL|COM\d|LPT\d)(\.|$)", re.IGNORECASE)
_PAUSES_SECONDS = (0.05, 0.1, 0.2, 0.4, 0.8)


def file_refusal(error: OSError, path: Path) -> Refused:
    if error.errno == errno.ENOSPC:
        message = _("The disk is full. Free some space or choose another drive, then try again.")
    elif isinstance(error, FileNotFoundError | NotADirectoryError):
        message = _("The file or its folder does not exist. Check the name and the place.")
    elif isinstance(error, IsADirectoryError):
        message = _("This is a folder. Choose a file.")
    elif isinstance(error, PermissionError) or error.errno == errno.EROFS:
        message = _(
            "The file is open in another program, or its folder is read-only. "
            "Close that program or choose another folder, then try again."
        )
    else:
        message = _("The file could not be used ({cause}). Check the drive.", cause=error.strerror)
    return Refused(Problem(message, place=str(path)))


def read_bytes(path: Path, limit_mb: int) -> bytes:
    limit = limit_mb * 1024 * 1024
    try:
        if path.stat().st_size <= limit:
            with path.open("rb") as file:
                data = file.read(limit + 1)
            if len(data) <= limit:
                return data
    except OSError as error:
        raise file_refusal(error, path) from error
    message = _("The file is larger than {limit} MB. Split it into smaller files.", limit=limit_mb)
    raise Refused(Problem(message, place=str(path)))


def move(source: Path, target: Path) -> None:
    """Rename, over any `target`. Windows forbids that while a file is held, which a scanner does briefly."""
    for pause in (*_PAUSES_SECONDS, None):
        try:
            source.replace(target)
        except PermissionError as error:
            if target.is_dir():
                raise file_refusal(IsADirectoryError(), target) from error
            if pause is None:
                message = _(
                    "The file is in use or read-only. If Excel or a PDF viewer has it open, close it there. "
                    "If not, a virus scanner may be checking it: wait a moment and try again."
                )
                raise Refused(Problem(message, place=str(target))) from error
            time.sleep(pause)
        else:
            return


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch file that takes the place of `path` once the block has written and closed it."""
    scratch = path.parent / f".{uuid4().hex[:12]}.tmp"
    try:
        yield scratch
        move(scratch, path)
    except OSError as error:
        raise file_refusal(error, path) from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_bytes(path: Path, data: bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(data)


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise file_refusal(error, folder) from error


def safe_name(text: str) -> str:
    """`text` as a file name's stem that Windows and macOS both accept."""
    encoding = sys.getfilesystemencoding()
    storable = text.encode(encoding, "replace").decode(encoding)
    name = re.sub(r'[\x00-\x1f\\/:*?"<>|]', "_", storable)[:60].strip(" .")
    return f"_{name}" if not name or _RESERVED_ON_WINDOWS.match(name) else name
