"""The tab that lists the arrears by age."""

from functools import partial

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.office.door.arrears import AGES, Aged, totals_by_age
from kenshin.receivables.notice import TITLES
from kenshin.terms.rules import NoticeKind
from kenshin_desktop.dialogs.payments.by_hand import record_payment
from kenshin_desktop.dialogs.payments.ledger import show_ledger
from kenshin_desktop.screens.arrears.batch import make_notices
from kenshin_desktop.screens.arrears.forms import hold_notices
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.theme import GAP, WIDE, Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets.buttons import Button, MenuButton, MenuItem
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.layout import STRETCH, row
from kenshin_desktop.widgets.panels import Banner, EmptyState, StatTile
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import attempt


class OverdueView(View):
    watches = frozenset({"accounts", "notices", "holds", "contracts", "debit_requests", "terms_versions"})

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        ages = [_("{first}–{last} days", first=a + 1, last=b) for a, b in zip((0, *AGES), AGES, strict=False)]
        self._tiles = [StatTile(name) for name in (*ages, _("Over {days} days", days=AGES[-1]))]
        self._total = StatTile(_("All arrears"))
        self._actions = MenuButton(_("Selected customers"))
        self._advice = Banner("", Tone.INFO, Button(_("Open the customer's page"), self._open_customer))
        self._table = DataTable[Aged](
            _("Overdue customers"),
            [
                Column(_("Customer"), lambda a: a.arrears.customer.label),
                Column(_("Building and room"), lambda a: a.place),
                Column(_("Still unpaid"), lambda a: a.arrears.unpaid, "yen"),
                Column(_("Days late"), lambda a: a.arrears.days_late, "number"),
                Column(_("Notice sent"), _reached),
                Column(_("What comes next"), lambda a: _next(a)[0], "badge", lambda a: _next(a)[1]),
                Column(
                    _("Circumstances"), lambda a: a.arrears.hold.reason if a.arrears.hold else a.debit_remark
                ),
            ],
            key=lambda a: a.number,
            keywords=lambda a: a.arrears.customer.kana,
            empty=EmptyState(
                _("Nobody is overdue"), _("Customers are listed here once a due date has passed.")
            ),
            on_select=self._advise,
            on_open=lambda a: show_ledger(self, session, a.number),
            menu=self._items,
            multiple=True,
        )
        self.notify = Button("", lambda: make_notices(self, session, self._chosen()), "primary")
        self._table.selection_changed.connect(self._name_the_button)
        self._name_the_button()
        self._advise(None)
        self.body.setSpacing(GAP)
        self.add(
            row(self._total, *self._tiles, gap=WIDE),
            row(self._table.search_box(), STRETCH, self._actions),
            self._table,
            self._advice,
        )

    def select(self, customer: str) -> None:
        self._table.select(customer)

    def _chosen(self) -> list[str]:
        return [aged.number for aged in self._table.selected]

    def _name_the_button(self) -> None:
        count = len(self._chosen())
        self.notify.setText(
            _("Make notices for the {count} selected…", count=count) if count else _("Make notices…")
        )

    def refresh(self) -> None:
        self.load(
            partial(self.office.arrears.list_by_age, self.session.today(), self.session.building), self._show
        )

    def _show(self, rows: list[Aged]) -> None:
        self._table.set_rows(rows)
        totals = totals_by_age(rows)
        self._total.set(yen(sum(totals)), _("{count:,} customers", count=len(rows)))
        for age, (tile, total) in enumerate(zip(self._tiles, totals, strict=True)):
            tile.set(yen(total), _("{count:,} customers", count=sum(bool(aged.by_age[age]) for aged in rows)))

    def _advise(self, aged: Aged | None) -> None:
        self._actions.setEnabled(aged is not None)
        self._actions.set_items(self._items(aged) if aged else ())
        if aged is None or len(self._table.selected) > 1:
            self._advice.set("")
            return
        arrears = aged.arrears
        lines = [_("{name}: {count} unpaid.", name=arrears.customer.label, count=len(arrears.debts))]
        if interest := arrears.interest:
            lines[0] += _(
                " Paid today, they would bear {interest:,} yen of late interest.", interest=interest
            )
        if aged.run_out:
            lines.append(_("The notice has run out. Record the stop or the end on the customer's page."))
        lines += (
            _(
                "{contract} seems to have the same holder. Its terms allow a {notice} from {day}.",
                contract=other.contract.label,
                notice=TITLES[other.kind],
                day=other.allowed_from,
            )
            for other in self.office.arrears.other_contracts(arrears)
        )
        self._advice.set("\n".join(lines), Tone.DANGER if aged.run_out else Tone.INFO)

    def _items(self, aged: Aged) -> list[MenuItem]:
        session, hold = self.session, aged.arrears.hold
        numbers = self._chosen()
        notify = (_("Make a notice, or send the last again…"), partial(make_notices, self, session, numbers))
        if len(numbers) > 1:
            return [notify]
        holding = partial(hold_notices, self, session, aged.arrears.customer, hold)
        chasing: list[MenuItem] = [notify, (_("Hold notices…"), holding)]
        if hold:
            lift = partial(attempt, self, partial(self.office.arrears.lift_hold, hold))
            chasing = [(_("Change the hold…"), holding), (_("Lift the hold"), lift)]
        return [
            *chasing,
            None,
            (_("Record a payment…"), partial(record_payment, self, session, aged.number)),
            (_("Open the entries"), partial(show_ledger, self, session, aged.number)),
            (_("Open the customer's page"), self._open_customer),
        ]

    def _open_customer(self) -> None:
        if aged := self._table.current:
            self.session.go(Page.CUSTOMERS, Target(customer=aged.number))


def _reached(aged: Aged) -> str | None:
    chase = aged.arrears.chase
    if chase.reached is None:
        return None
    return _("{notice} (by {day})", notice=TITLES[chase.reached.kind], day=chase.deadline)


def _next(aged: Aged) -> tuple[str | None, Tone]:
    arrears, chase = aged.arrears, aged.arrears.chase
    if hold := arrears.hold:
        return _("On hold until {day}", day=hold.until) if hold.until else _("On hold"), Tone.INFO
    if stage := arrears.ready_for:
        return _("{notice} can go out", notice=TITLES[stage.kind]), Tone.WARNING
    if chase.upcoming:
        return _(
            "{notice} from {day}", notice=TITLES[chase.upcoming.kind], day=chase.allowed_from
        ), Tone.MUTED
    if aged.run_out and chase.reached:
        stops = chase.reached.kind is NoticeKind.STOP
        return _("Supply may be stopped") if stops else _("The contract may be ended"), Tone.DANGER
    return _("Supply is stopped") if aged.stopped else None, Tone.MUTED
