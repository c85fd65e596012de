"""The process is killed in the middle of its work. Nothing is lost, and nothing is done twice."""

import shutil
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest

from kenshin.office.audit import check_book
from kenshin.office.backups import Reason, list_backups
from kenshin.office.books import create_book, open_book
from kenshin.receivables.parties import Issuer
from tests.office import victim
from tests.offices import OfficeScript

ROOMS = range(101, 161)
FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "format-1" / "corrected" / "book.kenshin"
KILLS = 3
"""One in each of as many equal parts of the run."""


@pytest.fixture(scope="module")
def start(tmp_path_factory):
    """A book with its contracts, and beside it the readings to import."""
    folder = tmp_path_factory.mktemp("start")
    with create_book(folder / "book.kenshin", Issuer("みほん管理組合")) as book:
        office = OfficeScript(book)
        office.building()
        common = {"建物コード": "A", "契約種別": "従量電灯B", "契約容量": "30A", "開始日": "2026-01-10"}
        own = ("お客さま番号", "氏名", "部屋番号", "計器番号", "開始指針")
        office.load("contracts", *(common | dict.fromkeys(own, room) for room in ROOMS))
    rows = "".join(f"{room},2026-02-10,{room * 3}\n" for room in ROOMS)
    (folder / "readings.csv").write_text(f"計器番号,検針日,指針\n{rows}", encoding="utf-8")
    shutil.rmtree(list_backups(book.path)[0].path.parent)
    return folder


def run(task, path, fatal_step=0):
    command = [sys.executable, victim.__file__, task, path, str(fatal_step)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        said = process.stdout.readline().strip()
        process.kill()
    return said


def outcome(path):
    with open_book(path) as book:
        assert check_book(book) == []
    victim.do("import", path)
    victim.do("bill", path)
    with open_book(path) as book:
        assert check_book(book) == []
        invoices = list(book.invoice_papers.each(summary.number for summary in book.invoices.where()))
        return invoices, book.entries.where(), book.contracts.where()


@pytest.mark.parametrize("task", ["import", "bill"])
def test_running_again_after_a_kill_gives_the_same_invoices(task, start, tmp_path):
    origin = shutil.copytree(start, tmp_path / "origin")
    if task != "import":
        victim.do("import", origin / "book.kenshin")

    undisturbed = shutil.copytree(origin, tmp_path / "undisturbed") / "book.kenshin"
    steps, random = int(run(task, undisturbed)), Random(task)
    expected, half_written = outcome(undisturbed), 0
    assert len(expected[0]) == len(ROOMS)

    for part in range(KILLS):
        path = shutil.copytree(origin, tmp_path / str(part)) / "book.kenshin"
        moment = random.randrange(1 + steps * part // KILLS, steps * (part + 1) // KILLS)
        assert run(task, path, moment) == "now"
        half_written += Path(f"{path}-journal").exists()
        assert outcome(path) == expected
    assert half_written, "no kill came in the middle of writing"


def test_a_kill_during_the_migration_loses_nothing(tmp_path):
    def migrated(path):
        with open_book(path) as book:
            assert check_book(book) == []
            return book.entries.where(), book.lines.where(), book.accounts.where(), book.extras.where()

    undisturbed = shutil.copy(FORMAT_1, tmp_path / "undisturbed.kenshin")
    steps, expected = int(run("open", undisturbed)), migrated(undisturbed)
    for part in range(1, KILLS + 1):
        path = shutil.copy(FORMAT_1, tmp_path / f"{part}.kenshin")
        assert run("open", path, steps * part // KILLS - 10) == "now"
        assert Path(f"{path}-journal").exists()
        assert migrated(path) == expected
        (backup,) = list_backups(path)
        assert (backup.reason, backup.size) == (Reason.MIGRATION, FORMAT_1.stat().st_size)
