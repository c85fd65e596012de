"""Why a contract cannot be billed yet."""

from enum import StrEnum

from kenshin.base.problems import Problem, Refused


class Cause(StrEnum):
    """What the clerk has to see to, and so which cure is offered. It is the `field` of a blocking problem."""

    NO_READING = "no_reading"
    BAD_READING = "bad_reading"
    PRICES = "prices"
    PLAN_PRICES = "plan_prices"
    MASTER_BILL = "master_bill"
    CONTRACT = "contract"
    DUE_DATE = "due_date"
    CORRECTION = "correction"


def blocked(cause: Cause, message: str) -> Refused:
    return Refused(Problem(message, cause))
