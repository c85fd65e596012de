"""Kenshin: billing for small electricity retailers and bulk-supply buildings.

Only the names exported here, and the methods that docs/scripting.md lists, are public.
"""

from typing import TYPE_CHECKING

from kenshin.base.version import __version__

if TYPE_CHECKING:
    from kenshin.base.problems import Problem, Refused
    from kenshin.office.door import Office, open_office

__all__ = ["Office", "Problem", "Refused", "__version__", "open_office"]


def __getattr__(name: str) -> object:
    """Imported on first use, since the process that reads a workbook needs none of the office."""
    if name not in __all__:
        raise AttributeError(name)
    from kenshin.base import problems
    from kenshin.office import door

    return getattr(problems, name, None) or getattr(door, name)
