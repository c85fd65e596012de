"""Customers' bank accounts."""

import re
from collections.abc import Sequence

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, refuse_any
from kenshin.formats.bank.accounts import debit_problems, directory_doubts, half_width_digits
from kenshin.formats.bank.directory import Listing, find_bank, find_branch, search_banks, search_branches
from kenshin.formats.bank.kana import holder_kana, holder_problems
from kenshin.formats.tables.cells import BadValue
from kenshin.receivables.parties import BankAccount, PaymentMethod
from kenshin.records.customers import Contract

_CANDIDATES_NAMED = 6


def completed_account(account: BankAccount) -> BankAccount:
    """With the names of its bank and branch. One that a debit request could not carry is refused."""
    # "number" names the customer's number in the same forms and tables.
    refuse_any(
        replace(p, field="account_number") if p.field == "number" else p for p in debit_problems(account)
    )
    bank, branch = find_bank(account.bank_code), find_branch(account.bank_code, account.branch_code)
    return replace(
        account,
        bank_name=bank.name if bank else account.bank_name,
        branch_name=branch.name if branch else account.branch_name,
        number=account.number if len(account.branch_code) > 3 else account.number.zfill(7),
    )


def _debits(contract: Contract) -> bool:
    return contract.method is PaymentMethod.DEBIT and not contract.payer


def missing_account(contract: Contract) -> list[Problem]:
    if _debits(contract) and contract.account is None:
        return [Problem(_("No bank account is on record, so nothing can be debited. Enter one."), "method")]
    return []


def account_doubts(contract: Contract) -> list[Problem]:
    """Codes that the directory lacks. They may be newer than it is, so they are pointed out only on entry."""
    return directory_doubts(contract.account) if _debits(contract) and contract.account else []


def parse_bank(typed: str) -> str:
    """A bank's code, from its code or its name."""
    return _typed_code(typed, 4) or _only(typed, search_banks(typed))


def parse_branch(bank_code: str, typed: str) -> str:
    return _typed_code(typed, 3) or _only(typed, search_branches(bank_code, typed))


def parse_holder(typed: str) -> str:
    """In the kana that banks take."""
    if problems := holder_problems(typed, "holder"):
        raise BadValue(problems[0].message)
    return holder_kana(typed)


def bank_text(code: str) -> str:
    return _listed(code, find_bank(code))


def branch_text(bank_code: str, code: str) -> str:
    return _listed(code, find_branch(bank_code, code))


def _listed(code: str, listing: Listing | None) -> str:
    return f"{code} {listing.name}" if listing else code


def _typed_code(typed: str, digits: int) -> str | None:
    match = re.match(r"[0-9]+(?=\s|$)", half_width_digits(typed))
    return match[0].zfill(digits) if match else None


def _only(typed: str, found: Sequence[Listing]) -> str:
    if not found:
        raise BadValue(_("This name is not in the list. Enter the code from the passbook."))
    if len(found) > 1 and half_width_digits(found[0].name) not in half_width_digits(typed):
        names = "、".join(_listed(listing.code, listing) for listing in found[:_CANDIDATES_NAMED])
        raise BadValue(_("Several match, such as {names}. Enter the code or the whole name.", names=names))
    return found[0].code
