"""Incoming money, as any kind of bank statement reports it."""

from datetime import date
from enum import StrEnum

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.money import Yen
from kenshin.base.problems import Problem
from kenshin.receivables.matching import fold_name


class StatementKind(StrEnum):
    """Each value is the name to show."""

    ZENGIN_NOTICE = "全銀 振込入金通知"
    ZENGIN_LEDGER = "全銀 入出金取引明細"
    YUCHO = "ゆうちょダイレクト"
    YUCHO_BIZ = "ゆうちょBizダイレクト"
    RAKUTEN = "楽天銀行"
    MUFG = "三菱UFJダイレクト"
    BIZSTATION_ALL = "BizSTATION 全明細"
    BIZSTATION = "BizSTATION 入出金明細"
    SMBC = "SMBCダイレクト"
    MIZUHO = "みずほダイレクト"
    ANSER = "ANSER形式"
    PAYPAY = "PayPay銀行"
    SBI = "住信SBIネット銀行"
    RESONA = "りそなグループ"
    JA = "JAバンク"
    OTHER = "入出金明細"
    """Any other table."""


class Transfer(Struct, frozen=True, omit_defaults=True):
    """Store it whole: `overlap.sift` needs every field to know it again."""

    day: date
    amount: Yen
    """Above zero, in a cancellation too."""
    payer: str
    """As the bank spells it. Where it names nobody, its description of the deposit."""
    source: StatementKind
    cancellation: bool = False
    """The bank takes back an earlier transfer of this amount."""
    payer_code: str = ""
    """振込依頼人コード"""
    bank_code: str = ""
    account: str = ""
    """The office's account, as this kind of statement spells it. Many do not name it."""
    serial: int | None = None
    """The bank's number for the line. It may start again each day, or in each file."""
    balance: Yen | None = None
    """Of the account, just after this line."""

    @property
    def fingerprint(self) -> str:
        """The same in every statement that spells the payer in full, but two equal payments share it."""
        sign = "-" if self.cancellation else "+"
        return f"{self.day}{sign}{self.amount} {fold_name(self.payer).letters}"


class Statement(Struct, frozen=True):
    kind: StatementKind
    transfers: tuple[Transfer, ...]
    """Deposits and their cancellations, oldest day first. No withdrawals, and no interest on the account."""
    doubts: tuple[Problem, ...] = ()
    """Where the file disagrees with itself."""
    left_out: tuple[str, ...] = ()
    """What else it holds that no bank's layout explains."""
    routine: tuple[str, ...] = ()
    """What any statement holds beside payments, such as withdrawals."""

    @property
    def is_of_known_bank(self) -> bool:
        return self.kind is not StatementKind.OTHER


def withdrawals(count: int) -> tuple[str, ...]:
    """For `routine`."""
    return (_("Withdrawals: {count:,}", count=count),) if count else ()
