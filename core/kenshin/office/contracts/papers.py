"""The contract paper and address labels."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from kenshin.base.i18n import _
from kenshin.base.japanese import long_date, long_month, number
from kenshin.base.problems import Refused, refuse_any
from kenshin.documents.contract import ContractPaper, Occasion, PaperSection, write_contract_papers
from kenshin.documents.labels import write_labels
from kenshin.metering.cycles import reading_months
from kenshin.metering.supply import Service
from kenshin.office.contracts import conditions
from kenshin.office.contracts.price_rows import adjustment_rows, price_rows
from kenshin.office.contracts.rooms import companions
from kenshin.office.settings import ENVELOPE, INVOICING, ISSUER, pictures
from kenshin.office.terms.library import reduction_of, terms_of
from kenshin.rating.reductions import ReductionKind, reduced_plan
from kenshin.records.customers import Building, Contract
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity
from kenshin.terms.eligibility import plan_problems
from kenshin.terms.model import Version
from kenshin.terms.rules import VOLTAGE_NAMES, TaxInPrices


def contract_paper(
    book: Book, customer: str, occasion: Occasion, issued_on: date, contracted_on: date, applies_from: date
) -> ContractPaper:
    """With the plan and the prices in force on `applies_from`: a start, a change or a renewal."""
    contract = book.contracts.by_key()[customer]
    building = book.buildings.by_key()[contract.building]
    terms, issuer, era = (
        terms_of(book, contract.terms_on(building, applies_from)),
        book.settings.get(ISSUER),
        book.settings.get(INVOICING).era,
    )
    version, service = terms.on(applies_from), contract.service_on(applies_from)
    refuse_any(plan_problems(version, service.plan, service.size, service.prices))
    if (plan := version.plan(service.plan)) and plan.awaits_prices:
        raise Refused(_("The prices of {plan} are not entered. Enter them in the terms.", plan=plan.name))
    electric = contract.commodity is Commodity.ELECTRICITY
    supplier = (
        *(("名称", issuer.name), ("所在地", issuer.address), ("電話番号", issuer.phone)),
        ("小売電気事業者登録番号", issuer.retailer_number if electric else ""),
    )
    particulars = (
        ("契約年月日" if occasion is Occasion.AFTER else "お申込日", long_date(contracted_on, era)),
        ("供給開始日", long_date(contract.start, era)),
        ("この内容の適用開始日", long_date(applies_from, era) if applies_from != contract.start else ""),
        ("ご使用場所", f"{building.address} {contract.place(building)}".strip()),
        ("供給地点特定番号", contract.supply_point),
        ("適用する約款", terms.name),
        ("供給電圧", VOLTAGE_NAMES[version.voltage] if electric else ""),
        ("契約種別", service.plan),
        ("契約容量" if electric else "口径", _size(service, version)),
        ("検針", _reading(contract, building)),
        ("お支払方法", contract.method.word),
    )
    return ContractPaper(
        occasion=occasion,
        issued_on=issued_on,
        issuer=issuer,
        recipient=contract.recipient(building),
        sections=(
            PaperSection("供給者", supplier),
            PaperSection("ご契約の内容", particulars),
            PaperSection(
                "料金（税込）" if version.tax.prices is TaxInPrices.INCLUDED else "料金",
                tuple(_prices(book, contract, building, version, applies_from, era)),
            ),
            PaperSection("お支払い", tuple(conditions.payment_rows(version))),
            PaperSection("契約期間と解約", tuple(conditions.term_rows(version))),
        ),
        commodity=contract.commodity,
        era=era,
    )


def _reading(contract: Contract, building: Building) -> str:
    months = "毎月" if contract.interval == 1 else f"{reading_months(contract, building.schedule)}の"
    if building.reading_day:
        return f"{months}{conditions.day_of_month(building.reading_day)}ごろ"
    return "毎月1日から末日までを1か月とします。" if contract.interval == 1 else f"{months}末日"


def _size(service: Service, version: Version) -> str:
    if service.size:
        return str(service.size)
    plan = version.plan(service.plan)
    return "その月と前11か月の最大需要電力のうち、最も大きい値" if plan and plan.size_unit else ""


def _prices(
    book: Book, contract: Contract, building: Building, version: Version, day: date, era: bool
) -> conditions.Rows:
    service, month = contract.service_on(day), building.schedule.month_covering(day)
    plan = version.plan(service.plan)
    assert plan, "the caller has checked the plan"
    if plan.agreed_prices:
        plan = plan.with_agreed(service.prices)
    reduction = reduction_of(book, contract, month)
    yield from price_rows(reduced_plan(plan, reduction) if reduction else plan, service.size, version)
    if reduction and reduction.kind is ReductionKind.TOTAL_RATE:
        yield (
            "割引",
            f"基本料金と{contract.commodity.words.usage_charge}の合計から{number(reduction.value_for(plan.name))}%を割り引きます。",
        )
    for allowance in contract.allowances:
        if month <= (allowance.last or month):
            value = (
                f"{number(allowance.percent or 0)}%"
                if allowance.amount is None
                else f"月額{number(allowance.amount)}円"
            )
            until = f"{long_month(allowance.last, era)}分まで" if allowance.last else ""
            yield allowance.kind.value, f"{value}（{long_month(allowance.first, era)}分から{until}）"
    yield from adjustment_rows(plan, version)


def write_contract_paper(book: Book, paper: ContractPaper, path: Path) -> None:
    write_contract_papers(path, [paper], book.settings.get(ENVELOPE), pictures=pictures(book))


def write_address_labels(book: Book, customers: Sequence[str], path: Path, start: int = 1) -> None:
    """One for a household, however many meters it has."""
    contracts, buildings = book.contracts.by_key(), book.buildings.by_key()
    wanted = set(customers)
    chosen = (
        contract
        for contract in (contracts[customer] for customer in customers)
        if not (contract.payer in wanted and contracts[contract.billed_to] in companions(book, contract))
    )
    write_labels(path, [contract.recipient(buildings[contract.building]) for contract in chosen], start)
