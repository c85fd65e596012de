"""From bills to an invoice's own lines, its tax, and its claim in the ledger."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal

from kenshin.base.japanese import long_month, short_date
from kenshin.base.money import ZERO, Rounding, Yen, tax_contained
from kenshin.rating.bill import Bill, Line, LineKind, TaxClass
from kenshin.receivables.account import Account, Accrued, accrued_on
from kenshin.receivables.entries import Claim
from kenshin.receivables.interest import interest_base
from kenshin.receivables.invoice import Invoice, TaxTotal, invoice_label
from kenshin.receivables.parties import PaymentMethod
from kenshin.terms.model import Topic, Version
from kenshin.terms.rules import InterestRules

DEBIT_DISCOUNT = "口座振替割引"
_BEAR_NO_INTEREST = frozenset({LineKind.EXCESS, LineKind.PENALTY, LineKind.GAS, LineKind.INTEREST})


def fee_lines(
    version: Version, method: PaymentMethod, paper: bool, debit_discount: bool, charge: int
) -> Iterator[Line]:
    """`charge` is what the invoice's bills come to. The discount is never more than that."""
    fees, clause = version.fees, version.fee_clause
    if debit_discount and method is PaymentMethod.DEBIT and (off := min(fees.debit_discount, charge)) > 0:
        working = "" if off == fees.debit_discount else f"{fees.debit_discount:,}円のうち、料金の額まで"
        yield Line(LineKind.DISCOUNT, DEBIT_DISCOUNT, Decimal(-off), working, clause(Topic.DEBIT_DISCOUNT))
    if fees.paper_invoice and paper:
        yield Line(
            LineKind.FEE, "請求書発行手数料", Decimal(fees.paper_invoice), clause=clause(Topic.PAPER_INVOICE)
        )
    if fees.payment_slip and method is PaymentMethod.SLIP:
        yield Line(LineKind.FEE, "払込手数料", Decimal(fees.payment_slip), clause=clause(Topic.PAYMENT_SLIP))


def interest_due(account: Account, obligation: date, issued_on: date, final: bool) -> list[Accrued]:
    """The interest that an invoice takes: of charges paid off before its obligation date; all, if final."""

    def is_ripe(paid_on: date | None) -> bool:
        return paid_on is None or paid_on < obligation or (final and paid_on <= max(obligation, issued_on))

    return [item for item in accrued_on(account, issued_on) if item.pending and is_ripe(item.paid_on)]


def interest_line(item: Accrued, clause: str) -> Line:
    about = f"{long_month(item.month)}分" if item.month else f"請求書 No.{invoice_label(item.root)}"
    event = "の契約終了まで" if item.until_end else "ご入金"
    steps = [f"{short_date(item.paid_on)}{event}：{item.working}"] if item.paid_on and item.working else []
    if item.waived:
        steps.append(f"免除 {item.waived:,}円")
    if item.billed:
        steps.append(f"再計算のため、請求済みの {item.billed:,}円を差し引きます")
    label = f"延滞利息{'の訂正' if item.billed else ''}（{about}）"
    return Line(
        LineKind.INTEREST, label, Decimal(item.pending), "。".join(steps), clause, tax_class=TaxClass.EXEMPT
    )


def tax_totals(
    bills: Sequence[Bill], lines: Iterable[Line], percent: Decimal, rounding: Rounding = Rounding.DOWN
) -> tuple[TaxTotal, ...]:
    """Tax is worked out once for each rate.

    `percent` is that of the lines that follow the bills, and `rounding` holds where there is no bill.
    """
    amounts: dict[Decimal, int] = {}
    for bill in bills:
        amounts[bill.tax_percent] = amounts.get(bill.tax_percent, 0) + bill.amount
    for line in lines:
        if line.taxable:
            rate = percent if line.tax_percent is None else line.tax_percent
            amounts[rate] = amounts.get(rate, 0) + int(line.amount)
    rounding = bills[0].tax_rounding if bills else rounding
    return tuple(
        TaxTotal(rate, Yen(amount), tax_contained(amount, rate, rounding), rounding)
        for rate, amount in amounts.items()
    )


def claim_of(invoice: Invoice, rules: InterestRules) -> Claim:
    charge = sum(
        [line.amount for line in invoice.all_lines() if line.taxable and line.kind not in _BEAR_NO_INTEREST]
    )
    levy, gas = invoice.sum_of(LineKind.LEVY), invoice.sum_of(LineKind.GAS)
    percent = invoice.tax_percent or ZERO
    # A credit among the other lines can leave less to pay than the charge.
    first = Yen(max(0, min(gas, invoice.total)))
    bearing = Yen(max(0, min(int(charge), invoice.total - first)))
    return Claim(
        root=invoice.number,
        since=invoice.issued_on,
        month=invoice.month,
        obligation=invoice.obligation,
        due=invoice.due,
        gas=first,
        bearing=bearing,
        base=interest_base(bearing, max(0, levy), percent, rules),
        rules=rules,
    )
