import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kenshin.base.problems import Refused
from kenshin.terms.files import parse_terms, presets, spell_terms
from kenshin.terms.model import Terms
from tests.records import field_names

PAGE = (Path(__file__).parents[2] / "docs" / "terms-files.md").read_text("utf-8")
EXAMPLE = re.search(r"```toml\n(.*?)```", PAGE, re.S)[1]


@pytest.mark.parametrize("preset", presets())
def test_a_preset_survives_the_trip_through_a_file(preset):
    assert parse_terms(spell_terms(presets()[preset])) == presets()[preset]


def test_the_documented_example_reads_and_a_revision_inherits():
    first, revised = parse_terms(EXAMPLE.encode("utf-8-sig")).versions
    assert (revised.interest, revised.fuel) == (first.interest, first.fuel)
    assert str(revised.plans[0].tiers[0].price) == "35.69"


def test_every_setting_is_documented():
    assert (
        set(field_names(Terms)) - set(re.findall(r"\w+", " ".join(re.findall("`([^`\n]+)`", PAGE)))) == set()
    )


@pytest.mark.parametrize(
    ("right", "wrong", "named"),
    [
        ("grace_days", "grace_day", "grace_days"),
        ('size_unit = "A"', 'size_unit = "アンペア"', '"kVA"'),
        ("up_to = 120, price = 35.35", "up_to = 120", "「price」がありません"),
        ("price = 35.35", 'price = "35円"', "数だけ"),
        ("up_to = 280", "up_to = 100", "tiers"),
        ("price = 35.35", "price = -35.35", "price"),
        ("price = 35.35", "price = nan", "price"),
        ("price = 35.35", "price = 1e400", "price"),
        ("percent = 10", 'percent = "十"', "percent"),
        ("effective = 2026-10-01", "effective = 2024-04-01", "effective"),
        ("format = 1", "format = 2", "新しい版"),
        ("[versions.interest]", "[versions.interest", "壊れて"),
    ],
)
def test_a_mistake_in_a_file_is_named(right, wrong, named):
    assert right in EXAMPLE
    with pytest.raises(Refused) as refusal:
        parse_terms(EXAMPLE.replace(right, wrong).encode())
    assert named in str(refusal.value) + str(refusal.value.problems[0].field)


_VALUES = ["0", "-1", "1e9", "inf", '""', '"24:00"', "[]", "{}", "true", "0001-01-01", "[[]]", "9" * 30]


@given(st.sampled_from(sorted(presets())), st.data())
def test_a_damaged_file_is_read_or_refused_with_a_message(preset, data):
    lines = spell_terms(presets()[preset]).decode().splitlines()
    for _damage in range(3):
        place = data.draw(st.integers(0, len(lines) - 1))
        lines[place] = data.draw(
            st.sampled_from(["", *(f"{lines[place].split(' = ')[0]} = {v}" for v in _VALUES)])
        )
    try:
        outcome = parse_terms("\n".join(lines).encode()).versions
    except Refused as refusal:
        outcome = [problem.message for problem in refusal.problems]
    assert outcome
    assert all(outcome)
