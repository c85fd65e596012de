"""The 全銀 口座振替 request (type 91) that the office hands to its bank."""

import re
from collections.abc import Sequence
from datetime import date
from enum import StrEnum

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import Yen
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.formats.bank.accounts import (
    YuchoRule,
    as_filed,
    debit_problems,
    half_width_digits,
    number_problems,
)
from kenshin.formats.bank.directory import Listing, find_bank, find_branch
from kenshin.formats.bank.kana import cut_kana, holder_kana, holder_problems, institution_kana
from kenshin.formats.bank.records import DEBIT
from kenshin.receivables.parties import AccountType, BankAccount

_TYPE_CODES = {AccountType.ORDINARY: "1", AccountType.CURRENT: "2", AccountType.OTHER: "9"}
_LARGEST_AMOUNT = 10**10 - 1


class Collector(Struct, frozen=True, omit_defaults=True):
    """The office as its bank knows it (委託者), and what that bank expects of a file."""

    code: str
    """委託者コード"""
    name: str
    """委託者名, in kana."""
    account: BankAccount
    """Receives the money. Its holder is not used."""
    yucho_rule: YuchoRule = YuchoRule.DEBIT
    line_breaks: bool = True
    """CRLF after each record, or no separator."""


class Mandate(StrEnum):
    """新規コード"""

    CONTINUED = "0"
    NEW = "1"
    """The first debit from this customer."""
    CHANGED = "2"
    """The first debit since the bank, branch or account changed."""


class Debit(Struct, frozen=True):
    customer_code: str
    """顧客番号: 20 digits, by which the result names this debit."""
    customer: str
    """Names the customer in a problem. It is not written to the file."""
    account: BankAccount
    amount: Yen
    mandate: Mandate = Mandate.CONTINUED


def collector_problems(collector: Collector) -> list[Problem]:
    """Each `field` is `code`, `name` or the name of a `BankAccount` field."""
    problems = holder_problems(collector.name, "name") + number_problems(collector.account)
    if not re.fullmatch("[0-9]{1,10}", half_width_digits(collector.code)):
        problems.insert(0, Problem(_("Enter the collector code from your bank, up to 10 digits."), "code"))
    return problems


def write_request(collector: Collector, day: date, debits: Sequence[Debit]) -> bytes:
    """The file that asks for `debits` on `day`. Refuses with every fault of every account at once."""
    problems = [replace(p, place=_("Direct debit settings")) for p in collector_problems(collector)]
    refuse_any(problems + [replace(p, place=debit.customer) for debit in debits for p in _problems(debit)])
    if not debits:
        raise Refused(_("There is nothing to collect by direct debit."))
    total = sum(debit.amount for debit in debits)
    trailer = f"8{len(debits):06}{total:012}"
    if len(trailer) > 19:
        raise Refused(_("The total is too large for one request. Divide the debits between several."))
    records = [
        _header(collector, day),
        *(_line(debit, collector.yucho_rule) for debit in debits),
        trailer + "0" * 36,
        "9",
    ]
    separator = "\r\n" if collector.line_breaks else ""
    return "".join(record.ljust(120) + separator for record in records).encode("cp932")


def _problems(debit: Debit) -> list[Problem]:
    if not re.fullmatch("[0-9]{20}", debit.customer_code):
        raise ValueError(f"not 20 digits: {debit.customer_code!r}")
    problems = debit_problems(debit.account)
    if not 0 < debit.amount <= _LARGEST_AMOUNT:
        message = _("A direct debit must be from 1 to {largest:,} yen.", largest=_LARGEST_AMOUNT)
        problems.append(Problem(message, "amount"))
    return problems


def _header(collector: Collector, day: date) -> str:
    account = as_filed(collector.account, collector.yucho_rule)
    who = half_width_digits(collector.code).zfill(10) + _padded(holder_kana(collector.name), 40)
    return f"1{DEBIT}0{who}{day:%m%d}{_branch(account)}{_TYPE_CODES[account.type]}{account.number}"


def _line(debit: Debit, rule: YuchoRule) -> str:
    account = as_filed(debit.account, rule)
    whose = _TYPE_CODES[account.type] + account.number + _padded(holder_kana(account.holder), 30)
    return f"2{_branch(account)}    {whose}{debit.amount:010}{debit.mandate}{debit.customer_code}0"


def _branch(account: BankAccount) -> str:
    bank, branch = account.bank_code, account.branch_code
    return bank + _listed_name(find_bank(bank)) + branch + _listed_name(find_branch(bank, branch))


def _listed_name(listing: Listing | None) -> str:
    return _padded(institution_kana(listing.kana) if listing else "", 15)


def _padded(kana: str, width: int) -> str:
    return cut_kana(kana, width).ljust(width)
