"""The transfers that are not posted yet, and whose they seem to be."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum, auto

from msgspec import Struct

from kenshin.base.codec import from_plain
from kenshin.formats.bank.transfers import Transfer
from kenshin.office.collection.pending import WAITING
from kenshin.receivables.entries import EntryKind
from kenshin.receivables.matching import Certainty, Debtor, Match, Remittance, fold_name, match_remittances
from kenshin.records.collection import BankTransfer, TransferState
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.store.table import Span

_SOURCE = "transfer "


class Caution(Enum):
    """Why a transfer goes to the clerk, however well it matches."""

    CANCELLATION = auto()
    TAKEN_BACK = auto()
    """A cancellation of it waits too."""
    MAYBE_REPEAT = auto()
    RETURNED = auto()
    BOOKED_BY_HAND = auto()


class Waiting(Struct, frozen=True):
    transfer: BankTransfer
    match: Match
    candidates: tuple[Contract, ...]
    caution: Caution | None

    @property
    def certain(self) -> bool:
        return self.match.verdict is Certainty.CERTAIN and not self.caution

    @property
    def likely(self) -> Contract | None:
        """The one customer whom the name or the number points to. An amount alone proposes nobody."""
        named = self.match.verdict in (Certainty.CERTAIN, Certainty.AMOUNT_DIFFERS, Certainty.NUMBER_ONLY)
        return self.candidates[0] if named else None


def source_of(transfer: BankTransfer) -> str:
    """Marks the ledger entries that a transfer has made."""
    return f"{_SOURCE}{transfer.id}"


def transfer_behind(book: Book, source: str) -> BankTransfer | None:
    return book.transfers.get(int(source.removeprefix(_SOURCE))) if source.startswith(_SOURCE) else None


def waiting_transfers(book: Book) -> list[Waiting]:
    """Oldest first."""
    transfers = sorted(book.transfers.where(state=WAITING), key=lambda transfer: transfer.day)
    if not transfers:
        return []
    remittances = (Remittance(t.payer, t.amount, from_plain(t.line, Transfer).payer_code) for t in transfers)
    matches = match_remittances(remittances, _debtors(book))
    taken_back = {original.id for t in transfers if t.cancellation and (original := cancelled_by(book, t))}
    by_hand, contracts = _booked_by_hand(book, transfers), book.contracts.by_key()

    def caution(transfer: BankTransfer, match: Match) -> Caution | None:
        payments = ((c.number, transfer.day.isoformat(), -transfer.amount) for c in match.candidates)
        cautions = {
            Caution.CANCELLATION: transfer.cancellation,
            Caution.TAKEN_BACK: transfer.id in taken_back,
            Caution.MAYBE_REPEAT: transfer.doubtful,
            Caution.RETURNED: transfer.state is TransferState.RETURNED,
            Caution.BOOKED_BY_HAND: not by_hand.isdisjoint(payments),
        }
        return next((each for each, applies in cautions.items() if applies), None)

    return [
        Waiting(
            transfer, match, tuple(contracts[c.number] for c in match.candidates), caution(transfer, match)
        )
        for transfer, match in zip(transfers, matches, strict=True)
    ]


def cancelled_by(book: Book, cancellation: BankTransfer) -> BankTransfer | None:
    """The latest transfer that a cancellation can be about."""
    states = (*WAITING, TransferState.POSTED, TransferState.NOT_OURS)
    equals = book.transfers.where(
        day=Span(last=cancellation.day), amount=cancellation.amount, cancellation=False, state=states
    )
    payer = fold_name(cancellation.payer).letters
    same = [transfer for transfer in equals if fold_name(transfer.payer).letters == payer]
    return max(same, key=lambda transfer: (transfer.day, transfer.id), default=None)


def own_names(contract: Contract) -> list[str]:
    return [contract.kana, contract.name, *([contract.account.holder] if contract.account else [])]


def _debtors(book: Book) -> Iterator[Debtor]:
    contracts, accounts = book.contracts.by_key(), book.accounts.by_key()
    names: dict[str, list[str]] = defaultdict(list)
    for contract in contracts.values():
        names[contract.billed_to] += own_names(contract)
    for other in book.payer_names.where():
        names[contracts[other.customer].billed_to].append(other.name)
    for number, known in names.items():
        owed = tuple(debt.unpaid for debt in accounts[number].debts) if number in accounts else ()
        yield Debtor(number, tuple(dict.fromkeys(known)), owed)


def _booked_by_hand(book: Book, transfers: Sequence[BankTransfer]) -> set[tuple[str, str, int]]:
    rows = book.entries.values(
        "customer", "day", "amount", "source", kind=EntryKind.PAYMENT, day={t.day for t in transfers}
    )
    return {
        (customer, day, amount) for customer, day, amount, source in rows if not source.startswith(_SOURCE)
    }
