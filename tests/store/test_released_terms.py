"""The copies of presets in a book of format 1 get the clauses that it could not state."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from sqlite_utils import Database

from kenshin.base.codec import from_json, to_json
from kenshin.office.books import open_book
from kenshin.office.terms.library import all_terms
from kenshin.store.migrations.format_2.terms import complete_terms
from kenshin.terms.files import presets
from kenshin.terms.model import Version

SAMPLE = Path(__file__).parents[1] / "fixtures" / "format-1" / "sample.kenshin"
SECTIONS = ("usage", "part_month", "due", "stages", "contract", "clauses")
NEW_SETTINGS = {
    "usage": ["added_equipment_from_its_day"],
    "part_month": ["power_factor_by_days"],
    "due": ["from_actual_reading", "early_reading_keeps_due"],
    "contract": [
        "card_limit_power_only",
        "lock_in_plans",
        "minimum_term_to_reading",
        "notice_months",
        "late_notice",
    ],
}


def rules_of(version):
    return [getattr(version, section) for section in SECTIONS]


def test_a_released_book_gets_them_and_keeps_its_used_versions(tmp_path):
    path = shutil.copy(SAMPLE, tmp_path)
    with closing(sqlite3.connect(path)) as old:
        used = old.execute("SELECT id, version FROM terms_versions WHERE used").fetchall()
    with open_book(Path(path)) as book:
        copies = {id_: terms for id_, terms in all_terms(book).items() if id_ in presets()}
        assert len(copies) > 1
        for id_, terms in copies.items():
            assert rules_of(terms.versions[0]) == rules_of(presets()[id_].versions[0]), id_
        for id_ in ("bulk-tokyo-2025", "bulk-kansai-2025"):
            assert copies[id_].versions[-1].plan("低圧電力") == presets()[id_].versions[-1].plan("低圧電力")
        assert set(used) <= set(book.terms_versions.values("id", "version"))
        fees = [extra for extra in book.extras.where() if extra.label.startswith("再請求")]
        assert {fee.source.partition(":")[0] for fee in fees} == {"rebilling"}


@pytest.mark.parametrize("preset", ["tokyo-2023", "chubu-2025", "hokuriku-hv-2019", "tohoku-2020"])
def test_an_offices_own_copy_gets_them_too(preset):
    shipped = presets()[preset].versions[0]
    old = json.loads(to_json(shipped))
    for section, keys in NEW_SETTINGS.items():
        old[section] = {key: value for key, value in old[section].items() if key not in keys}
    if preset != "tokyo-2023":
        old["stages"][-1]["other_contract_days"] = None
    with closing(Database(memory=True)) as database:
        row = {"id": 1, "terms": "ours", "version": json.dumps(old), "used": 0}
        database.table("terms_versions").insert(row, pk="id")
        complete_terms(database)
        assert from_json(database.table("terms_versions").get(1)["version"], Version) == shipped
