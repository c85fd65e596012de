"""Large made-up books, built through the imports."""

from random import Random

from kenshin.base.periods import Month
from kenshin.office.billing.issuing import issue_month
from kenshin.office.books import create_book, open_book
from kenshin.office.imports.running import import_file
from kenshin.office.sample.cast import ISSUER
from tests.offices import OfficeScript

FIRST = Month("2024-12")
ROOMS_A_BUILDING = 200


class LargeOffice:
    def __init__(self, path, contracts):
        self.book = create_book(path, ISSUER)
        self.office, self.random = OfficeScript(self.book), Random(1)
        self.indexes = [1000] * contracts
        self.habits = [self.random.randint(150, 450) for _ in range(contracts)]
        codes = range((contracts - 1) // ROOMS_A_BUILDING + 1)
        building = {"約款": "bulk-tokyo-2025", "検針日": 10, "削減方式": "総額率", "削減値": "5%"}
        address = {"郵便番号": "000-0000", "住所": "東京都千代田区見本町1丁目2-3"}
        self.office.load(
            "buildings",
            *(building | address | {"建物コード": f"B{n:02}", "建物名": f"見本ハイツ{n}号館"} for n in codes),
        )
        self.office.load("contracts", *map(self._contract, range(contracts)))
        prices = {"約款": "bulk-tokyo-2025", "燃料費調整単価": "-6.77"}
        self.office.load("prices", *(prices | {"請求月": FIRST.plus(n)} for n in range(25)))

    def _contract(self, n):
        debit = {"支払方法": "口座振替", "銀行コード": "0001", "支店コード": "001", "口座番号": f"{n + 1:07}"}
        return {
            "お客さま番号": f"{n + 1:06}",
            "氏名": f"見本 {n + 1}郎",
            "フリガナ": f"ミホン {n + 1}ロウ",
            "建物コード": f"B{n // ROOMS_A_BUILDING:02}",
            "部屋番号": 101 + n % ROOMS_A_BUILDING,
            "契約種別": "従量電灯B",
            "契約容量": self.random.choice(("30A", "40A", "50A")),
            "開始日": "2024-04-01",
            "前回検針日": FIRST.plus(-1).day(10),
            "計器番号": f"M{n + 1:06}",
            "開始指針": 1000,
            "桁数": 5,
        } | (debit if n % 3 else {})

    def readings_file(self, month):
        rows = ["計器番号,検針日,指針"]
        for n, habit in enumerate(self.habits):
            self.indexes[n] += habit * self.random.randint(80, 120) // 100
            rows.append(f"M{n + 1:06},{month.day(10)},{self.indexes[n]}")
        path = self.book.path.with_name("readings.csv")
        path.write_text("\n".join(rows), encoding="utf-8")
        return path

    def reopen(self):
        self.book = open_book(self.book.path)
        self.office = OfficeScript(self.book)

    def month_end(self, month):
        readings = self.readings_file(month)
        with self.book.transaction():  # as one task, which takes no backups on the way
            import_file(self.book, "readings", readings)
            issue_month(self.book, month, month.day(15))

    def collect(self, month):
        """All but one in fifty pay, before the next invoice."""
        paying = [invoice for invoice in self.book.invoices.where(month=month) if int(invoice.customer) % 50]
        with self.book.transaction():
            self.office.load(
                "payments",
                *({"お客さま番号": i.customer, "入金日": month.day(25), "金額": i.total} for i in paying),
            )
