"""Made-up records for the papers."""

from datetime import date
from decimal import Decimal

from msgspec.structs import replace

from kenshin.base.periods import Month, Period
from kenshin.base.quantities import Size, SizeUnit
from kenshin.metering.usage import Basis, MeterSpan
from kenshin.rating.bill import Bill, Line, LineKind, TaxClass
from kenshin.receivables.invoice import Invoice, Standing, TaxTotal
from kenshin.receivables.notice import Notice, Overdue
from kenshin.receivables.parties import BankAccount, Issuer, PaymentMethod, Recipient
from kenshin.terms.rules import NoticeKind

MONTH = Month("2026-11")
ISSUER = Issuer(
    name="見本でんき株式会社",
    registration="T7123456789012",
    postal_code="1000000",
    address="東京都見本区見本町1-2-3",
    phone="03-0000-0000",
    account=BankAccount("0000", "見本銀行", "001", "本店", number="7654321", holder="ミホンデンキ(カ"),
)
RECIPIENT = Recipient(
    "A-0101", "見本 太郎", "様", "100-0000", "東京都見本区試験台4-5-6", "見本ハイツ 101号室"
)


def metered(kind, label, kwh, unit_price):
    quantity, price = Decimal(kwh), Decimal(unit_price)
    working = f"{kwh}kWh × {unit_price}円"
    return Line(kind, label, quantity * price, working, quantity=quantity, unit="kWh", price=price)


BILL = Bill(
    contract="A-0101",
    place="見本ハイツ 101号室",
    supply_point="0300000000000000000001",
    month=MONTH,
    period=Period(date(2026, 10, 15), date(2026, 11, 15)),
    plan="従量電灯B",
    size=Size(Decimal(30), SizeUnit.AMPERE),
    usage=Decimal(350),
    basis=Basis.REGISTER,
    meters=(MeterSpan("M-0101", Decimal("12040.5"), Decimal("12390.5"), Decimal(1), Decimal(350)),),
    tax_percent=Decimal(10),
    lines=(
        Line(
            LineKind.BASIC, "基本料金", Decimal("362.03"), "935.25円 × 12日 ÷ 31日 = 362.03円（銭未満切捨て）"
        ),
        metered(LineKind.ENERGY, "電力量料金（120kWhまで）", 120, "29.80"),
        metered(LineKind.ENERGY, "電力量料金（300kWhまで）", 180, "36.40"),
        metered(LineKind.ENERGY, "電力量料金（300kWh超）", 50, "40.49"),
        metered(LineKind.FUEL, "燃料費調整額", 350, "-7.65"),
        Line(LineKind.ROUNDING, "端数処理", Decimal("-0.03"), "円未満切捨て"),
        metered(LineKind.LEVY, "再エネ発電賦課金", 350, "3.98"),
    ),
)
INVOICE = Invoice(
    number=123,
    issued_on=date(2026, 11, 18),
    month=MONTH,
    obligation=date(2026, 11, 15),
    due=date(2026, 12, 28),
    issuer=ISSUER,
    recipient=RECIPIENT,
    bills=(BILL,),
    lines=(
        Line(LineKind.DISCOUNT, "口座振替割引", Decimal(-55)),
        Line(
            LineKind.INTEREST,
            "延滞利息",
            Decimal(24),
            "7,300円 × 10% × 12日 ÷ 365日",
            tax_class=TaxClass.EXEMPT,
        ),
    ),
    taxes=(TaxTotal(Decimal(10), 11_175, 1_015),),
    total=11_199,
    standing=Standing(previous=9_800, received=9_000),
    method=PaymentMethod.DEBIT,
    debit_account="見本銀行 駅前支店 普通 ****567",
    next_reading=date(2026, 12, 15),
    history={MONTH.plus(-back): Decimal(350 - back * 37 % 140) for back in range(12)},
    remarks="12月10日の午前中に、受電設備の点検を行います。",
)
NOTICE = Notice(
    kind=NoticeKind.REMINDER,
    issued_on=date(2027, 1, 12),
    deadline=date(2027, 1, 26),
    issuer=ISSUER,
    recipient=RECIPIENT,
    place="見本ハイツ 101号室",
    debts=(
        Overdue(None, None, date(2026, 9, 28), 5_000, 800, 0),
        Overdue(123, MONTH, date(2026, 12, 28), 11_199, 11_199, 36),
    ),
    wording="平素より電気をご利用いただき、ありがとうございます。\n"
    "次の電気料金につきまして、お支払期限を過ぎましたが、本日までにご入金を確認できておりません。"
    "お手数ですが、期限までにお支払いくださいますようお願いいたします。",
)

LONG = "とても長い名前の見本" * 12
WORDY_ISSUER = replace(ISSUER, name=LONG, address=LONG, retailer_number="A0000")
WORDY_RECIPIENT = replace(RECIPIENT, number="9" * 40, name=LONG, address=LONG, building=LONG)
