"""Which notice each overdue customer is ready for, and issuing it."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date, timedelta
from pathlib import Path

from msgspec import Struct, field

from kenshin.base.i18n import _
from kenshin.base.money import Yen, total_yen
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.base.progress import Progress, unwatched
from kenshin.office.backups import Reason, backed_up
from kenshin.office.checks import reason_problems, text_problems
from kenshin.office.contracts.commodities import charges_of
from kenshin.office.extras import add_extras
from kenshin.office.ledger.posting import account_on
from kenshin.office.ledger.rebilling import fees_for_notice
from kenshin.office.settings import ENVELOPE, INVOICING, ISSUER, pictures
from kenshin.office.terms.library import all_terms
from kenshin.receivables.account import Account, Debt
from kenshin.receivables.arrears import Chase, NoticeStep, chase, root_of
from kenshin.receivables.notice import Notice, Overdue
from kenshin.records.arrears import Hold, SentNotice
from kenshin.records.billing import Extra
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.store.queries import notice_steps
from kenshin.store.settings import Setting
from kenshin.terms.commodities import Commodity
from kenshin.terms.model import Version
from kenshin.terms.rules import NoticeKind, Stage

_OTHER_RETAILER = "解約後は、ほかの小売電気事業者などとご契約されない限り、電気の供給が止まることがあります。"
USUAL_WORDING = {
    NoticeKind.REMINDER: (
        "平素より格別のご愛顧を賜り、厚く御礼申し上げます。\n"
        "さて、下記の電気料金につきまして、お支払期日を過ぎてもご入金の確認ができておりません。"
        "お手数ですが、下記の期限までにお支払いくださいますようお願い申し上げます。"
    ),
    NoticeKind.DEMAND: (
        "下記の電気料金につきましては、先に督促状をお送りいたしましたが、"
        "いまだご入金の確認ができておりません。\n"
        "下記の期限までに必ずお支払いください。ご事情がある場合は、至急ご連絡ください。"
    ),
    NoticeKind.STOP: (
        "下記の電気料金につきまして、再三のご案内にもかかわらず、ご入金の確認ができておりません。\n"
        "下記の期限までにお支払いがない場合は、誠に不本意ながら、約款にもとづき、"
        "期限の翌日以降に電気の供給を停止いたします。"
        "医療機器のご使用など、特別なご事情がある場合は、至急ご連絡ください。"
    ),
    NoticeKind.TERMINATION: (
        "下記の電気料金につきまして、再三のご案内にもかかわらず、ご入金の確認ができておりません。\n"
        "下記の期限までにお支払いがない場合は、誠に不本意ながら、約款にもとづき、"
        "期限の翌日をもって電気需給契約を解約いたします。" + _OTHER_RETAILER
    ),
}


class Wording(Struct, frozen=True):
    """The letters' bodies that the office has reworded."""

    own: dict[NoticeKind, str] = field(default_factory=dict)

    def of(self, kind: NoticeKind) -> str:
        return self.own.get(kind) or USUAL_WORDING[kind]

    def to(self, kind: NoticeKind, charges: str, commodity: Commodity) -> str:
        """For one customer. The usual wording names what they are billed for, and the office's own stays."""
        if own := self.own.get(kind):
            return own
        parts = USUAL_WORDING[kind].split(Commodity.ELECTRICITY.charge_name)
        if commodity is not Commodity.ELECTRICITY:
            parts = [
                part.removesuffix(_OTHER_RETAILER).replace("電気", commodity.words.name) for part in parts
            ]
        return charges.join(parts)


WORDING = Setting("notice_wording", Wording())


class Arrears(Struct, frozen=True):
    """One customer's debts that are past due on `day`."""

    customer: Contract
    day: date
    debts: Sequence[Debt]
    version: Version
    chase: Chase
    hold: Hold | None
    last_notice: date | None
    account: Account

    @property
    def unpaid(self) -> Yen:
        return total_yen(debt.unpaid for debt in self.debts)

    @property
    def interest(self) -> Yen:
        """What it would bear if it were all paid today."""
        return total_yen(self.account.interest_to_come(debt, self.day) for debt in self.debts)

    @property
    def days_late(self) -> int:
        return (self.day - min(debt.due for debt in self.debts)).days

    @property
    def ready_for(self) -> Stage | None:
        """The next stage, if the terms allow it today and nothing holds it."""
        return None if self.hold else self.chase.ready(self.day)

    @property
    def stage_to_send(self) -> Stage | None:
        """The next stage where the terms allow it, or else the last one again; at most one a day."""
        return None if self.hold or self.last_notice == self.day else self.ready_for or self.chase.reached


def list_arrears(book: Book, day: date, customers: Collection[str] | None = None) -> list[Arrears]:
    accounts = [a for n, a in book.accounts.by_key().items() if customers is None or n in customers]
    overdue = {a.customer: debts for a in accounts if (debts := account_on(book, a, day).overdue(day))}
    history: dict[str, list[tuple[date, NoticeStep]]] = defaultdict(list)
    for number, issued_on, step in notice_steps(book, overdue, day):
        history[number].append((issued_on, step))
    contracts, buildings, holds = book.contracts.by_key(), book.buildings.by_key(), book.holds.by_key()
    versions = {id_: terms.on(day) for id_, terms in all_terms(book).items()}
    found = []
    for number, debts in overdue.items():
        customer, hold, sent = contracts[number], holds.get(number), history[number]
        version = versions[customer.terms_on(buildings[customer.building], day)]
        progress = chase(version.stages, debts, [step for _day, step in sent], day < customer.life.end)
        held = hold if hold and hold.holds_on(day) else None
        found.append(
            Arrears(
                customer,
                day,
                debts,
                version,
                progress,
                held,
                max((d for d, _s in sent), default=None),
                book.accounts.by_key()[number],
            )
        )
    return found


def ready_customers(book: Book, day: date, building: str | None = None) -> set[str]:
    """Those whose next stage the terms allow."""
    ready = (arrears.customer for arrears in list_arrears(book, day) if arrears.ready_for)
    return {customer.number for customer in ready if building in (None, customer.building)}


def _notice_for(book: Book, arrears: Arrears, stage: Stage, fees: Sequence[Extra]) -> Notice:
    customer, day = arrears.customer, arrears.day
    building = book.buildings.by_key()[customer.building]
    chased = {debt.invoice for debt in arrears.debts if debt.invoice}
    return Notice(
        kind=stage.kind,
        issued_on=day,
        deadline=arrears.version.due.calendar.business_day(day + timedelta(days=stage.notice_days)),
        issuer=book.settings.get(ISSUER),
        recipient=customer.recipient(building),
        place=customer.place(building),
        debts=tuple(
            Overdue(d.invoice, d.month, d.due, d.billed, d.unpaid, arrears.account.interest_to_come(d, day))
            for d in arrears.debts
        ),
        wording=book.settings.get(WORDING).to(stage.kind, charges_of(book, customer), customer.commodity),
        era=book.settings.get(INVOICING).era,
        fee=total_yen(fee.amount for fee in fees),
        not_due=total_yen(
            d.unpaid for d in arrears.account.debts if d.invoice in chased and d not in arrears.debts
        ),
    )


def issue_notices(book: Book, day: date, customers: Collection[str] | None = None) -> list[SentNotice]:
    """A notice for each customer who is overdue and not on hold, at most one a day.

    It is of the next stage where the terms allow that, and otherwise repeats the last.
    """
    with backed_up(book, Reason.ISSUE):
        chosen = [(a, stage) for a in list_arrears(book, day, customers) if (stage := a.stage_to_send)]
        covered = _covered(book, [arrears.customer.number for arrears, _stage in chosen])
        sent, fees = [], []
        for id_, (arrears, stage) in enumerate(chosen, book.notices.next_id()):
            own = _rebilling_fees(book, arrears, covered)
            paper = _notice_for(book, arrears, stage, own)
            fees += own
            step = NoticeStep(stage.kind, paper.deadline, tuple(map(root_of, arrears.debts)))
            sent.append(SentNotice(id_, arrears.customer.number, day, step, paper))
        book.notices.add(sent)
        for notice in sent:
            book.connection.log_event("notices", notice.customer, kind=notice.step.kind, day=day)
        add_extras(book, fees)
    return sent


def draft_notices(book: Book, day: date, customers: Collection[str]) -> list[Notice]:
    """What `issue_notices` would issue."""
    covered = _covered(book, customers)
    return [
        _notice_for(book, a, stage, _rebilling_fees(book, a, covered))
        for a in list_arrears(book, day, customers)
        if (stage := a.stage_to_send)
    ]


def _covered(book: Book, customers: Collection[str]) -> set[int]:
    return {root for _customer, _day, step in notice_steps(book, customers, date.max) for root in step.roots}


def _rebilling_fees(book: Book, arrears: Arrears, covered: Collection[int]) -> list[Extra]:
    """再請求 is charged once for each invoice, by the first notice that covers it."""
    roots = {root for root in map(root_of, arrears.debts) if root not in covered}
    return (
        fees_for_notice(book, arrears.customer, arrears.day, roots) if arrears.version.fees.rebilling else []
    )


def notices_to_print(book: Book, day: date) -> list[Notice]:
    if sent := book.notices.where(issued_on=day):
        return [notice.paper for notice in sent]
    raise Refused(_("No notice was issued on {day}. Check the date, or issue them first.", day=day))


def notices_of(book: Book, day: date, customers: Collection[str]) -> list[Notice]:
    return [notice.paper for notice in book.notices.where(issued_on=day, customer=customers)]


def notice_history(book: Book, building: str | None = None, limit: int = 2000) -> list[SentNotice]:
    """The latest ones, last first."""
    if building is None:
        return book.notices.latest(limit)
    return book.notices.latest(
        limit, customer=[n for (n,) in book.contracts.values("number", building=building)]
    )


def save_wording(book: Book, bodies: Mapping[NoticeKind, str]) -> None:
    """An empty body goes back to the usual one. Notices already issued keep theirs."""
    refuse_any(text_problems(**{kind.value: body for kind, body in bodies.items()}))
    own = {kind: body for kind, body in bodies.items() if body.strip() not in ("", USUAL_WORDING[kind])}
    with book.transaction():
        book.settings.save(WORDING, Wording(own))


def write_notices(book: Book, notices: Sequence[Notice], path: Path, progress: Progress = unwatched) -> None:
    from kenshin.documents import notice

    notice.write_notices(path, notices, book.settings.get(ENVELOPE), progress, pictures(book))


def hold_problems(hold: Hold, today: date) -> Iterator[Problem]:
    if not hold.holds_on(today):
        yield Problem(_("This day has passed. Enter today or a later day."), "until")


def save_hold(book: Book, hold: Hold) -> None:
    refuse_any(reason_problems(hold.reason))
    with book.transaction():
        book.holds.save(hold)


def lift_hold(book: Book, hold: Hold) -> None:
    with book.transaction():
        book.holds.remove(hold)
