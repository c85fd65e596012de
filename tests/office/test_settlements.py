"""Penalties and settlements. Each expected amount follows the clause that its test cites."""

from decimal import Decimal

import pytest

from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.base.quantities import Size, SizeUnit
from kenshin.office.billing.issuing import draft_supplements
from kenshin.office.settlements.calculators import Calculator, Misuse, Proposal
from kenshin.rating.bill import LineKind
from kenshin.rating.penalties import Cost, Lengths, construction, passed_on
from tests.offices import day
from tests.worked import LEVY, F, amounts, bulk_bill, tiered, yen

TOKYO_TIERS = ("22.46", "29.92", "34.54")
GAS_SET_TIERS = ("19.88", "26.48", "30.57")
CHUBU_TIERS = ("21.20", "25.67", "28.62")
TOHOKU_TIERS = ("29.62", "36.37", "40.32")
FEBRUARY, MARCH = Month("2026-02"), Month("2026-03")


def calculator(office, on="2026-03-20"):
    return Calculator(office.book, "101", day(on))


def bill_two_months(office, terms, **contract):
    """200 kWh in each of the periods that close on 10 February and 10 March."""
    office.building(terms)
    office.contract(**contract)
    for month, index in (("2026-02", 1200), ("2026-03", 1400)):
        office.read(f"{month}-10", index)
        office.issue(month)


def test_misuse_is_three_times_the_difference_from_the_proper_charge(office):
    """B §32(1), (2)."""
    bill_two_months(office, "bulk-tokyo-2025")
    proposal = calculator(office).misuse(Misuse(first=FEBRUARY, last=MARCH, more_kwh=Decimal(150)))
    evaded = 2 * (bulk_bill(350) - bulk_bill(200))
    assert (proposal.line.amount, proposal.line.clause) == (3 * evaded, "第32条")
    assert f"{evaded:,}円 × 3" in proposal.line.working
    assert len(proposal.steps) == 2


def test_misuse_under_tokyo_has_tax_added(office):
    """T §34(1): 3倍に相当する金額に消費税相当額を加えた金額. The limiter was 30A, and 60A were drawn."""
    bill_two_months(office, "tokyo-2023")
    use = Misuse(first=FEBRUARY, last=MARCH, size=Size(Decimal(60), SizeUnit.AMPERE))
    energy = tiered(200, TOKYO_TIERS)
    evaded = 2 * (yen(F("1939.08") + energy) - yen(F("969.54") + energy))
    line = calculator(office).misuse(use).line
    assert (line.amount, line.clause) == (yen(evaded * 3 * F("1.1")), "第34条")


@pytest.mark.parametrize(("terms", "limit"), [("bulk-tokyo-2025", 6), ("tokyo-2023", 12)])
def test_an_unknown_span_of_misuse_is_limited(office, terms, limit):
    """B §32(3), T §34(3)."""
    bill_two_months(office, terms)

    def misuse(months, **known):
        use = Misuse(first=MARCH.plus(1 - months), last=MARCH, more_kwh=Decimal(10), **known)
        return calculator(office).misuse(use)

    with pytest.raises(Refused, match=f"{limit}か月まで"):
        misuse(limit + 1)
    assert misuse(limit) == misuse(limit + 1, span_known=True)


def test_misuse_that_evaded_nothing_is_refused(office):
    bill_two_months(office, "bulk-tokyo-2025")
    with pytest.raises(Refused, match="免れた金額がありません"):
        calculator(office).misuse(Misuse(first=FEBRUARY, last=MARCH))


def test_a_line_is_billed_only_once_confirmed_and_bears_no_interest(office):
    bill_two_months(office, "bulk-tokyo-2025")
    office.read("2026-04-10", 1600)
    proposal = calculator(office).misuse_of_amount(1000)
    assert amounts(office.draft("2026-04"), LineKind.PENALTY) == []
    calculator(office).confirm(proposal, "計器の改変を確認")
    invoice = office.issue("2026-04")
    assert amounts(invoice, LineKind.PENALTY) == [3000]
    assert office.book.entries.where(invoice=invoice.number)[0].claim.bearing == bulk_bill(200)


def chubu_month(kva):
    return yen(kva * F("321.14") + tiered(200, CHUBU_TIERS))


CHUBU = {"契約種別": "おうちプラン2", "契約容量": "10kVA", "開始日": "2026-01-10", "前回検針日": None}


@pytest.mark.parametrize(("remaining", "share"), [(0, 1), (6, F(4, 10))])
def test_ending_or_shrinking_a_new_contract_adds_a_tenth(office, remaining, share):
    """C §46(1), (2)."""
    bill_two_months(office, "chubu-2025", **CHUBU)
    line = calculator(office).within_year(day("2026-03-10"), Decimal(remaining)).line
    assert (line.amount, line.clause) == (yen(2 * chubu_month(10) * share * F(10, 100)), "第46条")


def test_a_power_plan_adds_a_fifth(office):
    """C §46(1): 低圧電力契約の場合は、該当料金の20パーセント."""
    bill_two_months(office, "chubu-2025", **CHUBU | {"契約種別": "低圧電力", "契約容量": "5kW"})
    month = yen(5 * F("909.70") + 200 * F("18.26"))
    assert calculator(office).within_year(day("2026-03-10"), Decimal(0)).line.amount == yen(F(2 * month, 5))


def test_a_month_that_is_read_but_not_issued_counts(office):
    bill_two_months(office, "chubu-2025", **CHUBU)
    office.edit(end=day("2026-04-10"))
    office.read("2026-04-10", 1600)
    ending = calculator(office)
    assert ending.within_year(*ending.usual_shrinking()).line.amount == yen(F(3 * chubu_month(10), 10))


@pytest.mark.parametrize(
    ("terms", "remaining", "surcharged_kva"),
    [
        ("tohoku-2020", 0, 4),  # N §38(1)ロ: only what lies above the earlier 6 kVA
        ("tohoku-2020", 8, 2),  # ニ
        ("tohoku-2020", 4, 4),  # ニ, in brackets: no more than was raised
        ("chubu-2025", 0, 10),  # C §46(1): the whole charge
    ],
)
def test_giving_up_a_raise(office, terms, remaining, surcharged_kva):
    is_chubu = terms == "chubu-2025"
    office.building(terms, 検針日=1 if is_chubu else None)
    plan = "おうちプラン2" if is_chubu else "従量電灯"
    office.contract(契約種別=plan, 契約容量="6kVA", 開始日="2024-04-01", 前回検針日="2026-01-01")
    office.change("2026-02-01", "契約変更", 契約容量="10kVA")
    office.read("2026-02-01", 1100)
    office.read("2026-03-01", 1300)
    month = chubu_month(10) if is_chubu else yen(10 * F("369.60") + tiered(200, TOHOKU_TIERS))
    line = calculator(office).within_year(day("2026-03-01"), Decimal(remaining)).line
    assert line.amount == yen(month * F(surcharged_kva, 10) * F(10, 100))


def test_months_on_a_contract_in_amperes_are_not_surcharged(office):
    office.building("chubu-2025")
    office.contract(**CHUBU | {"契約種別": "おうちプラン1", "契約容量": "30A"})
    office.change("2026-02-10", "契約変更", 契約種別="おうちプラン2", 契約容量="10kVA")
    office.read("2026-02-10", 1200)
    office.read("2026-03-10", 1400)
    line = calculator(office).within_year(day("2026-03-10"), Decimal(0)).line
    assert line.amount == yen(F(chubu_month(10), 10))


def test_nothing_is_due_from_the_anniversary_on(office):
    """1年に満たないで."""
    bill_two_months(office, "chubu-2025", **CHUBU)
    assert calculator(office).within_year(day("2027-01-09"), Decimal(0)).line.amount > 0
    with pytest.raises(Refused, match="精算額はありません"):
        calculator(office).within_year(day("2027-01-10"), Decimal(0))


@pytest.mark.parametrize(("end", "months_left"), [("2026-04-01", 4), ("2026-04-16", 3 + F(16, 31))])
def test_early_termination_is_one_and_a_half_times_the_basic_charges_left(office, end, months_left):
    """H §30(4). The term runs to 31 July."""
    office.building("hokuriku-hv-2019")
    prices = {"基本料金単価": "1650.5", "ピーク単価": 20, "昼間単価": 18, "夜間単価": 12}
    office.contract(契約種別="高圧", 契約容量="600kW", 開始指針=None, **prices)
    ending = calculator(office)
    assert ending.term_last_day(day(end)) == day("2026-07-31")
    line = ending.early_termination(day(end), day("2026-07-31"), ending.monthly_basic()).line
    assert (line.amount, line.taxable) == (yen(600 * F("1650.5") * months_left * F("1.5")), False)
    with pytest.raises(Refused, match="満了"):
        ending.early_termination(day("2026-08-01"), ending.term_last_day(day("2026-08-01")), Decimal(1))


PLAIN_MONTH = yen(F("969.54") + tiered(200, TOKYO_TIERS))
GAS_SET_MONTH = yen(858 + tiered(200, GAS_SET_TIERS))


@pytest.mark.parametrize("read_on", ["2026-04-10", "2026-04-12"])
def test_without_gas_the_plain_plan_applies_from_the_next_reading(office, read_on):
    """T §15(3)ホc: 当社が確認した日以降最初の検針日."""
    bill_two_months(office, "tokyo-2023", 契約種別="ガスセット割電灯B")
    office.read(read_on, 1600)
    office.read("2026-05-10", 1800)
    proposal = calculator(office).gas_lost(day("2026-03-20"), never_supplied=False)
    assert (proposal.line, proposal.service.start) == (None, day(read_on))
    calculator(office).confirm(proposal, "ガスの解約")
    charges = [office.issue(month).bills[0].amount - 200 * LEVY for month in ("2026-04", "2026-05")]
    assert charges == [GAS_SET_MONTH, PLAIN_MONTH]


def test_gas_that_never_came_costs_the_difference_once_for_each_month(office):
    """T §15(3)ホc: 従量電灯Bの料金表を適用して算定される料金と…の差額."""
    bill_two_months(office, "tokyo-2023", 契約種別="ガスセット割電灯B")

    def settle():
        proposal = calculator(office).gas_lost(day("2026-03-20"), never_supplied=True)
        calculator(office).confirm(proposal, "ガスの申込みの取消")
        return proposal.line.amount

    assert settle() == 2 * (PLAIN_MONTH - GAS_SET_MONTH)
    office.read("2026-04-10", 1600)
    office.issue("2026-04")
    assert settle() == PLAIN_MONTH - GAS_SET_MONTH
    with pytest.raises(Refused, match="残っていません"):
        settle()


@pytest.mark.parametrize(
    ("metres", "expected"),
    [
        ({"overhead": 1001}, 3456),
        ({"overhead": 900, "overhead_restrung": 500}, (900 + 300 - 1000) * 3456),
        ({"overhead": 400, "underground": 140, "underground_restrung": 100}, (140 + 20 - 150) * 27324),
    ],
)
def test_construction_is_charged_beyond_the_free_length(office, metres, expected):
    """T §53(1)."""
    office.building("tokyo-2023")
    office.contract()
    version = calculator(office).version
    line = construction(version, Lengths(**{kind: Decimal(length) for kind, length in metres.items()}))
    assert (line.amount, line.clause) == (expected, "第53条")
    with pytest.raises(Refused, match="無料"):
        construction(version, Lengths(overhead=Decimal(1000), underground=Decimal(150)))


def test_a_cost_that_arises_after_the_final_invoice_is_still_billed(office):
    bill_two_months(office, "bulk-tokyo-2025", 終了日="2026-03-10")
    calculator(office).confirm(Proposal(passed_on(Cost.DAMAGE, 8000)), "計器の破損")
    (supplement,) = draft_supplements(office.book, day("2026-03-20"))
    invoice = supplement.composed.invoice
    assert [(line.amount, line.taxable) for line in invoice.all_lines()] == [(8000, False)]
