"""Who bills, who is billed, and through which accounts."""

import re
from enum import StrEnum

from msgspec import Struct

_COMPANY_WORDS = ("会社", "法人", "組合", "(株)", "（株）", "㈱", "(有)", "（有）", "㈲", "自治会", "事務所")


class PaymentMethod(StrEnum):
    DEBIT = "口座振替"
    CARD = "クレジットカード"
    SLIP = "払込"
    CASH = "現金"

    @property
    def word(self) -> str:
        """As a clerk says it. The value is the terms' word, which books and files keep."""
        return "振込" if self is PaymentMethod.SLIP else self.value


class AccountType(StrEnum):
    ORDINARY = "普通"
    CURRENT = "当座"
    OTHER = "その他"


class BankAccount(Struct, frozen=True, omit_defaults=True):
    """At ゆうちょ (bank 9900), `branch_code` and `number` may hold 記号 and 番号 as the passbook has them."""

    bank_code: str = ""
    bank_name: str = ""
    branch_code: str = ""
    branch_name: str = ""
    type: AccountType = AccountType.ORDINARY
    number: str = ""
    holder: str = ""
    """In kana."""

    @property
    def masked(self) -> str:
        """For papers: the number shows only its last three digits."""
        number = "*" * (len(self.number) - 3) + self.number[-3:]
        return " ".join(filter(None, (self.bank_name, self.branch_name, self.type, number)))


class Issuer(Struct, frozen=True, omit_defaults=True):
    name: str
    registration: str = ""
    """適格請求書発行事業者の登録番号. Without one, invoices are plain."""
    postal_code: str = ""
    address: str = ""
    phone: str = ""
    retailer_number: str = ""
    """小売電気事業者の登録番号"""
    account: BankAccount | None = None
    """Where customers pay by transfer."""
    seal: int | None = None
    logo: int | None = None
    """Each is the id of a picture in the book."""


class Recipient(Struct, frozen=True, omit_defaults=True):
    number: str
    """お客さま番号"""
    name: str
    honorific: str
    postal_code: str = ""
    address: str = ""
    building: str = ""
    """The address's second line: building and room."""


def usual_honorific(name: str) -> str:
    return "御中" if any(word in name for word in _COMPANY_WORDS) else "様"


def is_registration(text: str) -> bool:
    return bool(re.fullmatch("T[0-9]{13}", text))


def has_valid_check_digit(registration: str) -> bool:
    """For `T` and 13 digits, of which the first checks the rest as in a 法人番号."""
    check, *digits = map(int, registration[1:])
    return check == 9 - (2 * sum(digits[0::2]) + sum(digits[1::2])) % 9
