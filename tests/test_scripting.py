"""What `import kenshin` promises."""

import re
from pathlib import Path

import pytest

import kenshin
from kenshin.receivables.entries import Channel
from tests.documents.reading import text_of
from tests.offices import day, door_to

PAGE = Path(__file__).parents[1] / "docs" / "scripting.md"


@pytest.fixture
def door(office):
    office.building()
    office.contract()
    office.contract("102")
    return door_to(office.book, day("2026-02-20"))


def test_the_example_in_the_docs_bills_a_month(door, tmp_path, monkeypatch, capsys):
    door.close()
    monkeypatch.chdir(tmp_path)
    door.path.rename("事務所.kenshin")
    Path("検針表.csv").write_text("計器番号,検針日,指針\nM101,2026-02-10,1200\n", encoding="utf-8")
    exec(re.search(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)[1], {})
    issued, blocked = capsys.readouterr().out.splitlines()
    assert issued == "101 8223"
    assert blocked.startswith("102 102 見本 太郎: ")
    assert "8,223円" in text_of(tmp_path / "請求書.pdf")
    assert (tmp_path / "請求.xlsx").exists()


def test_one_customers_number_is_not_read_digit_by_digit(door):
    assert [draft.customer.number for draft in door.billing.drafts("2026-02", customers="102")] == ["102"]


def test_every_exported_name_is_on_the_page():
    page = PAGE.read_text(encoding="utf-8")
    assert [n for n in kenshin.__all__ if getattr(kenshin, n) and f"`{n}" not in page] == ["__version__"]


@pytest.mark.parametrize(
    ("mistake", "named"),
    [
        (lambda door: door.billing.drafts("2026-02", customers=["999"]), "999"),
        (lambda door: door.billing.issue("2026/2/30"), "2026/2/30"),
        (lambda door: door.imports.run("meters", "a.csv"), "readings"),
        (lambda door: door.exports.csv("meters"), "invoices"),
        (lambda door: door.buildings.get("Z"), "Z"),
        (lambda door: door.ledger.record_payment("999", day("2026-02-20"), 1, Channel.CASH), "999"),
        (lambda door: door.ledger.record_payment("101", day("2026-02-21"), 1, Channel.CASH), "今日"),
        (lambda door: door.ledger.refund("101", day("2026-02-21"), 1, Channel.CASH), "今日"),
    ],
)
def test_a_mistake_is_a_refusal_that_names_it(door, mistake, named):
    with pytest.raises(kenshin.Refused, match=named):
        mistake(door)
