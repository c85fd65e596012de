"""Kenshin: electricity billing for small retailers and bulk-supply buildings.

Only the names exported here are public. Scripts use the `kenshin` command.
"""

from kenshin.base.version import __version__

__all__ = ["__version__"]
