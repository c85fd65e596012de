"""Letters of one kind to several customers, each addressed for the window envelope and starting a sheet."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import TypeVar

from msgspec import Struct

from kenshin.base.japanese import long_date
from kenshin.base.progress import Progress, unwatched, watched
from kenshin.documents.envelope import Envelope
from kenshin.documents.flow import Flow
from kenshin.documents.letter import enquiries, start_letter
from kenshin.documents.pdf import writing
from kenshin.receivables.parties import Issuer, Recipient

T = TypeVar("T")


class Letterhead(Struct, frozen=True):
    issuer: Issuer
    issued_on: date
    era: bool
    envelope: Envelope
    pictures: Mapping[int, bytes]


def write_letters(
    path: Path,
    title: str,
    head: Letterhead,
    letters: Sequence[tuple[Recipient, T]],
    draw: Callable[[Flow, Letterhead, T], None],
    progress: Progress = unwatched,
) -> None:
    """`draw` fills in what follows the address."""
    references = (("発行日", long_date(head.issued_on, head.era)),)
    with writing(path, title, pictures=head.pictures) as pdf:
        for recipient, content in watched(letters, progress):
            flow = start_letter(pdf, head.envelope, head.issuer, recipient, title, references)
            draw(flow, head, content)
            flow.finish(enquiries(head.issuer))
