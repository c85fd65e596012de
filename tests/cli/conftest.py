import sys
from typing import NamedTuple

import pytest

from kenshin.cli import main


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def kenshin(monkeypatch, capsys):
    """Run the command in this process."""

    def run(*words):
        monkeypatch.setattr(sys, "argv", ["kenshin", *map(str, words)])
        with pytest.raises(SystemExit) as stopped:
            main()
        return Ran(stopped.value.code, *capsys.readouterr())

    return run
