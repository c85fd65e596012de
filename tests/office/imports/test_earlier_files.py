"""Files that a book of format 1 had imported book nothing twice."""

import pytest

from kenshin.base.problems import Refused
from kenshin.office.imports.running import import_file
from kenshin.office.ledger.payments import payment_entry
from kenshin.office.ledger.posting import post
from kenshin.receivables.entries import Channel
from tests.offices import day


@pytest.fixture
def released(office):
    """Two imports, one straight after the other, with the marks that format 1 gave them."""
    office.building()
    rows = (("101", "2026-03-02", 8232), ("102", "2026-03-02", 7000), ("103", "2026-03-09", 500))
    for number, *_rest in rows:
        office.contract(number)
    book = office.book
    with book.transaction():
        post(
            book,
            [payment_entry(book, n, day(d), y, Channel.TRANSFER, source=f"table:{n}") for n, d, y in rows],
        )
    return office


def load(office, amount, **options):
    path = office.book.path.with_name("入金.csv")
    path.write_text(f"お客さま番号,入金日,金額\n101,2026/3/2,{amount}\n102,2026/3/2,7000\n", encoding="utf-8")
    return import_file(office.book, "payments", path, **options)


def test_the_same_file_changes_nothing(released):
    report = load(released, 8232)
    assert (report.changed, report.warnings) == (0, [])


def test_a_corrected_file_is_asked_about_and_replaces_only_its_own_rows(released):
    with pytest.raises(Refused, match=r"8,232円.*8,223円"):
        load(released, 8223)
    load(released, 8223, replace=True)
    assert [released.account(number).balance for number in ("101", "102", "103")] == [-8223, -7000, -500]
