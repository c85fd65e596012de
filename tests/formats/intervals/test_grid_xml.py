from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings

from kenshin.base.problems import Refused
from kenshin.formats.intervals import MeterDay
from kenshin.formats.tables import limits
from tests.formats.tables.damage import damaged
from tests.formats.tables.workbooks import zipped

POINT = "0300000000000000000001"


def point(values, number=POINT, withheld=0):
    half_hours = "".join(
        f"<JPMR00014><JP06219>{slot:02}</JP06219><JP06424>{kwh}</JP06424><JP06425>9</JP06425></JPMR00014>\n"
        for slot, kwh in values.items()
    )
    return (
        f"<JPMR00010><JP06400>{number}</JP06400><JP06120>見本 髙子</JP06120><JP06405>{withheld}</JP06405>"
        f"<JPM00013><JPMR00013><JP06423>20261105</JP06423><JPM00014>{half_hours}</JPM00014></JPMR00013>"
        "</JPM00013></JPMR00010>"
    )


def message(*points, declared="UTF-8", codec="utf-8", doctype="", attributes=""):
    return (
        f'<?xml version="1.0" encoding="{declared}"?>{doctype}\n<SBD-MSG{attributes}><JPMGRP><JPTRM>'
        f"<JPM00010>{''.join(points)}</JPM00010></JPTRM></JPMGRP></SBD-MSG>"
    ).encode(codec)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"codec": "utf-8-sig"},
        {"declared": "Shift_JIS", "codec": "cp932"},
        {"declared": "UTF-16", "codec": "utf-16"},
        {"attributes": ' xmlns="urn:example"'},
    ],
)
def test_a_message_plain_or_zipped(read, options):
    data = message(point({1: "0.25", 2: "", 48: "0"}), point({1: "0"}, "0" * 22, withheld=1), **options)
    expected = [MeterDay("", POINT, "", date(2026, 11, 5), (Decimal("0.25"), *[None] * 46, Decimal(0)), None)]
    assert read(data) == read(zipped({"W51220.xml": data})) == expected


def test_withheld_points_and_apportioned_values_are_named(read_file):
    found = read_file(message(point({1: "9.0", 2: "12"}), point({1: "0"}, "0" * 22, withheld=1)))
    apportioned, withheld = found.doubts
    assert (apportioned.place, withheld.place, found.days[0].kwh[:2]) == (POINT, "0" * 22, (9, 12))
    assert "JP06425、9kWh" in apportioned.message
    assert "JP06424、12kWh" in apportioned.message
    assert read_file(message(point({1: "9.0"}))).doubts == ()


def test_a_later_revision_replaces_the_earlier(read):
    revisions = {f"W5122020261106{n:02}00000.xml": message(point({1: n})) for n in (1, 0)}
    assert [day.kwh[0] for day in read(zipped(revisions))] == [1]


def test_every_fault_names_its_supply_point_and_day(read):
    with pytest.raises(Refused) as caught:
        read(message(point({49: 1}), point({1: -1}, "0" * 22)))
    assert [problem.place for problem in caught.value.problems] == [
        f"{POINT} 20261105",
        f"{'0' * 22} 20261105",
    ]


def test_no_entity_is_resolved(read, tmp_path):
    (other := tmp_path / "other.txt").write_text("7", encoding="utf-8")
    for definition in ('"7"', f'SYSTEM "{other.as_uri()}"'):
        with pytest.raises(Refused, match="DOCTYPE"):
            read(message(point({1: "&n;"}), doctype=f"<!DOCTYPE SBD-MSG [<!ENTITY n {definition}>]>"))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (message(point({1: 1}))[:-20], "壊れて"),
        (message("<a>" * 100, "</a>" * 100), "壊れて"),
        (message(), "見つかりません"),
        (zipped({"a.txt": "a"}), "見つかりません"),
        (zipped({"a.xml": message(point({1: 1}))})[:-30], "壊れて"),
    ],
    ids=["cut", "deep", "no points", "no xml", "cut zip"],
)
def test_unusable_files(read, data, cause):
    with pytest.raises(Refused, match=cause):
        read(data)


def test_the_unpacked_size_is_limited(read, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_MB", 1)
    with pytest.raises(Refused, match="展開後"):
        read(zipped({"a.xml": message(" " * 2**20, point({1: 1}))}))


SOUND = message(point({1: "0.25", 2: "0.5"}))


@settings(max_examples=200)
@given(content=damaged(SOUND) | damaged(zipped({"a.xml": SOUND})))
def test_damaged_messages_get_a_message(read, content):
    try:
        days = read(content)
    except Refused:
        days = []
    assert all(day.supply_point and len(day.kwh) == 48 for day in days)
