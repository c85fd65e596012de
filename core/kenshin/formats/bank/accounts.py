"""Whether an account can be debited, and the numbers by which a bank file names it."""

import re
import unicodedata
from enum import StrEnum

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.formats.bank.directory import find_bank, find_branch
from kenshin.formats.bank.kana import holder_problems
from kenshin.receivables.parties import AccountType, BankAccount

YUCHO = "9900"


class YuchoRule(StrEnum):
    """How ゆうちょ's 記号 and 番号 become a branch and an account. The collector's bank says which."""

    DEBIT = "debit"
    """自動払込み: 記号 14030 is branch 403."""
    TRANSFER = "transfer"
    """振込: 記号 14030 is branch 408."""


def debit_problems(account: BankAccount) -> list[Problem]:
    """What keeps `account` out of a debit request. Each `field` is the name of a `BankAccount` field."""
    return number_problems(account) + holder_problems(account.holder, "holder")


def number_problems(account: BankAccount) -> list[Problem]:
    """The same for its codes and number alone."""
    account = _tidied(account)
    branch = _("Enter the branch code as 3 digits.")
    number = _("Enter the account number as up to 7 digits.")
    patterns = "[0-9]{3}", "(?!0+$)[0-9]{1,7}"
    if account.bank_code == YUCHO:
        branch = _("Enter the passbook's 5-digit symbol (記号), or a 3-digit branch code.")
        patterns = "[0-9]{3}|[01][0-9]{4}", patterns[1]
        if _has_symbol(account) and account.branch_code.startswith("1"):
            number = _("Enter the passbook's number (番号): up to 8 digits, ending in 1.")
            patterns = patterns[0], "[0-9]{1,7}1"
    checks = (
        ("bank_code", account.bank_code, "[0-9]{4}", _("Enter the bank code as 4 digits.")),
        ("branch_code", account.branch_code, patterns[0], branch),
        ("number", account.number, patterns[1], number),
    )
    return [Problem(message, field) for field, text, form, message in checks if not re.fullmatch(form, text)]


def directory_doubts(account: BankAccount) -> list[Problem]:
    """Codes that the directory does not know. Warn and go on: a branch may be newer than the list."""
    account = _tidied(account)
    if not find_bank(account.bank_code):
        message = _("Bank {code} is not in the list. Check it against the passbook.", code=account.bank_code)
        return [Problem(message, "bank_code")]
    # Of ゆうちょ's branch codes, only those for transfers are listed.
    if account.bank_code == YUCHO or find_branch(account.bank_code, account.branch_code):
        return []
    message = _("Branch {code} is not in the list. Check it against the passbook.", code=account.branch_code)
    return [Problem(message, "branch_code")]


def as_filed(account: BankAccount, rule: YuchoRule) -> BankAccount:
    """An account free of `number_problems`, with a 3-digit branch and a 7-digit number."""
    account = _tidied(account)
    if not _has_symbol(account):
        return replace(account, number=account.number.zfill(7))
    symbol = account.branch_code
    is_savings = symbol.startswith("1")  # 総合口座; a 振替口座 starts with 0
    return replace(
        account,
        branch_code=symbol[1:4] if rule is YuchoRule.DEBIT else symbol[1:3] + ("8" if is_savings else "9"),
        type=AccountType.ORDINARY if is_savings or rule is YuchoRule.DEBIT else AccountType.CURRENT,
        number=(account.number[:-1] if is_savings else account.number).zfill(7),
    )


def half_width_digits(text: str) -> str:
    return unicodedata.normalize("NFKC", text).strip()


def _has_symbol(account: BankAccount) -> bool:
    return account.bank_code == YUCHO and len(account.branch_code) == 5


def _tidied(account: BankAccount) -> BankAccount:
    return replace(
        account,
        bank_code=half_width_digits(account.bank_code),
        branch_code=half_width_digits(account.branch_code),
        number=half_width_digits(account.number),
    )
