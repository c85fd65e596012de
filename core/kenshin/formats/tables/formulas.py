"""Keeps a spreadsheet from running a CSV cell's text as a formula."""

import re

_RUNS = r"'*[=+\-@＝＋－＠\t\r]"
_NEEDS_GUARD = re.compile(_RUNS)
_GUARDED = re.compile(f"'{_RUNS}")
_TEXT_FORMULA = re.compile(r'="(\d+)"')


def guard(text: str) -> str:
    return f"'{text}" if _NEEDS_GUARD.match(text) else text


def unguard(cell: str) -> str:
    """Undoes `guard`, and the `="007"` with which other programs keep leading zeros."""
    if _GUARDED.match(cell):
        return cell[1:]
    return digits[1] if (digits := _TEXT_FORMULA.fullmatch(cell)) else cell
