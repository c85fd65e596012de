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


class Step(Struct, frozen=True):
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

    def ready(self, day: date) -> Stage | None:
        return self.upcoming if self.allowed_from and self.allowed_from <= day else None


def root_of(debt: Debt) -> int:
    return debt.claim.root if debt.claim else NO_INVOICE


def chase(stages: Sequence[Stage], overdue: Sequence[Debt], history: Sequence[Step], supplied: bool) -> Chase:
    """Once every invoice that the notices covered is paid, the stages begin again."""
    roots = {root_of(debt) for debt in overdue}
    steps = [step for step in history if roots.intersection(step.roots)]
    usable = [stage for stage in stages if supplied or stage.kind not in _ENDS_SUPPLY]
    sent = {step.kind for step in steps}
    count = max((position + 1 for position, stage in enumerate(usable) if stage.kind in sent), default=0)
    reached = usable[count - 1] if count else None
    if count == len(usable):
        return Chase(reached, None, None)
    upcoming = usable[count]
    waits = [min(debt.due for debt in overdue) + timedelta(days=upcoming.days_past_due)]
    if reached:
        waits.append(max(step.deadline for step in steps if step.kind is reached.kind))
    return Chase(reached, upcoming, max(waits) + DAY)
