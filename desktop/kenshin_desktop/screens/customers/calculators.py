"""A dialog for each calculator."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.money import ZERO
from kenshin.office.door.settlements import Misuse, Proposal
from kenshin.rating.penalties import Cost, Lengths, construction, passed_on
from kenshin_desktop.screens.customers.calculator_frame import CalculatorDialog
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import MenuItem


def calculator_items(parent: QWidget, session: Session, contract_number: str) -> list[MenuItem]:
    """Those that the contract's terms provide for."""
    calculator = session.office.settlements.calculator(contract_number, session.today())
    rules = calculator.version.penalties
    offered = (
        (True, _("Penalty for misuse"), _misuse),
        (rules.within_year_percent is not None, _("Ending or shrinking within a year"), _within_year),
        (rules.early_termination_times is not None, _("Penalty for early termination"), _early_termination),
        (calculator.gas_set() is not None, _("Loss of the gas set"), _gas_lost),
        (rules.construction is not None, _("Construction cost by length"), _construction),
        (True, _("Pass on a cost"), _passed_on),
    )

    def start(title: str, fill: Callable[[CalculatorDialog], None]) -> None:
        fill(CalculatorDialog(parent, session, contract_number, title))

    return [(f"{title}…", partial(start, title, fill)) for applies, title, fill in offered if applies]


def _misuse(dialog: CalculatorDialog) -> None:
    calculator, form = dialog.calculator, dialog.form
    usual = calculator.usual_misuse()
    ways = [(False, _("Price the billed months again")), (True, _("Enter the amount evaded"))]
    by_amount = form.add(fields.choice("way", _("How to find the amount evaded"), ways))
    first = form.add(fields.month("first", _("First month of misuse"), usual.first))
    last = form.add(fields.month("last", _("Last month of misuse"), usual.last))
    known = form.add(fields.check("span_known", _("The span of the misuse is known")))
    more = form.add(
        fields.decimal(
            "more_kwh", _("Unmetered use a month"), unit=calculator.contract.commodity.unit
        ).or_else(ZERO)
    )
    plans: list[tuple[str | None, str]] = [(plan.name, plan.name) for plan in calculator.version.plans]
    plan = form.add(fields.choice("plan", _("Proper plan"), [(None, _("As contracted")), *plans]))
    size = form.add(fields.size("size", _("Proper size")).optional())
    evaded = form.add(fields.yen("evaded", _("Amount evaded")))

    def show_way() -> None:
        for field in (first, last, known, more, plan, size, evaded):
            form.set_shown(field, (field is evaded) == by_amount.value())

    def prepare() -> Callable[[], Proposal]:
        if by_amount.value():
            return partial(calculator.misuse_of_amount, evaded.value())
        use = Misuse(
            first=first.value(),
            last=last.value(),
            span_known=known.value(),
            more_kwh=more.value(),
            plan=plan.value(),
            size=size.value(),
        )
        return partial(calculator.misuse, use)

    by_amount.changed.connect(show_way)
    show_way()
    dialog.calculate(prepare)


def _within_year(dialog: CalculatorDialog) -> None:
    usual_day, usual_size = dialog.calculator.usual_shrinking()
    day = dialog.form.add(fields.day("day", _("Day of the end or the reduction"), usual_day))
    remaining = dialog.form.add(fields.decimal("remaining", _("Size from that day"), usual_size, "kVA / kW"))
    remaining.hint(_("0 if the contract ends."))
    dialog.calculate(lambda: partial(dialog.calculator.within_year, day.value(), remaining.value()))


def _early_termination(dialog: CalculatorDialog) -> None:
    calculator, form = dialog.calculator, dialog.form
    end = calculator.contract.end or calculator.today
    day = form.add(fields.day("day", _("Day of termination"), end))
    last = form.add(fields.day("term_last_day", _("Last day of the term"), calculator.term_last_day(end)))
    basic = form.add(fields.decimal("basic", _("Basic charge a month"), calculator.monthly_basic(), "円"))
    day.changed.connect(lambda: last.set(calculator.term_last_day(day.peek() or end)))
    dialog.calculate(lambda: partial(calculator.early_termination, day.value(), last.value(), basic.value()))


def _gas_lost(dialog: CalculatorDialog) -> None:
    day = dialog.form.add(fields.day("day", _("Day the loss was confirmed"), dialog.calculator.today))
    never = dialog.form.add(fields.check("never", _("Gas was never supplied")))
    dialog.calculate(lambda: partial(dialog.calculator.gas_lost, day.value(), never.value()))


def _construction(dialog: CalculatorDialog) -> None:
    labels = {
        "overhead": _("New overhead line"),
        "overhead_restrung": _("Restrung overhead line"),
        "underground": _("New underground line"),
        "underground_restrung": _("Restrung underground line"),
    }
    metres = {
        key: dialog.form.add(fields.decimal(key, text, unit="m").or_else(ZERO))
        for key, text in labels.items()
    }

    def prepare() -> Callable[[], Proposal]:
        lengths = Lengths(**{key: field.value() for key, field in metres.items()})
        return lambda: Proposal(construction(dialog.calculator.version, lengths))

    dialog.calculate(prepare)


def _passed_on(dialog: CalculatorDialog) -> None:
    cost = dialog.form.add(fields.choice("cost", _("Kind of cost"), [(each, each.value) for each in Cost]))
    amount = dialog.form.add(fields.yen("amount", _("Actual cost")))
    dialog.calculate(lambda: partial(Proposal, passed_on(cost.value(), amount.value())))
