"""Zip archives, which is also what an .xlsx file is."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from kenshin.base.i18n import _
from kenshin.base.problems import Refused
from kenshin.formats.tables import limits

ZIP_SIGNATURE = b"PK\x03\x04"
# zipfile lets the errors of each layer below it through, and a password is a RuntimeError.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)
_BOUNDED_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


def damaged() -> Refused:
    return Refused(
        _("The file is damaged or protected by a password. Save or fetch it again, without a password.")
    )


@contextmanager
def open_archive(data: bytes) -> Iterator[zipfile.ZipFile]:
    """Refuses an archive that unpacks to too much, and any damage met within the block."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            if sum(member.file_size for member in members) > limits.UNPACKED_MB * 1024 * 1024:
                raise Refused(
                    _(
                        "Unpacked, the file is larger than {limit} MB. Split it into smaller files.",
                        limit=limits.UNPACKED_MB,
                    )
                )
            if any(member.compress_type not in _BOUNDED_METHODS for member in members):
                raise damaged()
            yield archive
    except _DAMAGE as error:
        raise damaged() from error


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return any(name.startswith("xl/") or name == "content.xml" for name in archive.namelist())
