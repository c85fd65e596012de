"""Settings for the whole suite."""

import os
from importlib import import_module

import pytest
from hypothesis import settings

from kenshin.base.i18n import set_language
from kenshin.office.books import create_book, open_book
from kenshin.office.sample.demo import make_sample
from kenshin.receivables.parties import Issuer
from tests.offices import TODAY, OfficeScript, copy_book

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


def _why_qt_fails():
    try:
        for module in ("QtWidgets", "QtPdfWidgets", "QtPrintSupport"):
            import_module(f"PySide6.{module}")
    except ImportError as error:
        if os.environ.get("KENSHIN_REQUIRE_QT"):
            raise
        return str(error)
    return None


QT_FAILURE = _why_qt_fails()
collect_ignore = ["desktop"] if QT_FAILURE else []


def pytest_addoption(pluginmanager):
    if not QT_FAILURE:
        pluginmanager.import_plugin("pytestqt.plugin")


def pytest_terminal_summary(terminalreporter):
    if QT_FAILURE:
        terminalreporter.write_line(f"SKIPPED tests/desktop: Qt cannot load here ({QT_FAILURE})", yellow=True)


@pytest.fixture(autouse=True)
def _user_folders(tmp_path_factory, monkeypatch):
    """No test reads or writes the real user's folders, or leaves its language behind."""
    home = tmp_path_factory.getbasetemp() / f"home-{os.urandom(6).hex()}"
    for kind in ("DATA", "CONFIG", "STATE", "CACHE"):
        monkeypatch.setenv(f"XDG_{kind}_HOME", str(home / kind.lower()))
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.setenv("WIN_PD_OVERRIDE_LOCAL_APPDATA", str(home / "local"))
    yield
    set_language("ja")


@pytest.fixture(scope="session")
def empty_file(tmp_path_factory):
    with create_book(tmp_path_factory.mktemp("empty") / "空.kenshin", Issuer("みほん管理組合")) as book:
        return book.path


@pytest.fixture
def book(empty_file, tmp_path):
    """An empty book."""
    with open_book(copy_book(empty_file, tmp_path / "試験.kenshin")) as book:
        yield book


@pytest.fixture
def office(book):
    return OfficeScript(book)


@pytest.fixture(scope="session")
def sample_file(tmp_path_factory):
    return make_sample(tmp_path_factory.mktemp("sample"), TODAY)


@pytest.fixture
def sample(sample_file, tmp_path):
    """The sample office as of `TODAY`."""
    with open_book(copy_book(sample_file, tmp_path / "見本.kenshin")) as book:
        yield book
