"""The commands that put issued invoices right, and that give up or return money."""

from datetime import date
from pathlib import Path

import click

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.base.money import Yen
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, refuse_any
from kenshin.cli.backups import working_on
from kenshin.cli.values import MONTH, YEN, book_argument, date_option, show_row, warn
from kenshin.office.door import Office
from kenshin.receivables.differences import Remedies, Remedy
from kenshin.receivables.entries import Channel, EntryKind
from kenshin.receivables.invoice import invoice_label

_REMEDY = click.Choice([remedy.value for remedy in Remedy])

_reason_option = click.option("--reason", required=True, help=_("Why. It stays on record."))
_contract_option = click.option("--contract", "number", metavar="NO", required=True, help=_("The customer."))
_amount_option = click.option("--amount", type=YEN, help=_("In yen. All of it unless given."))


@click.command("corrections", help=_("List the issued months whose right amount has changed."))
@book_argument
def list_corrections(path: Path) -> None:
    with working_on(path, write=False) as office:
        found = office.corrections.find_corrections()
    for correction in found:
        who = (correction.customer.number, correction.customer.name)
        for touched in correction.touched:
            invoice, amounts = touched.invoice, (yen(touched.invoice.total), yen(touched.new_total))
            show_row(
                *who, invoice.month, invoice_label(invoice.number), *amounts, f"{touched.difference:+,}円"
            )
        for leftover in correction.leftovers:
            show_row(*who, "", "", "", "", f"{leftover.difference:+,}円", leftover.cause)
    click.echo(_("{count} customers have a correction waiting.", count=len(found)))
    warn(problem for correction in found for problem in correction.problems)


@click.command(help=_("Apply a remedy to the corrections that wait."))
@book_argument
@click.argument("remedy", type=_REMEDY)
@_reason_option
@click.option("--contract", "numbers", metavar="NO", multiple=True, help=_("Only this customer's."))
@click.option(
    "--undercharged", type=_REMEDY, help=_("Another remedy for the months that were billed too low.")
)
@date_option
def correct(
    path: Path, remedy: str, reason: str, numbers: tuple[str, ...], undercharged: str | None, day: date
) -> None:
    remedies = Remedies(Remedy(remedy), Remedy(undercharged or remedy))
    with working_on(path) as office:
        chosen = [office.contracts.customer_number(typed) for typed in numbers]
        found = office.corrections.forget_harmless_changes(customers=chosen or None)
        leaves_all = remedies == Remedies.always(Remedy.LEAVE)
        ready = [each.customer.number for each in found if leaves_all or not each.problems]
        before = office.corrections.decision_count()
        issued = office.corrections.correct(ready, remedies, reason, day) if ready else []
        _tell_of_return_invoices(office, before)
    for invoice in issued:
        show_row(
            invoice.customer, invoice.name, invoice.month, invoice_label(invoice.number), yen(invoice.total)
        )
    click.echo(
        _(
            "Decided for {customers} customers, and issued {count} invoices.",
            customers=len(ready),
            count=len(issued),
        )
    )
    refuse_any(problem for each in found if not leaves_all for problem in each.problems)


def _tell_of_return_invoices(office: Office, before: int) -> None:
    for decision in office.corrections.decisions_after(before):
        if decision.paper.needs_return_invoice:
            message = _(
                "This reduction comes with a return invoice. "
                "Print it with: kenshin print BOOK corrections {day}",
                day=decision.day.isoformat(),
            )
            warn([Problem(message, place=f"{decision.customer} {decision.paper.recipient.name}")])


@click.command(help=_("Cancel an invoice, so that its month can be billed again."))
@book_argument
@click.argument("month", metavar="YYYY-MM", type=MONTH)
@_contract_option
@_reason_option
@date_option
def cancel(path: Path, month: Month, number: str, reason: str, day: date) -> None:
    with working_on(path) as office:
        invoice = office.corrections.cancel_month(
            office.contracts.customer_number(number), month, reason, day
        )
    click.echo(
        _(
            "Cancelled invoice No. {number}, of {total:,} yen.",
            number=invoice_label(invoice.number),
            total=invoice.total,
        )
    )


@click.command("write-off", help=_("Give up what a customer owes."))
@book_argument
@_contract_option
@_reason_option
@_amount_option
@date_option
def write_off(path: Path, number: str, reason: str, amount: Yen | None, day: date) -> None:
    with working_on(path) as office:
        entry = office.ledger.forgive(_holder(office, number), day, amount, EntryKind.WRITE_OFF, reason)
    click.echo(_("Wrote off {amount:,} yen.", amount=-entry.amount))


@click.command(help=_("Record that a prepayment was returned."))
@book_argument
@_contract_option
@_amount_option
@date_option
def refund(path: Path, number: str, amount: Yen | None, day: date) -> None:
    with working_on(path) as office:
        entry = office.ledger.refund(_holder(office, number), day, amount, Channel.TRANSFER)
    click.echo(_("Recorded a refund of {amount:,} yen.", amount=entry.amount))


def _holder(office: Office, typed: str) -> str:
    return office.ledger.account_holder(office.contracts.customer_number(typed))


COMMANDS = (list_corrections, correct, cancel, write_off, refund)
