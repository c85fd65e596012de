"""Which notice an overdue account is ready for."""

from collections.abc import Sequence
from datetime import date, timedelta

from msgspec import Struct

from kenshin.base.periods import DAY
from kenshin.receivables.account import Debt
from kenshin.terms.rules import NoticeKind, Stage

NO_INVOICE = 0
"""Stands for the root of a debt that no invoice raised."""

_ENDS_SUPPLY = frozenset({NoticeKind.STOP, NoticeKind.TERMINATION})


class NoticeStep(Struct, frozen=True):
    """A notice that went out."""

    kind: NoticeKind
    deadline: date
    roots: tuple[int, ...]
    """The invoices that it covered."""


class Chase(Struct, frozen=True):
    reached: Stage | None
    """The furthest stage that the present arrears have had a notice of."""
    upcoming: Stage | None
    allowed_from: date | None
    """The first day on which the terms allow `upcoming`."""
    deadline: date | None = None
    """Of the latest notice of `reached`."""

    def has_run_out(self, day: date) -> bool:
        """The warning of a stop or of the contract's end has passed its deadline."""
        ends_supply = self.reached is not None and self.reached.kind in _ENDS_SUPPLY
        return ends_supply and self.deadline is not None and self.deadline < day

    def ready(self, day: date) -> Stage | None:
        return self.upcoming if self.allowed_from and self.allowed_from <= day else None


def root_of(debt: Debt) -> int:
    return debt.claim.root if debt.claim else NO_INVOICE


def chase(
    stages: Sequence[Stage], overdue: Sequence[Debt], history: Sequence[NoticeStep], supplied: bool
) -> Chase:
    """Once every invoice that the notices covered is paid, the stages begin again."""
    roots = {root_of(debt) for debt in overdue}
    steps = [step for step in history if roots.intersection(step.roots)]
    usable = [stage for stage in stages if supplied or stage.kind not in _ENDS_SUPPLY]
    sent = {step.kind for step in steps}
    count = max((position + 1 for position, stage in enumerate(usable) if stage.kind in sent), default=0)
    reached = usable[count - 1] if count else None
    deadline = max((step.deadline for step in steps if reached and step.kind is reached.kind), default=None)
    if count == len(usable):
        return Chase(reached, None, None, deadline)
    upcoming = usable[count]
    waited = min(debt.due for debt in overdue) + timedelta(days=upcoming.days_past_due)
    return Chase(reached, upcoming, max(waited, deadline or waited) + DAY, deadline)
