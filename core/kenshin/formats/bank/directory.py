"""Banks and their branches by code and by name, without a network.

The data is the zengin-code package's. Its own interface is of no use here: merely importing it opens over a
thousand files, one for each bank's branches, and it has no way to ask for fewer. The first lookup comes as a
clerk types, and would hold the window while a virus scanner reads them all. So only the files that a lookup
needs are read.
"""

from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import msgspec

from kenshin.receivables.matching import fold_name

# The directory leaves some endings out and shortens others, in names and in readings.
_ENDINGS = {
    "銀行": "",
    "ギンコウ": "",
    "支店": "",
    "シテン": "",
    "信用金庫": "信金",
    "シンヨウキンコ": "シンキン",
    "信用組合": "信組",
    "シンヨウクミアイ": "シンクミ",
    "労働金庫": "労金",
    "ロウドウキンコ": "ロウキン",
    "農業協同組合": "農協",
}


class Listing(msgspec.Struct, frozen=True):
    """A bank or a branch."""

    code: str
    name: str
    """Without 銀行 or 支店: `みずほ`, `城南信金`, `築地`."""
    kana: str


def find_bank(code: str) -> Listing | None:
    return _listings("banks.json").get(code)


def find_branch(bank_code: str, code: str) -> Listing | None:
    return _branches(bank_code).get(code)


def search_banks(text: str) -> list[Listing]:
    """Banks whose code starts with `text` or whose name or reading holds it, the closest first."""
    return _search(_listings("banks.json").values(), text)


def search_branches(bank_code: str, text: str) -> list[Listing]:
    """As `search_banks`. An empty text lists every branch of the bank."""
    return _search(_branches(bank_code).values(), text)


def _search(listings: Iterable[Listing], text: str) -> list[Listing]:
    wanted = _letters(text)
    for ending, short in _ENDINGS.items():
        if wanted.endswith(ending):
            wanted = wanted.removesuffix(ending) + short
    found = []
    for listing in listings:
        names = (_letters(listing.name), _letters(listing.kana))
        starts = any(spelling.startswith(wanted) for spelling in (listing.code, *names))
        if starts or any(wanted in name for name in names):
            found.append(((wanted not in names, not starts, listing.code), listing))
    return [listing for _rank, listing in sorted(found)]


@cache
def _letters(name: str) -> str:
    return fold_name(name).letters


def _branches(bank_code: str) -> dict[str, Listing]:
    return _listings(f"branches/{bank_code}.json") if find_bank(bank_code) else {}


@cache
def _listings(file: str) -> dict[str, Listing]:
    package = find_spec("zengin_code")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("zengin_code")
    path = Path(package.origin).parent / "source-data" / "data" / file
    return msgspec.json.decode(path.read_bytes(), type=dict[str, Listing])
