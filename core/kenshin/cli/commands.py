"""The commands. Each imports its tasks when it runs, so that the others start quickly."""

import sys
from datetime import date
from pathlib import Path

import click

from kenshin.base.i18n import _
from kenshin.base.japanese import number, price, yen
from kenshin.base.periods import Month
from kenshin.base.problems import refuse_any
from kenshin.base.version import __version__
from kenshin.cli import corrections
from kenshin.cli.backups import backup, restore, working_on
from kenshin.cli.values import DATE, MONTH, PATH, book_argument, date_option, show_row, warn
from kenshin.cli.window import has_screen, missing_libraries, open_window
from kenshin.office.door import create_office, open_office
from kenshin.office.door.books import not_a_book, place_warnings
from kenshin.office.door.settings import issuer_warnings, tidy_registration
from kenshin.receivables.parties import Issuer
from kenshin.terms.commodities import Commodity

_KINDS = (
    "buildings",
    "contracts",
    "readings",
    "intervals",
    "changes",
    "prices",
    "payments",
    "statement",
    "opening",
    "usage",
    "common",
    "master",
    "extras",
)
_EXPORTS = (
    *("invoices", "lines", "payments", "balances", "overdue", "ledger", "waiting", "notices"),
    *("buildings", "contracts", "changes", "readings", "intervals", "usage", "prices", "extras"),
    *("common", "master"),
)

_pdf_option = click.option("-o", "--output", type=PATH, required=True, help=_("The PDF to write."))


@click.group(invoke_without_command=True, help=_("Electricity billing. With no command, opens the window."))
@click.version_option(__version__, message="Kenshin %(version)s")
@click.pass_context
def kenshin(context: click.Context) -> None:
    if context.invoked_subcommand is None:
        context.exit(open_window(None))


@kenshin.command(help=_("Make a sample office in DIR, bill it, write its PDFs, and open it."))
@click.argument("folder", metavar="[DIR]", type=PATH, default=Path("kenshin-demo"))
@click.option("--no-window", is_flag=True, help=_("Do not open the window."))
def demo(folder: Path, no_window: bool) -> None:
    from kenshin.office.door.sample import make_demo

    book, *papers = make_demo(folder, date.today())
    for path in (book, *papers):
        click.echo(path)
    if no_window:
        return
    if message := missing_libraries():
        click.echo(message, err=True)
    elif has_screen():
        sys.exit(open_window(book))


@kenshin.command(help=_("Make an empty book."))
@book_argument
@click.option("--name", required=True, help=_("The name that invoices are issued in."))
@click.option("--registration", default="", help=_("The registration number: T and 13 digits."))
@click.option("--no-relief", is_flag=True, help=_("The office takes no part in the government's relief."))
def init(path: Path, name: str, registration: str, no_relief: bool) -> None:
    issuer = Issuer(name.strip(), tidy_registration(registration))
    create_office(path, issuer, takes_relief=not no_relief).close()
    warn([*issuer_warnings(issuer), *place_warnings(path)])


@kenshin.command("import", help=_("Import a table: all of the file, or none of it."))
@book_argument
@click.argument("kind", type=click.Choice([*_KINDS, "terms"]))
@click.argument("file", type=PATH)
@click.option(
    "--labels",
    type=click.Choice(["start", "end"]),
    help=_("Whether a half hour is named by its start or its end."),
)
@click.option(
    "--values",
    type=click.Choice(["kwh", "kw", "wh", "running"]),
    help=_("What the figures of a half-hourly sheet are."),
)
@click.option("--accept-doubts", is_flag=True, help=_("Go on where the window would ask, and warn instead."))
@click.option(
    "--replace", is_flag=True, help=_("The file takes the place of the earlier one that it corrects.")
)
@date_option
def import_(
    path: Path,
    kind: str,
    file: Path,
    labels: str | None,
    values: str | None,
    accept_doubts: bool,
    replace: bool,
    day: date,
) -> None:
    from kenshin.formats.intervals import Labels, Measure

    if kind == "terms":
        _import_terms(path, file)
        return
    with working_on(path) as office:
        times, measure = Labels(labels) if labels else None, Measure(values) if values else None
        report = office.imports.run(
            kind, file, times, accept_doubts, replace=replace, today=day, measure=measure
        )
    warn(report.warnings)
    for omission in report.left_out:
        click.echo(_("Left out: {omission}", omission=omission), err=True)
    if report.read:
        click.echo(_("Read: {columns}", columns="、".join(report.read)))
    if report.checked:
        click.echo(_("Checked against the book: {columns}", columns="、".join(report.checked)))
    click.echo(
        _(
            "Read {rows} rows, of which {changed} were new or changed.",
            rows=report.rows,
            changed=report.changed,
        )
    )


def _import_terms(path: Path, file: Path) -> None:
    with working_on(path) as office:
        incoming = office.terms.take_in(file)
    warn(incoming.warnings)
    counts = {"versions": len(incoming.versions), "changed": incoming.changed}
    click.echo(_("Read {versions} versions of the terms, of which {changed} were new or changed.", **counts))


@kenshin.command(help=_("Take part in the government's relief, or stop taking part."))
@book_argument
@click.argument("state", type=click.Choice(["on", "off"]))
@click.option(
    "--from", "first", metavar="YYYY-MM", type=MONTH, help=_("The first billing month. All unless given.")
)
@click.option(
    "--later-on-first/--same-on-first",
    default=None,
    help=_("Whether meters that are read on the 1st get each month's relief one month later."),
)
def relief(path: Path, state: str, first: Month | None, later_on_first: bool | None) -> None:
    with working_on(path) as office:
        office.terms.switch_relief(state == "on", first, later_on_first)
        waiting = len(office.corrections.find_corrections())
    click.echo(_("{count} customers have a correction waiting.", count=waiting))


@kenshin.command(help=_("Show a month's draft bills, or issue them."))
@book_argument
@click.argument("month", metavar="YYYY-MM", type=MONTH)
@click.option(
    "--contract", "numbers", metavar="NO", multiple=True, help=_("Only this customer, with every line.")
)
@click.option("--issue", is_flag=True, help=_("Issue those that are not issued yet."))
@date_option
def bill(path: Path, month: Month, numbers: tuple[str, ...], issue: bool, day: date) -> None:
    with working_on(path, write=issue) as office:
        drafts = (office.billing.issue if issue else office.billing.drafts)(month, day, numbers)
    ready = [draft.invoice for draft in drafts if draft.ready and draft.invoice]
    for invoice in ready:
        who = invoice.recipient
        kinds = dict.fromkeys(each.commodity for each in invoice.bills) or [Commodity.ELECTRICITY]
        usage = " ".join(f"{number(invoice.usage_of(kind))}{kind.unit}" for kind in kinds)
        show_row(who.number, who.name, usage, yen(invoice.total), invoice.due)
        for line in invoice.all_lines() if numbers else ():
            show_row("", line.label, price(line.amount), line.working)
    totals = {"count": len(ready), "total": sum(invoice.total for invoice in ready)}
    if issue:
        click.echo(_("Issued {count} invoices, for {total:,} yen.", **totals))
    else:
        click.echo(_("{count} drafts are ready, for {total:,} yen.", **totals))
    warn(warning for draft in drafts for warning in draft.warnings)
    refuse_any(problem for draft in drafts for problem in draft.problems)


@kenshin.command(help=_("List what is overdue, or record a notice for each customer."))
@book_argument
@click.option("--issue", is_flag=True, help=_("Record the notices."))
@date_option
def notices(path: Path, issue: bool, day: date) -> None:

    with working_on(path, write=issue) as office:
        for arrears in office.arrears.list_arrears(day):
            who, late = arrears.customer, _("{days} days late", days=arrears.days_late)
            show_row(
                who.number, who.name, yen(arrears.unpaid), late, arrears.hold.reason if arrears.hold else ""
            )
        if issue:
            click.echo(_("Issued {count} notices.", count=len(office.arrears.issue_notices(day))))


@kenshin.group("print", help=_("Write issued papers as one PDF."))
@book_argument
@click.pass_context
def print_(context: click.Context, path: Path) -> None:
    context.obj = path


@print_.command("invoices", help=_("The invoices of a billing month."))
@click.argument("month", metavar="YYYY-MM", type=MONTH)
@_pdf_option
@click.pass_obj
def print_invoices(path: Path, month: Month, output: Path) -> None:

    with open_office(path, write=False) as office:
        office.billing.write_pdf(month, output)
    click.echo(output)


@print_.command("notices", help=_("The notices that were issued on a day."))
@click.argument("day", metavar="DATE", type=DATE)
@_pdf_option
@click.pass_obj
def print_notices(path: Path, day: date, output: Path) -> None:

    with open_office(path, write=False) as office:
        office.arrears.write_notices(office.arrears.notices_to_print(day), not_a_book(output))
    click.echo(output)


@print_.command("corrections", help=_("The letters of apology and return invoices of a day's corrections."))
@click.argument("day", metavar="DATE", type=DATE)
@_pdf_option
@click.pass_obj
def print_corrections(path: Path, day: date, output: Path) -> None:
    with open_office(path, write=False) as office:
        office.corrections.write_decisions(office.corrections.decisions_to_print(day), not_a_book(output))
    click.echo(output)


@kenshin.command(help=_("Write a table as CSV, or as Excel for a name that ends in .xlsx."))
@book_argument
@click.argument("kind", type=click.Choice(_EXPORTS))
@date_option
@click.option("-o", "--output", type=PATH, help=_("The file to write; otherwise standard output."))
def export(path: Path, kind: str, day: date, output: Path | None) -> None:
    with open_office(path, write=False) as office:
        if output:
            office.exports.write(kind, output, day)
        else:
            click.echo(office.exports.csv(kind, day), nl=False)


@kenshin.command(help=_("Check the file, and that the ledger adds up."))
@book_argument
def check(path: Path) -> None:

    with open_office(path, write=False) as office:
        warn(office.backups.examine())
    click.echo(_("The book is sound."))


for command in (backup, restore, *corrections.COMMANDS):
    kenshin.add_command(command)
