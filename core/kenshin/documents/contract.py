"""契約締結前書面 and 契約締結後書面: the conditions of a new, changed or renewed contract."""

from collections.abc import Mapping, Sequence
from datetime import date
from enum import StrEnum
from pathlib import Path

from msgspec import Struct

from kenshin.base.japanese import long_date
from kenshin.base.progress import Progress, unwatched, watched
from kenshin.documents.envelope import Envelope
from kenshin.documents.letter import enquiries, start_letter
from kenshin.documents.pdf import Pdf, writing
from kenshin.documents.tables import facts
from kenshin.receivables.parties import Issuer, Recipient
from kenshin.terms.commodities import Commodity


class Occasion(StrEnum):
    BEFORE = "契約締結前書面"
    AFTER = "契約締結後書面"


class PaperSection(Struct, frozen=True):
    title: str
    rows: tuple[tuple[str, str], ...]
    """Each a label and its text. A row without a text is left out."""


class ContractPaper(Struct, frozen=True, kw_only=True):
    occasion: Occasion
    issued_on: date
    issuer: Issuer
    recipient: Recipient
    sections: tuple[PaperSection, ...]
    commodity: Commodity = Commodity.ELECTRICITY
    era: bool = False


_OPENINGS = {
    Occasion.BEFORE: "{}需給契約のお申込みにあたり、料金その他の供給条件をご説明いたします。",
    Occasion.AFTER: "{}需給契約を次の内容で締結いたしましたので、お知らせいたします。",
}


def write_contract_papers(
    path: Path,
    papers: Sequence[ContractPaper],
    envelope: Envelope,
    progress: Progress = unwatched,
    pictures: Mapping[int, bytes] | None = None,
) -> None:
    title = "・".join(dict.fromkeys(paper.occasion for paper in papers))
    with writing(path, title, pictures=pictures) as pdf:
        for paper in watched(papers, progress):
            _draw(pdf, paper, envelope)


def _draw(pdf: Pdf, paper: ContractPaper, envelope: Envelope) -> None:
    references = (("交付日", long_date(paper.issued_on, paper.era)),)
    flow = start_letter(pdf, envelope, paper.issuer, paper.recipient, paper.occasion, references)
    flow.paragraph(_OPENINGS[paper.occasion].format(paper.commodity.words.name), 10)
    flow.paragraph("この書面の内容を十分にお読みのうえ、大切に保管してください。", 10, bold=True)
    for section in paper.sections:
        if any(text for _, text in section.rows):
            flow.y += 3
            flow.heading(section.title, keep=20)
            facts(flow, section.rows, label_width=44, size=9.5, padding=2)
    flow.finish(enquiries(paper.issuer))
