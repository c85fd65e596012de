from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kenshin.base.calendars import BANK_CALENDAR
from kenshin.base.files import safe_name
from kenshin.base.japanese import long_date
from kenshin.base.money import cut_to_sen, half_up, share_out


def test_negative_amounts_are_cut_toward_zero_and_rounded_by_size():
    assert (cut_to_sen(Decimal("-1.239")), half_up(Decimal("-2.5"))) == (Decimal("-1.23"), -3)
    assert str(cut_to_sen(Decimal("-0.001"))) == "0.00"


@given(st.integers(-(10**7), 10**7), st.lists(st.integers(1, 500).map(Decimal), min_size=1, max_size=30))
def test_shares_add_up_and_none_is_a_yen_off(amount, weights):
    shares = share_out(amount, weights)
    assert sum(shares) == amount
    assert all(abs(share - amount * w / sum(weights)) < 1 for share, w in zip(shares, weights, strict=True))


def test_a_date_moves_past_the_whole_new_year():
    assert BANK_CALENDAR.business_day(date(2026, 12, 31)) == date(2027, 1, 4)
    assert BANK_CALENDAR.business_day(date(2026, 5, 6), -1) == date(2026, 5, 1)


@pytest.mark.parametrize(
    ("day", "spelled"),
    [
        (date(2019, 4, 30), "平成31年4月30日"),
        (date(2019, 5, 1), "令和元年5月1日"),
        (date(2026, 11, 5), "令和8年11月5日"),
    ],
)
def test_eras(day, spelled):
    assert long_date(day, era=True) == spelled


@pytest.mark.parametrize(("text", "name"), [("CON", "_CON"), ("a/b:c. ", "a_b_c"), ("..", "_")])
def test_file_names_suit_windows(text, name):
    assert safe_name(text) == name
