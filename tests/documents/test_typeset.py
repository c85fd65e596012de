from hypothesis import given
from hypothesis import strategies as st

from kenshin.documents.typeset import POINT, fit, line_height, text_width, wrap

TEXTS = st.text("電気あっ、。「」（）Ab1,. ễ𠮷ｶﾞ\n\U000e0100김", max_size=150)
FIVE_KANJI = 5.01 * 10 * POINT


@given(TEXTS, st.integers(5, 100))
def test_wrapping_loses_nothing_and_keeps_to_the_width(text, width):
    lines = wrap(text, width, 10)
    assert "".join("".join(lines).split()) == "".join(text.split())
    assert all(text_width(line, 10) <= width + 1e-9 for line in lines)


@given(TEXTS, st.integers(20, 100), st.integers(4, 20))
def test_fitted_text_stays_in_its_box(text, width, height):
    lines, size = fit(text, width, height, 12, bold=True)
    assert len(lines) * line_height(size) <= height + 1e-9
    assert all(text_width(line, size, bold=True) <= width + 1e-9 for line in lines)


def test_punctuation_stays_with_its_word():
    assert wrap("あいうえお。かき「くけ」", FIVE_KANJI, 10) == ("あいうえ", "お。かき", "「くけ」")


def test_an_amount_is_not_broken():
    assert wrap("合計は12,345円", FIVE_KANJI, 10) == ("合計は", "12,345円")
