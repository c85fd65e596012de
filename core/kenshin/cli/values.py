"""Arguments as the commands take them, and results as they show them."""

from collections.abc import Callable, Iterable
from datetime import date
from pathlib import Path
from typing import Any

import click

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.formats.tables import cells


class Parsed(click.ParamType[Any]):
    """Spelled in any of the ways that a table's cell may be."""

    def __init__(self, name: str, parse: Callable[[str], object]) -> None:
        self.name, self._parse = name, parse

    def convert(self, value: object, param: click.Parameter | None, ctx: click.Context | None) -> object:
        try:
            return self._parse(value) if isinstance(value, str) else value
        except cells.BadValue as error:
            self.fail(str(error), param, ctx)


DATE = Parsed("date", cells.parse_date)
MONTH = Parsed("month", cells.parse_month)
YEN = Parsed("yen", cells.parse_yen)
PATH = click.Path(path_type=Path, readable=False)

book_argument = click.argument("path", metavar="BOOK", type=PATH)
date_option = click.option("--date", "day", type=DATE, default=date.today, help=_("Today unless given."))


def warn(warnings: Iterable[Problem]) -> None:
    for warning in warnings:
        click.echo(_("Warning: {warning}", warning=warning), err=True)


def show_row(*cells: object) -> None:
    click.echo("\t".join(map(str, cells)))
