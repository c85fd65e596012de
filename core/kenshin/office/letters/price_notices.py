"""Telling each customer what a revision of the terms does to their own prices."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.base.progress import Progress, unwatched
from kenshin.documents import price_notice as paper
from kenshin.documents.price_notice import PriceNotice
from kenshin.office.checks import text_problems
from kenshin.office.contracts.price_rows import adjustment_rows, price_rows
from kenshin.office.letters.head import letterhead
from kenshin.office.pricing.comparison import Revision, contracts_under, revision_effects
from kenshin.office.terms.library import reduction_of
from kenshin.rating.reductions import reduced_plan
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.terms.model import Version

USUAL_WORDING = (
    "日ごろよりご利用いただき、ありがとうございます。\n"
    "このたび、料金を次のとおり改定いたします。ご理解くださいますよう、お願い申し上げます。"
)


def price_notices(
    book: Book, building: str, revision: Revision, wording: str, progress: Progress = unwatched
) -> list[PriceNotice]:
    """For each present contract whose prices or bills it changes."""
    refuse_any(text_problems(wording=wording))
    effects = {each.contract.number: each for each in revision_effects(book, building, revision, progress)}
    buildings, contracts = book.buildings.by_key(), book.contracts.by_key()
    notices, problems = [], []
    for contract in contracts_under(book, building, revision):
        try:
            prices = list(_compared(book, contract, revision))
        except Refused as refusal:
            problems.append(Problem(f"{contract.label}: {refusal}"))
            continue
        effect = effects.get(contract.number)
        is_priced = effect and effect.difference is not None
        if (effect and effect.difference) or any(before != after for _name, before, after in prices):
            payer, service = contracts[contract.billed_to], contract.services[-1]
            notices.append(
                PriceNotice(
                    recipient=payer.recipient(buildings[payer.building]),
                    place=contract.place(buildings[building]) + contract.tag,
                    plan=f"{service.plan}　{service.size or ''}".strip(),
                    effective=revision.after.effective,
                    takes_over=revision.after.part_month.revision,
                    wording=wording,
                    prices=prices,
                    bills=list(zip(effect.before.bills, effect.after.bills, strict=True))
                    if effect and is_priced
                    else (),
                )
            )
    refuse_any(problems)
    if not notices:
        raise Refused(_("This revision changes no price of this building's contracts."))
    return notices


def _compared(book: Book, contract: Contract, revision: Revision) -> Iterator[tuple[str, str, str]]:
    """All of the plan's own prices, and whatever else changes."""
    (old, old_rest), (new, new_rest) = (
        _rows(book, contract, revision, version) for version in (revision.before, revision.after)
    )
    yield from ((name, old.get(name, ""), new.get(name, "")) for name in old | new)
    for name in old_rest | new_rest:
        if old_rest.get(name, "") != new_rest.get(name, ""):
            yield name, old_rest.get(name, ""), new_rest.get(name, "")


def _rows(
    book: Book, contract: Contract, revision: Revision, version: Version
) -> tuple[dict[str, str], dict[str, str]]:
    service = contract.services[-1]
    plan = version.plan(service.plan)
    if plan is None:
        message = _(
            "The version of {day} has no plan {plan}. Add it there, or change the contract's plan.",
            day=version.effective,
            plan=service.plan,
        )
        raise Refused(message)
    if plan.awaits_prices:
        raise Refused(_("The prices of {plan} are not entered. Enter them in the terms.", plan=plan.name))
    if plan.agreed_prices:
        plan = plan.with_agreed(service.prices)
    month = book.buildings.by_key()[contract.building].schedule.month_covering(revision.after.effective)
    if reduction := reduction_of(book, contract, month):
        plan = reduced_plan(plan, reduction)
    texts = defaultdict[str, list[str]](list)
    for name, text in price_rows(plan, service.size, version):
        texts[name].append(text)
    return {name: "\n".join(own) for name, own in texts.items()}, dict(adjustment_rows(plan, version))


def write_price_notices(
    book: Book, notices: Sequence[PriceNotice], path: Path, progress: Progress = unwatched
) -> None:
    paper.write_price_notices(path, letterhead(book), notices, progress)
