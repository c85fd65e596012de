"""The log of errors that nothing expected. It holds no personal data."""

import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from kenshin.base.i18n import _
from kenshin.base.version import __version__


def log_path() -> Path:
    from platformdirs import user_log_path

    return user_log_path("Kenshin", appauthor=False) / "errors.log"


def _describe(error: BaseException) -> str:
    """Types and frames only: a message may quote a resident, and a full path names the user."""
    lines = [type(error).__qualname__]
    for frame in traceback.extract_tb(error.__traceback__):
        lines.append(f"  {'/'.join(Path(frame.filename).parts[-2:])}:{frame.lineno} in {frame.name}")
    if error.__cause__:
        lines.append(f"caused by {_describe(error.__cause__)}")
    return "\n".join(lines)


def log_error(error: BaseException) -> str:
    """Returns what to tell the user."""
    path = log_path()
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8") as log:
            log.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} Kenshin {__version__}\n{_describe(error)}\n\n")
    message = _(
        "The last action was not completed ({kind}). What was saved before is safe. "
        "If it happens again, send this file to your support contact. It holds no personal data.",
        kind=type(error).__name__,
    )
    return f"{message}\n\n{path}"
