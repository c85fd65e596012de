"""Customers' bank accounts."""

from msgspec.structs import replace

from kenshin.base.problems import refuse_any
from kenshin.formats.bank.accounts import debit_problems
from kenshin.formats.bank.directory import find_bank, find_branch
from kenshin.receivables.parties import BankAccount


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
