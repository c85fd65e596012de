"""Start-up and exit: the language, the encoding, and refusals as messages."""

import gc
import io
import os
import sys

import click

from kenshin.base.error_log import log_error
from kenshin.base.i18n import LANGUAGES, _, set_language
from kenshin.base.problems import Refused

REFUSED = 1
_OBJECTS_BETWEEN_COLLECTIONS = 100_000
"""A billing run makes a million records, and none of them is garbage until it ends."""


def main() -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    if (language := os.environ.get("KENSHIN_LANGUAGE")) in LANGUAGES:
        set_language(str(language))
    # Its help texts are translated as it is imported.
    from kenshin.cli.commands import kenshin

    try:
        sys.exit(kenshin(prog_name="kenshin", standalone_mode=False) or 0)
    except click.ClickException as mistake:
        click.echo(_("The command is not used this way. See kenshin --help."), err=True)
        mistake.show()
        sys.exit(mistake.exit_code)
    except click.Abort:
        sys.exit(REFUSED)
    except Refused as refusal:
        click.echo(refusal, err=True)
        sys.exit(REFUSED)
    except Exception as error:
        click.echo(log_error(error), err=True)
        sys.exit(REFUSED)
