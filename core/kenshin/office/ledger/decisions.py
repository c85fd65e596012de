"""Corrections and discounts on record, each with the letter and the 適格返還請求書 that go with it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date
from pathlib import Path

from kenshin.base.i18n import _
from kenshin.base.problems import Refused, refuse_any
from kenshin.base.progress import Progress, unwatched
from kenshin.office.checks import text_problems
from kenshin.office.ledger.posting import accounts_of
from kenshin.office.settings import ENVELOPE, INVOICING, ISSUER, pictures
from kenshin.receivables.apology import Apology, CorrectedMonth
from kenshin.records.corrections import Decision
from kenshin.store.book import Book
from kenshin.store.settings import Setting

USUAL_APOLOGY = (
    "平素より格別のご愛顧を賜り、厚く御礼申し上げます。\n"
    "このたび、お届けしたご請求の内容を、下記のとおり訂正することになりました。"
    "ご迷惑をおかけしましたことを、深くお詫び申し上げます。\n"
    "今後は確認を徹底し、再発の防止に努めてまいります。ご不明な点は、下記までお問い合わせください。"
)
APOLOGY_WORDING = Setting("apology_wording", "")
MOST_LISTED = 2000


def apology_wording(book: Book) -> str:
    return book.settings.get(APOLOGY_WORDING) or USUAL_APOLOGY


def save_apology_wording(book: Book, body: str) -> None:
    """An empty one goes back to the usual wording."""
    refuse_any(text_problems(body=body))
    with book.transaction():
        book.settings.save(APOLOGY_WORDING, "" if body.strip() == USUAL_APOLOGY else body.strip())


def save_decisions(
    book: Book,
    months: Mapping[str, Sequence[CorrectedMonth]],
    reason: str,
    day: date,
    apart: Collection[str] = (),
) -> None:
    """For each customer, once the ledger is posted. Those in `apart` have no next invoice."""
    contracts, buildings, accounts = (
        book.contracts.by_key(),
        book.buildings.by_key(),
        accounts_of(book, months),
    )
    issuer, era = book.settings.get(ISSUER), book.settings.get(INVOICING).era

    def papers() -> Iterator[Apology]:
        for number, own in months.items():
            customer = contracts[number]
            if own:
                yield Apology(
                    issued_on=day,
                    issuer=issuer,
                    recipient=customer.recipient(buildings[customer.building]),
                    place=customer.place(buildings[customer.building]),
                    reason=reason,
                    months=tuple(sorted(own, key=lambda row: row.month)),
                    balance=accounts[number].balance,
                    invoiced_apart=number in apart,
                    era=era,
                )

    numbered = enumerate(papers(), book.decisions.next_id())
    book.decisions.add([Decision(id_, paper.recipient.number, day, paper) for id_, paper in numbered])


def latest_decisions(book: Book) -> list[Decision]:
    return book.decisions.latest(MOST_LISTED)


def decisions_to_print(book: Book, day: date) -> list[Decision]:
    if decisions := book.decisions.where(day=day):
        return decisions
    raise Refused(_("No correction is dated {day}. Check the date.", day=day))


def write_decisions(
    book: Book, decisions: Sequence[Decision], path: Path, progress: Progress = unwatched
) -> None:
    """Each customer's letter, followed by a 適格返還請求書 where one is due."""
    from kenshin.documents.apology import write_apologies

    write_apologies(
        path, decisions, apology_wording(book), book.settings.get(ENVELOPE), progress, pictures(book)
    )
