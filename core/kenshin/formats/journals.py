"""Journal entries (仕訳) as the files that 弥生会計, freee and マネーフォワード import."""

import csv
import io
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from enum import StrEnum

from msgspec import Struct
from msgspec.structs import asdict, replace

from kenshin.base.i18n import _
from kenshin.base.japanese import number
from kenshin.base.money import NO_YEN, Yen, total_yen
from kenshin.base.problems import Problem, Refused, refuse_any

# 弥生's limits. Widths are in half-width places.
_ACCOUNT_WIDTH, _SUMMARY_WIDTH, _LARGEST_AMOUNT = 24, 64, 10**9 - 1
_OUT_OF_SCOPE = "対象外"


class Product(StrEnum):
    YAYOI = "弥生会計"
    FREEE = "freee"
    MONEY_FORWARD = "マネーフォワード"


class PostingKind(StrEnum):
    """Each value opens the entry's 摘要, so a spreadsheet never takes that for a formula."""

    SALE = "電気料金"
    CANCELLATION = "請求取消"
    INTEREST = "延滞利息"
    OTHER_INCOME = "その他請求"
    """What an invoice bills without tax, other than interest."""
    RECEIPT = "入金"
    CARD_RECEIPT = "カード入金"
    REFUND = "返金"
    WRITE_OFF = "貸倒"
    DISCOUNT = "値引"
    DEPOSIT_IN = "保証金預り"
    DEPOSIT_OUT = "保証金返還"
    DEPOSIT_APPLIED = "保証金充当"
    DEPOSIT_INTEREST = "保証金利息"


class SaleItem(Struct, frozen=True):
    """What a part of an invoice is booked as, such as its water or its parking."""

    title: str
    account: str
    exempt: bool = False
    """非課税, where it has no tax. Otherwise that is 対象外."""


class Posting(Struct, frozen=True):
    day: date
    kind: PostingKind
    amount: Yen
    """With tax. A negative amount undoes a posting of this kind: debit and credit change places."""
    customer: str = ""
    memo: str = ""
    percent: Decimal | None = None
    """The tax rate of a sale, cancellation, write-off or discount. None where there is no tax."""
    tax: Yen = NO_YEN
    """Contained in `amount`."""
    in_cash: bool = False
    """The money changed hands in cash, not through the bank."""
    item: SaleItem | None = None
    """In place of its kind's name and account."""


class Accounts(Struct, frozen=True, omit_defaults=True):
    """勘定科目 as the accounting product spells them. A 補助科目 may follow a slash: `普通預金/本店`."""

    receivable: str = "売掛金"
    sales: str = "売上高"
    water: str = "売上高/水道"
    gas: str = "売上高/ガス"
    other_sales: str = "売上高"
    """Taxed lines such as parking, where they name no account of their own."""
    interest: str = "雑収入"
    other_income: str = "雑収入"
    bank: str = "普通預金"
    cash: str = "現金"
    card: str = "未収入金"
    bad_debts: str = "貸倒損失"
    discounts: str = "売上値引高"
    deposits: str = "預り保証金"
    deposit_interest: str = "支払利息"


class JournalSettings(Struct, frozen=True, omit_defaults=True):
    accounts: Accounts = Accounts()
    pays_tax: bool = True
    """False for a 免税事業者, all of whose entries are 対象外."""
    interest_is_exempt: bool = True
    """Late interest is 非課税売上; otherwise 対象外."""
    sums_days: bool = False
    """One entry for each day, kind and tax rate, instead of one for each posting."""


def account_problems(accounts: Accounts) -> list[Problem]:
    """Each `field` is the name of an `Accounts` field."""
    return account_name_problems(**asdict(accounts))


def account_name_problems(**names: str) -> list[Problem]:
    message = _(
        "Enter the account's name as your accounting software spells it, in up to {count} full-width "
        "characters. A sub-account may follow a slash.",
        count=_ACCOUNT_WIDTH // 2,
    )
    return [Problem(message, field, name) for field, name in names.items() if not _is_usable(name)]


def write_journal(product: Product, postings: Iterable[Posting], settings: JournalSettings) -> bytes:
    """The CSV file to import, oldest entry first. Postings of 0 yen are left out."""
    refuse_any(account_problems(settings.accounts))
    chosen = sorted((posting for posting in postings if posting.amount), key=lambda posting: posting.day)
    if not chosen:
        raise Refused(_("There are no journal entries in this period. Choose another period."))
    dialect = _DIALECTS[product]
    text = io.StringIO()
    writer = csv.writer(text)
    if dialect.header:
        writer.writerow(dialect.header.split(","))
    for serial, posting in enumerate(_day_sums(chosen) if settings.sums_days else chosen, 1):
        writer.writerow(dialect.row(_entry(serial, posting, settings, dialect.tax_classes)))
    return text.getvalue().encode(dialect.encoding)


class _TaxClasses(Struct, frozen=True):
    """税区分 as one product spells them, with `{}` for the rate."""

    sale: str
    discount: str
    bad_debt: str
    exempt: str


class _Side(Struct, frozen=True):
    account: str
    sub_account: str
    tax_class: str = _OUT_OF_SCOPE
    tax: int = 0


class _JournalEntry(Struct, frozen=True):
    serial: int
    day: str
    debit: _Side
    credit: _Side
    amount: int
    label: str
    customer: str
    memo: str

    @property
    def summary(self) -> str:
        return " ".join(filter(None, (self.label, self.customer, self.memo)))


class _Dialect(Struct, frozen=True):
    encoding: str
    header: str
    tax_classes: _TaxClasses
    row: Callable[[_JournalEntry], list[str | int]]


def _day_sums(postings: Iterable[Posting]) -> list[Posting]:
    groups: dict[tuple[object, ...], list[Posting]] = defaultdict(list)
    for posting in postings:
        key = (posting.day, posting.kind, posting.item, posting.percent, posting.in_cash, posting.amount < 0)
        groups[key].append(posting)
    return [
        replace(
            group[0],
            amount=total_yen(posting.amount for posting in group),
            tax=total_yen(posting.tax for posting in group),
            customer="",
            memo=f"{len(group)}件",
        )
        for group in groups.values()
    ]


def _entry(serial: int, posting: Posting, settings: JournalSettings, classes: _TaxClasses) -> _JournalEntry:
    debit, credit = _sides(posting, settings, classes)
    label = str(posting.kind)
    if posting.item:
        title = re.sub(r"^[=+\-@\s]+", "", posting.item.title)  # or a spreadsheet takes it for a formula
        label = f"{label}({title})" if posting.kind is PostingKind.CANCELLATION else title or label
    if posting.amount < 0:
        debit, credit, label = credit, debit, f"{label}(戻し)"
    parts = (label, posting.customer, posting.memo)
    summary = (" ".join(re.sub(r"[\x00-\x1f\x7f]", " ", part).split()) for part in parts)
    return _JournalEntry(serial, f"{posting.day:%Y/%m/%d}", debit, credit, abs(posting.amount), *summary)


def _sides(posting: Posting, settings: JournalSettings, classes: _TaxClasses) -> tuple[_Side, _Side]:
    """Debit and credit."""

    def taxed(account: str, tax_class: str) -> _Side:
        if posting.percent is None or not settings.pays_tax:
            return _side(account)
        return replace(
            _side(account), tax_class=tax_class.format(number(posting.percent)), tax=abs(posting.tax)
        )

    accounts = settings.accounts
    receivable, deposits = _side(accounts.receivable), _side(accounts.deposits)
    bank = _side(accounts.cash if posting.in_cash else accounts.bank)
    item = posting.item
    match posting.kind:
        case PostingKind.SALE:
            return receivable, taxed(item.account if item else accounts.sales, classes.sale)
        case PostingKind.CANCELLATION:
            return taxed(item.account if item else accounts.sales, classes.sale), receivable
        case PostingKind.INTEREST:
            is_exempt = settings.pays_tax and settings.interest_is_exempt
            tax_class = classes.exempt if is_exempt else _OUT_OF_SCOPE
            return receivable, replace(_side(accounts.interest), tax_class=tax_class)
        case PostingKind.OTHER_INCOME:
            tax_class = classes.exempt if item and item.exempt and settings.pays_tax else _OUT_OF_SCOPE
            return receivable, replace(
                _side(item.account if item else accounts.other_income), tax_class=tax_class
            )
        case PostingKind.RECEIPT:
            return bank, receivable
        case PostingKind.CARD_RECEIPT:
            return _side(accounts.card), receivable
        case PostingKind.REFUND:
            return receivable, bank
        case PostingKind.WRITE_OFF:
            return taxed(accounts.bad_debts, classes.bad_debt), receivable
        case PostingKind.DISCOUNT:
            return taxed(accounts.discounts, classes.discount), receivable
        case PostingKind.DEPOSIT_IN:
            return bank, deposits
        case PostingKind.DEPOSIT_OUT:
            return deposits, bank
        case PostingKind.DEPOSIT_APPLIED:
            return deposits, receivable
        case PostingKind.DEPOSIT_INTEREST:
            return _side(accounts.deposit_interest), deposits


def _side(name: str) -> _Side:
    account, _slash, sub_account = name.replace("／", "/").partition("/")
    return _Side(account.strip(), sub_account.strip())


def _is_usable(name: str) -> bool:
    side = _side(name)
    return bool(side.account) and all(
        part == _in_shift_jis(part, _ACCOUNT_WIDTH) and not re.search(r"^[=+\-@]|[\x00-\x1f]", part)
        for part in (side.account, side.sub_account)
    )


def _in_shift_jis(text: str, width: int) -> str:
    """As much of `text` as fits `width` bytes, with 〓 for each character that Shift_JIS lacks."""
    letters = unicodedata.normalize("NFC", text)
    data = b"".join(letter.encode("cp932", "ignore") or "〓".encode("cp932") for letter in letters)
    return data[:width].decode("cp932", "ignore")


def _short_summary(entry: _JournalEntry) -> str:
    """The customer's name gives way, so that the month and the invoice's number stay whole."""
    rest = _in_shift_jis(replace(entry, customer="").summary, _SUMMARY_WIDTH)
    room = max(0, _SUMMARY_WIDTH - len(rest.encode("cp932")) - 1)
    shortened = replace(entry, customer=_in_shift_jis(entry.customer, room).rstrip())
    return _in_shift_jis(shortened.summary, _SUMMARY_WIDTH)


def _yayoi_row(entry: _JournalEntry) -> list[str | int]:
    if entry.amount > _LARGEST_AMOUNT:
        message = _(
            "Yayoi takes at most {largest:,} yen in one entry. Check the amount, or turn off daily sums.",
            largest=_LARGEST_AMOUNT,
        )
        raise Refused(Problem(message, place=f"{entry.day} {entry.summary}"))
    row: list[str | int] = ["2000", "", "", entry.day]
    for side in entry.debit, entry.credit:
        row += [side.account, side.sub_account, "", side.tax_class, entry.amount, side.tax]
    return [*row, _short_summary(entry), "", "", 0, "", "", 0, 0, "no"]


def _freee_row(entry: _JournalEntry) -> list[str | int]:
    row: list[str | int] = ["[明細行]", entry.day, entry.serial, ""]
    for side in entry.debit, entry.credit:
        row += [side.account, "", side.sub_account, *[""] * 8, entry.amount, side.tax_class, side.tax]
    return [*row, entry.summary]


def _money_forward_row(entry: _JournalEntry) -> list[str | int]:
    row: list[str | int] = [entry.serial, entry.day]
    for side in entry.debit, entry.credit:
        row += [side.account, side.sub_account, "", "", side.tax_class, "", entry.amount, side.tax]
    return [*row, entry.summary, *[""] * 8]


def _both_sides(columns: str) -> str:
    return ",".join(side + column for side in ("借方", "貸方") for column in columns.split())


_FREEE_SIDES = _both_sides(
    "勘定科目 科目コード 補助科目 取引先 取引先コード 部門 品目 メモタグ "
    "セグメント1 セグメント2 セグメント3 金額 税区分 税額"
)
_MONEY_FORWARD_SIDES = _both_sides("勘定科目 補助科目 部門 取引先 税区分 インボイス 金額(円) 税額")
_DIALECTS = {
    Product.YAYOI: _Dialect(
        "cp932", "", _TaxClasses("課税売上込{}%", "課税売返込{}%", "課税売倒込{}%", "非課売上"), _yayoi_row
    ),
    Product.FREEE: _Dialect(
        "utf-8-sig",
        f"[表題行],日付,伝票番号,決算整理仕訳,{_FREEE_SIDES},摘要",
        _TaxClasses("課税売上{}%", "課税売返{}%", "課税売倒{}%", "非課売上"),
        _freee_row,
    ),
    Product.MONEY_FORWARD: _Dialect(
        "utf-8-sig",
        f"取引No,取引日,{_MONEY_FORWARD_SIDES},摘要,仕訳メモ,タグ,MF仕訳タイプ,決算整理仕訳,"
        "作成日時,作成者,最終更新日時,最終更新者",
        _TaxClasses("課税売上 {}%", "課税売上-返還等 {}%", "課税売上-貸倒 {}%", "非課税売上"),
        _money_forward_row,
    ),
}
