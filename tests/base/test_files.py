"""Replacing a file that another program holds."""

import sys
import time
from pathlib import Path

import pytest

from kenshin.base.files import write_bytes
from kenshin.base.problems import Refused


@pytest.fixture
def held(tmp_path, monkeypatch):
    """A file, and the handle that holds it. Only Windows refuses by itself to replace it."""
    path, replace = tmp_path / "一覧.xlsx", Path.replace
    path.write_bytes(b"old")

    def as_windows(source, target):
        if target == path and not handle.closed:
            raise PermissionError
        return replace(source, target)

    if sys.platform != "win32":
        monkeypatch.setattr(Path, "replace", as_windows)
    with path.open("rb") as handle:
        yield path, handle


def test_a_file_held_for_a_moment_is_replaced_once_it_is_free(held, monkeypatch):
    path, handle = held
    monkeypatch.setattr(time, "sleep", lambda _seconds: handle.close())
    write_bytes(path, b"new")
    assert (handle.closed, path.read_bytes()) == (True, b"new")


def test_a_file_that_stays_held_is_kept_and_the_likely_cause_named(held, monkeypatch):
    path, pauses = held[0], []
    monkeypatch.setattr(time, "sleep", pauses.append)
    with pytest.raises(Refused, match=r"一覧\.xlsx.*Excel.*ウイルス対策"):
        write_bytes(path, b"new")
    assert 1 < sum(pauses) < 3
    assert [each.read_bytes() for each in path.parent.iterdir()] == [b"old"]


def test_a_folder_in_the_files_place_is_named_as_one(tmp_path):
    (tmp_path / "一覧").mkdir()
    with pytest.raises(Refused, match=r"フォルダー?です"):
        write_bytes(tmp_path / "一覧", b"new")
