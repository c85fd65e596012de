"""Balances that the first release's corrections left wrong stay, and are listed for the clerk."""

import shutil
from pathlib import Path

import pytest

from kenshin.base.periods import Month
from kenshin.office.audit import check_book
from kenshin.office.billing.corrections import find_corrections, forget_harmless_changes
from kenshin.office.billing.remedies import correct
from kenshin.office.books import open_book
from kenshin.office.rechecks import recheck_all
from kenshin.receivables.differences import Remedy
from tests.offices import OfficeScript, day

BOOK = Path(__file__).parents[1] / "fixtures" / "format-1" / "miscorrected" / "book.kenshin"
THEN = {
    "101": 24526,  # carried, and then cancelled and issued again
    "102": 24526,  # a misreading was left, and then its month was issued again
    "103": 4183,  # written off, and then reissued lower
    "104": 17106,  # a void month was carried, and its fee was not
    "105": 20486,  # carried
    "106": 20486,  # carried, and then reissued
    "107": 12263,  # carried, and cancelled
    "201": 26690,  # two rooms, and the common meter that was corrected without them
    "202": 26688,
    "203": -4040,
}
WRONG_BY = {"101": -4040, "102": -4040, "103": 4040, "104": -330, "201": -2020, "202": -2020, "203": 4040}
RIGHT = {"101": 20486, "102": 20486, "103": 8223, "104": 8553, "105": 20486, "106": 20486, "107": 20486}
RIGHT |= {"201": 24670, "202": 24668, "203": 0}


@pytest.fixture
def old(tmp_path):
    with open_book(shutil.copy(BOOK, tmp_path / "台帳.kenshin")) as book:
        yield book
        assert check_book(book) == []


def balances(book):
    return {account.customer: account.balance for account in book.accounts.where()}


def test_the_wrong_ones_are_listed_and_can_be_left(old):
    assert balances(old) == THEN
    assert {each.customer.number: each.difference for each in forget_harmless_changes(old)} == WRONG_BY
    correct(old, THEN, Remedy.LEAVE, "以前のまま", day("2026-03-20"))
    assert (balances(old), find_corrections(old)) == (THEN, [])


def test_a_book_without_mistakes_raises_no_alarm(tmp_path):
    """Its shares of April 2026 leave out a vacant room's 3 kWh, which today would be in the remainder."""
    with open_book(shutil.copy(BOOK.parents[1] / "sample.kenshin", tmp_path / "見本.kenshin")) as book:
        with book.transaction():
            recheck_all(book, Month("2026-04"))
        assert find_corrections(book) == []


@pytest.mark.parametrize("remedy", [Remedy.REISSUE, Remedy.CARRY])
def test_a_remedy_puts_them_right(old, remedy):
    correct(old, THEN, remedy, "以前の訂正の誤り", day("2026-03-20"))
    OfficeScript(old).issue("2026-02", "2026-03-20")
    owed = balances(old)
    for line in old.extras.where(invoice=None):
        owed[line.contract] += line.amount
    assert (owed, find_corrections(old)) == (RIGHT, [])
