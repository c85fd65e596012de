"""Corrections, offices' own files and own prices, each from an empty book."""

import pytest

from kenshin.office.books import create_book
from kenshin.receivables.parties import Issuer
from tests.cli.cases import Player, stories
from tests.offices import copy_book

STORIES = stories()


@pytest.fixture(scope="session")
def registered_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("registered") / "book.kenshin"
    create_book(path, Issuer("見本管理株式会社", "T7123456789012")).close()
    return path


@pytest.mark.parametrize("name", STORIES)
def test_case(name, kenshin, registered_file, tmp_path):
    Player(kenshin, copy_book(registered_file, tmp_path / "book.kenshin")).play(STORIES[name])
