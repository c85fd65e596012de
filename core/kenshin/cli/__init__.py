"""The `kenshin` command. It calls the same tasks as the window."""

from kenshin.cli.program import main

__all__ = ["main"]
