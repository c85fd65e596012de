"""Clauses that format 1 could not state, for the copies of the presets that its books hold.

A version is known by the articles that it cites, so the office's own copy of a preset is reached too.
No price or fee is among these settings, so every month that is billed still costs the same.
The presets that lacked 低圧電力 get it too, and it asks for its prices.
"""

import json
from typing import Any, NamedTuple

from sqlite_utils import Database


class _Source(NamedTuple):
    """What one published text adds to the terms that follow it."""

    settings: dict[str, dict[str, Any]]
    other_contract_days: int | None = None
    plan_clauses: tuple[str, str] | None = None
    """The article that its plans cited, and the right one."""


_FEES = "第19条・第22条・第24条・附則2"
_FEE_CLAUSES = {
    "debit_discount": "附則2(1)",
    "paper_invoice": "第19条(3)",
    "payment_slip": "第22条(1)",
    "rebilling": "第24条",
    "restoration": "第30条",
    "current_limiter": "第44条",
}
_CHUBU_CONTRACT = {
    "card_limit_power_only": True,
    "lock_in_plans": ["節約応援プラン", "うちっち500プラン"],
    "minimum_term_to_reading": True,
}
_CITED = ("due", "interest", "arrears")
_SOURCES = {
    ("第21条", "第23条", "第29条"): _Source({"due": {"from_actual_reading": True}}, 20),
    ("第23条", "第25条", "第42条"): _Source({"contract": {"late_notice": "grid_closed"}}),
    ("第23条", "第25条", "第39条"): _Source({}, 20, ("第14条", "第16条")),
    ("第19条", "第21条", "第38条"): _Source(
        {"part_month": {"power_factor_by_days": True}, "contract": {"notice_months": 3}}, 30
    ),
    ("第28条", "第30条", "第47条"): _Source(
        {
            "usage": {"added_equipment_from_its_day": True},
            "due": {"early_reading_keeps_due": True},
            "contract": _CHUBU_CONTRACT,
        }
    ),
}
_POWER = {"name": "低圧電力", "power": True, "size_unit": "kW", "min_size": "0.5", "max_size": "49"}
_POWER_CLAUSES = {
    "bulk-tokyo-2025": "第12条・料金表",
    "bulk-kansai-2025": "第12条・料金表",
    "tohoku-2020": "第16条",
}


def _add_power_plan(version: dict[str, Any], clause: str) -> None:
    if all(plan["name"] != _POWER["name"] for plan in version["plans"]):
        version["plans"].append(_POWER | {"awaits_prices": True, "clause": clause})


def _complete(version: dict[str, Any], source: _Source) -> None:
    for section, settings in source.settings.items():
        version[section] = version.get(section, {}) | settings
    if locked := version.get("contract", {}).get("lock_in_plans"):
        names = [plan["name"] for plan in version.get("plans", ())]
        version["contract"]["lock_in_plans"] = [name for name in locked if name in names]
    for stage in version.get("stages", ()):
        if stage["kind"] in ("stop", "termination") and stage["other_contract_days"] is None:
            stage["other_contract_days"] = source.other_contract_days
    for plan in version.get("plans", ()):
        if source.plan_clauses and plan.get("clause") == source.plan_clauses[0]:
            plan["clause"] = source.plan_clauses[1]
    if version["clauses"].get("fees") == _FEES:
        del version["clauses"]["fees"]
        version["clauses"] |= _FEE_CLAUSES


def complete_terms(database: Database) -> None:
    """A version that an invoice has used stays as it is, and a completed copy supersedes it."""
    table = database.table("terms_versions")
    stored = [(row, json.loads(row["version"])) for row in table.rows_where(order_by="id")]
    in_force = {(row["terms"], version["effective"]): (row, version) for row, version in stored}
    for row, version in in_force.values():
        cited = tuple(version.get("clauses", {}).get(topic) for topic in _CITED)
        if source := _SOURCES.get(cited):
            _complete(version, source)
            if clause := _POWER_CLAUSES.get(row["terms"]):
                _add_power_plan(version, clause)
            text = json.dumps(version, ensure_ascii=False, separators=(",", ":"))
            if row["used"]:
                table.insert(row | {"id": None, "version": text})
            else:
                table.update(row["id"], {"version": text})
