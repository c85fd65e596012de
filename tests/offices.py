"""A short way to set up an office in a test: through the same imports and tasks that a clerk uses."""

import csv
import shutil
from datetime import date

from msgspec.structs import replace

from kenshin.base.periods import DAY, Month, Period
from kenshin.base.problems import refuse_any
from kenshin.office.billing.drafts import draft_month
from kenshin.office.billing.issuing import issue_month
from kenshin.office.contracts.saving import save_contract
from kenshin.office.door import Office
from kenshin.office.imports.running import import_file
from kenshin.office.ledger.payments import record_payment
from kenshin.office.ledger.posting import account_of
from kenshin.office.terms.library import store_terms
from kenshin.receivables.entries import Channel
from kenshin.terms.files import presets
from kenshin.terms.model import Terms

TODAY = date(2026, 11, 20)

DEBIT = {"支払方法": "口座振替", "銀行コード": "0001", "支店コード": "001", "口座番号": "0012345"}

day = date.fromisoformat


def copy_book(source, target):
    """With the sums of its pages, which spare its first backup the full check."""
    shutil.copy(source.with_name(f".{source.name}.sums"), target.with_name(f".{target.name}.sums"))
    return shutil.copy(source, target)


def door_to(book, today=None):
    """The front door of an open book, with its clock stopped on `today`."""
    if today:
        book.today = lambda: today
    return Office(book)


class OfficeScript:
    """Dates and months are text. Keywords are the columns of the import tables; None leaves one out."""

    def __init__(self, book):
        self.book = book

    def load(self, kind, *rows):
        path = self.book.path.with_name(f"{kind}.csv")
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
            writer.writeheader()
            writer.writerows(rows)
        return import_file(self.book, kind, path)

    def building(self, terms="bulk-tokyo-2025", **columns):
        """Building A, read on the 10th, with a fuel unit of 0, no relief and a levy of 4 yen in 2026."""
        self.load(
            "buildings", {"建物コード": "A", "建物名": "見本ハイツ", "約款": terms, "検針日": 10} | columns
        )
        prices = {
            "約款": terms,
            "燃料費調整単価": 0,
            "最低料金分の燃料費調整額": 0,
            "値引き単価": 0,
            "再エネ賦課金単価": 4,
        }
        self.load("prices", *(prices | {"請求月": f"2026-{month:02}"} for month in range(1, 13)))

    def own_terms(self, preset, *revisions, **sections):
        """Store a preset's first version as the terms `own`, with some settings changed.

        A keyword names a field of the version; a dict changes only those settings of that section.
        Each of `revisions` is such a set of keywords, with `effective`.
        """

        def changed(version, changes):
            return replace(
                version,
                **{
                    k: replace(getattr(version, k), **v) if isinstance(v, dict) else v
                    for k, v in changes.items()
                },
            )

        first = changed(presets()[preset].versions[0], sections)
        store_terms(self.book, Terms("own", "独自の約款", (first, *(changed(first, r) for r in revisions))))
        return "own"

    def edit(self, number="101", **fields):
        return save_contract(self.book, replace(self.book.contracts.get(number), **fields))

    def half_hours(self, first, last, kwh, meter="M101"):
        """`kwh(day, slot)` for each half hour of the days from `first` to `last`."""
        days = Period(day(first), day(last) + DAY).dates()
        slots = {f"{slot // 2:02}:{slot % 2 * 30:02}": slot for slot in range(48)}
        rows = ({"計器番号": meter, "日付": d} | {t: kwh(d, s) for t, s in slots.items()} for d in days)
        return self.load("intervals", *rows)

    def contract(self, number="101", **columns):
        """In room `number` on meter M`number`, billed from 2026-01-10 and index 1000."""
        usual = {
            "お客さま番号": number,
            "氏名": "見本 太郎",
            "フリガナ": "ミホン タロウ",
            "建物コード": "A",
            "部屋番号": number,
            "契約種別": "従量電灯B",
            "契約容量": "30A",
            "開始日": "2025-08-01",
            "前回検針日": "2026-01-10",
            "計器番号": f"M{number}",
            "開始指針": 1000,
            "桁数": 5,
            "支払方法": "クレジットカード",
        }
        return self.load("contracts", usual | columns)

    def read(self, on, index, meter="M101", **columns):
        return self.load("readings", {"計器番号": meter, "検針日": on, "指針": index} | columns)

    def change(self, on, event, number="101", **columns):
        return self.load("changes", {"お客さま番号": number, "異動日": on, "異動": event} | columns)

    def drafts(self, month, on=None):
        return draft_month(self.book, Month(month), day(on or f"{month}-15"))

    def draft(self, month, on=None):
        """The month's only draft invoice."""
        (draft,) = self.drafts(month, on)
        refuse_any(draft.problems)
        return draft.composed.invoice

    def issue(self, month, on=None):
        """Issue the month, on its 15th unless told otherwise, and return the first invoice."""
        issued = issue_month(self.book, Month(month), day(on or f"{month}-15"))
        refuse_any(problem for draft in issued.blocked for problem in draft.problems)
        return self.book.invoice_papers.get(issued.invoices[0].number)

    def pay(self, on, amount, number="101", **options):
        return record_payment(self.book, number, day(on), amount, Channel.TRANSFER, **options)

    def account(self, number="101"):
        return account_of(self.book, number)
