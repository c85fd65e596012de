"""Every text that a user sees is in both catalogues."""

import ast
import io
import re
from functools import cache
from pathlib import Path
from string import Formatter

import pytest
from babel.messages.pofile import read_po

from kenshin.base.i18n import LANGUAGES, _, catalogue, set_language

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


@pytest.mark.parametrize("code", LANGUAGES)
def test_the_catalogue_has_every_text_and_no_other(code):
    assert set(catalogue(code)) == source_texts(), "run: python .ci/dev.py texts"
    assert [text for text, said in catalogue(code).items() if placeholders(text) != placeholders(said)] == []


def test_no_sentence_is_left_in_english():
    wordy = (text for text in source_texts() if len(re.findall(r"(?<![{\w])[a-z]{3,}", text)) > 1)
    assert [text for text in wordy if not JAPANESE.search(catalogue("ja")[text])] == []


def test_each_placeholder_is_given_its_value():
    for call in calls():
        text, given = call.args[0], {keyword.arg for keyword in call.keywords}
        assert not isinstance(text, ast.JoinedStr), ast.unparse(call)
        if call.func.id == "_" and isinstance(text, ast.Constant) and given and None not in given:
            assert placeholders(text.value) == given, text.value


@pytest.mark.parametrize("code", LANGUAGES)
def test_the_quick_reader_agrees_with_babel(code):
    messages = read_po(io.BytesIO((ROOT / "i18n" / code / "kenshin.po").read_bytes()))
    assert catalogue(code) == {message.id: message.string for message in messages if message.id}


def test_the_language_can_change():
    assert _("Row {row}", row=3) == "3行目"
    set_language("en")
    assert _("Row {row}", row=3) == "Row 3"
