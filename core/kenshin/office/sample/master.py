"""The master meters of the sample's two 一括受電 buildings."""

from kenshin.base.money import cut_to_yen, half_up
from kenshin.base.periods import Month
from kenshin.base.quantities import Kwh, total_kwh
from kenshin.office.shared_meters.master import save_master_bill
from kenshin.office.shared_meters.submeters import contracts_in, usage_in
from kenshin.records.shared_meters import CommonAreas, MasterBill, Split
from kenshin.store.book import Book

_LEAK_MONTHS_BACK = 4


def common_areas(first: Month) -> CommonAreas:
    """Building B has no meter on its corridor lights, so its rooms share what is left."""
    return CommonAreas(building="B", first=first, remainder=True, split=Split.EQUAL)


def enter_master_bills(book: Book, month: Month, months_back: int) -> None:
    """Building A's bill for the open month has not come yet."""
    _enter(book, "B", month, gap_permille=80 + month.number % 3 * 5, yen_a_kwh=21)
    if months_back:
        gap = 140 if months_back == _LEAK_MONTHS_BACK else 20 + month.number % 4 * 3
        _enter(book, "A", month, gap, yen_a_kwh=25)


def _enter(book: Book, building: str, month: Month, gap_permille: int, yen_a_kwh: int) -> None:
    used = total_kwh(usage_in(book, contracts_in(book, building), month).values())
    kwh = Kwh(half_up(used * (1000 + gap_permille) / 1000))
    save_master_bill(book, MasterBill(building, month, kwh, cut_to_yen(kwh * yen_a_kwh + 4_860)))
