"""Every text that a user sees is in the catalogue."""

import ast
import re
from functools import cache
from pathlib import Path
from string import Formatter

from babel.messages.pofile import read_po

from kenshin.base.i18n import _, catalogue, set_language

ROOT = Path(__file__).parents[2]
JAPANESE = re.compile("[ぁ-んァ-ン一-龥]")


@cache
def calls():
    paths = [path for top in ("core", "desktop") for path in (ROOT / top).rglob("*.py")]
    nodes = (node for path in paths for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    return [n for n in nodes if isinstance(n, ast.Call) and getattr(n.func, "id", "") in ("_", "N_")]


def source_texts():
    return {call.args[0].value for call in calls() if isinstance(call.args[0], ast.Constant)}


def placeholders(text):
    return {name for _literal, name, _spec, _conversion in Formatter().parse(text) if name}


@cache
def japanese():
    with (ROOT / "i18n/ja/LC_MESSAGES/kenshin.po").open("rb") as file:
        return {message.id: message.string for message in read_po(file) if message.id and message.string}


def test_the_catalogue_has_every_text_and_no_other():
    """Babel does not find a text within an f-string, so this also fails for one of those."""
    assert set(japanese()) == source_texts(), "run: python .ci/dev.py texts"
    assert [text for text, said in japanese().items() if placeholders(text) != placeholders(said)] == []


def test_the_compiled_catalogue_says_what_its_source_does():
    assert {text: catalogue("ja").gettext(text) for text in japanese()} == japanese()


def test_no_sentence_is_left_in_english():
    wordy = (text for text in source_texts() if len(re.findall(r"(?<![{\w])[a-z]{3,}", text)) > 1)
    assert [text for text in wordy if not JAPANESE.search(japanese()[text])] == []


def test_each_placeholder_is_given_its_value():
    for call in calls():
        text, given = call.args[0], {keyword.arg for keyword in call.keywords}
        assert not isinstance(text, ast.JoinedStr), ast.unparse(call)
        if call.func.id == "_" and isinstance(text, ast.Constant) and given and None not in given:
            assert placeholders(text.value) == given, text.value


def test_the_language_can_change():
    assert _("Row {row}", row=3) == "3行目"
    set_language("en")
    assert _("Row {row}", row=3) == "Row 3"
