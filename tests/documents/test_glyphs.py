import subprocess
import sys

import pytest

from kenshin.documents.fonts import main_font
from kenshin.documents.glyphs import unprintable


@pytest.mark.parametrize("text", ["髙﨑 ①㈱ ﾀﾛｳ", "𠮷田", "Nguyễn", "葛\U000e0100城", "𠮷\n二行目", ""])
def test_names_that_the_fonts_hold(text):
    assert unprintable(text) == ""


@pytest.mark.parametrize(
    ("text", "missing"),
    [("김 김민", "김민"), ("見本😀", "😀"), ("\ue000田", "\ue000"), ("a\0b\x7f", "\0\x7f")],
)
def test_missing_characters_are_named_once(text, missing):
    assert unprintable(text) == missing


@pytest.mark.parametrize("bold", [False, True])
def test_the_quick_answer_for_cp932_agrees_with_the_font(bold):
    ordinary = [c for c in map(chr, range(32, 0x10000)) if c.encode("cp932", "ignore")]
    held = main_font(bold).widths
    assert [c for c in ordinary if not unprintable(c) and ord(c) not in held] == []
    assert {held[code] for code in range(32, 127)} == {500}


def test_checking_a_name_or_loading_settings_does_not_load_reportlab():
    script = (
        "import sys, kenshin.documents.envelope, kenshin.documents.glyphs as glyphs;"
        "glyphs.unprintable('\\u9ad9'); sys.exit('reportlab' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
