"""A checksum of each page of a book as Kenshin last wrote it, kept in a small file beside the book.

They start from a book that passed the full check, and follow each commit. A copy that still matches them
holds nothing but that book and Kenshin's own work since, so it is verified at the speed of reading it. They
never condemn a book: when they differ or are missing, after a crash for one, the full check decides.

The sums are one long integer, with 32 bits for each page, and are only ever changed by exclusive or. So a
page that went bad before it was rewritten still shows, and changes can be applied in any order.
"""

import os
import struct
from array import array
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO
from zlib import crc32

_JOURNAL_MAGIC = bytes.fromhex("d9d505f920a163d7")
_BUFFER_BYTES = 1024 * 1024


def _joined(sums: "array[int]") -> int:
    return int.from_bytes(sums.tobytes(), "little")


class _Pages:
    """An SQLite file by its pages, which count from 1. See "Database File Format" in SQLite's manual."""

    def __init__(self, file: BinaryIO) -> None:
        self._file, header = file, file.read(100)
        self.size = max(512, int.from_bytes(header[16:18], "big"))
        self.count = -(-os.fstat(file.fileno()).st_size // self.size)
        self.free = set(self._free_leaves(int.from_bytes(header[32:36], "big")))
        """SQLite neither reads these nor journals them, so their sum is 0 whatever they hold."""

    def _read(self, page: int) -> bytes:
        self._file.seek((page - 1) * self.size)
        return self._file.read(self.size)

    def _free_leaves(self, trunk: int) -> Iterator[int]:
        seen = set()
        while 0 < trunk <= self.count and trunk not in seen:
            seen.add(trunk)
            data = self._read(trunk).ljust(self.size, b"\0")
            trunk, count, *leaves = struct.unpack_from(f">{self.size // 4}I", data)
            yield from (leaf for leaf in leaves[:count] if 0 < leaf <= self.count)

    def sum_of(self, page: int) -> int:
        return crc32(self._read(page))

    def sums(self) -> int:
        self._file.seek(0)
        read, size = self._file.read, self.size
        sums = array("I", [crc32(read(size)) for _page in range(self.count)])
        for page in self.free:
            sums[page - 1] = 0
        return _joined(sums)


def sums_of(path: Path) -> int:
    with path.open("rb", _BUFFER_BYTES) as file:
        return _Pages(file).sums()


def _journalled(journal: Path) -> Iterator[tuple[int, int]]:
    """The pages that the open transaction has changed, each with the sum of what it held before."""
    with journal.open("rb", _BUFFER_BYTES) as file:
        while len(header := file.read(28)) == 28:
            magic, count, _nonce, _pages, sector, size = struct.unpack(">8s5I", header)
            file.seek(sector - len(header), os.SEEK_CUR)
            # The last part gets its magic and its count only as it is committed.
            for _record in range(count if magic == _JOURNAL_MAGIC else 2**32):
                record = file.read(4 + size + 4)
                if len(record) < 4 + size + 4:
                    return
                yield int.from_bytes(record[:4], "big"), crc32(record[4:-4])
            file.seek(-file.tell() % sector, os.SEEK_CUR)


class PageSums:
    """Only the book's writer changes them. A failure to do so costs one full check, and is passed over."""

    def __init__(self, book: Path) -> None:
        self._book = book = book.resolve()
        self._path = book.with_name(f".{book.name}.sums")

    def recorded(self) -> int:
        """From now on commits are followed, if they were not."""
        with suppress(OSError):
            self._path.touch(mode=0o600)
            return int.from_bytes(self._path.read_bytes(), "little")
        return 0

    def amend(self, difference: int) -> None:
        with suppress(OSError), self._path.open("r+b") as file:
            sums = int.from_bytes(file.read(), "little") ^ difference
            file.seek(0)
            file.write(sums.to_bytes(-(-sums.bit_length() // 8), "little"))
            file.truncate()

    def vouch(self) -> None:
        """The book, which nobody is writing, has just passed the full check."""
        with suppress(OSError):
            self.amend(self.recorded() ^ sums_of(self._book))

    def forget(self) -> None:
        with suppress(OSError):
            self._path.unlink()

    @contextmanager
    def following(self) -> Iterator[Callable[[], None]]:
        """Goes around a whole transaction, which calls what this yields just before it commits.

        The book is read only outside it, since closing a file drops the process's locks on that file.
        """
        before, old = None, {}
        with suppress(OSError):
            if self._path.exists():
                with self._book.open("rb") as file:
                    before = _Pages(file)
                    old[1] = before.sum_of(1)  # the commit itself changes this one

        def read_journal() -> None:
            with suppress(OSError):
                old.update(_journalled(Path(f"{self._book}-journal")) if before else ())

        yield read_journal
        if before:
            with suppress(OSError), self._book.open("rb") as file:
                self.amend(_difference(before, old, _Pages(file)))


def _difference(before: _Pages, old: dict[int, int], after: _Pages) -> int:
    touched = old.keys() | (before.free ^ after.free) | set(range(before.count + 1, after.count + 1))
    changes = array("I", [0]) * after.count
    for page in (page for page in touched if 0 < page <= after.count):
        held = after.sum_of(page)
        was = 0 if page > before.count or page in before.free else old.get(page, held)
        changes[page - 1] = was ^ (0 if page in after.free else held)
    return _joined(changes)
