from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kenshin.formats.bank.overlap import sift
from kenshin.formats.bank.statements import read_statement
from kenshin.formats.bank.transfers import Statement, StatementKind, Transfer
from tests.formats.bank.csv_files import STATEMENTS, downloaded
from tests.formats.bank.zengin_files import TODAY, joined, ledger, notice, saved

PAYMENT = ("081218", 11000, "11", "ﾐﾎﾝ ﾀﾛｳ")


@pytest.fixture
def imports(tmp_path):
    """Import the files in turn, and count the new, repeated and doubtful transfers of each."""

    def run(*files):
        known, counts = [], []
        for file in files:
            data = downloaded(file) if isinstance(file, str) else joined(file)
            sifted = sift(known, read_statement(saved(tmp_path, data), TODAY))
            known += sifted.new
            counts.append((len(sifted.new), len(sifted.repeated), len(sifted.doubtful)))
        return counts

    return run


def notices(*serials):
    return notice(*((serial, "081218", 11000, "ﾐﾎﾝ ﾀﾛｳ") for serial in serials))


@pytest.mark.parametrize("kind", STATEMENTS, ids=lambda kind: kind.name)
def test_the_same_file_again_brings_nothing(imports, kind):
    assert imports(STATEMENTS[kind], STATEMENTS[kind]) == [(2, 0, 0), (0, 2, 0)]


def test_two_equal_payments_on_one_day_both_count_once(imports):
    assert imports(notices(""), notices("", ""), notices("", "")) == [(1, 0, 0), (1, 1, 0), (0, 2, 0)]


def test_the_afternoons_double_is_known_by_its_balance_or_its_number(imports):
    assert imports(ledger(0, PAYMENT), ledger(11000, PAYMENT), ledger(0, PAYMENT, PAYMENT)) == [
        (1, 0, 0),
        (1, 0, 0),
        (0, 2, 0),
    ]
    assert imports(notices("000001"), notices("000002")) == [(1, 0, 0), (1, 0, 0)]


def test_a_double_that_nothing_tells_apart_goes_to_the_clerk(imports):
    assert imports(notices("000005"), notices("000001")) == [(1, 0, 0), (0, 0, 1)]


def test_another_kind_of_file_from_the_same_bank_repeats(imports):
    files = notices("000001"), ledger(0, PAYMENT), STATEMENTS[StatementKind.SMBC]
    assert imports(*files) == [(1, 0, 0), (0, 1, 0), (1, 1, 0)]


def test_an_equal_payment_into_another_bank_is_new(imports):
    assert imports(STATEMENTS[StatementKind.SMBC], STATEMENTS[StatementKind.MUFG]) == [(2, 0, 0), (2, 0, 0)]


@given(
    st.lists(st.tuples(st.integers(1, 3), st.sampled_from([100, 200]), st.sampled_from("ｱｲ")), max_size=12),
    st.lists(st.builds(slice, st.integers(0, 6), st.integers(3, 12)), max_size=4),
    st.booleans(),
)
def test_any_overlapping_downloads_book_each_payment_once(payments, parts, has_balances):
    kind, history, balance = StatementKind.ZENGIN_LEDGER, [], 0
    for day, amount, payer in sorted(payments, key=lambda payment: payment[0]):
        balance += amount
        history.append(
            Transfer(date(2026, 12, day), amount, payer, kind, balance=balance if has_balances else None)
        )
    known = []
    for download in [*(history[part] for part in parts), history]:
        known += sift(known, Statement(kind, tuple(download))).new
    assert sorted(map(repr, known)) == sorted(map(repr, history))
