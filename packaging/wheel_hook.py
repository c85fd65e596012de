"""Compile the catalogues as the wheel is built, so that an installed program never has to."""

from pathlib import Path

from babel.messages.frontend import CommandLineInterface
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompileCatalogues(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, object]) -> None:
        folder = str(Path(self.root) / "i18n")
        CommandLineInterface().run(
            ["pybabel", "--quiet", "compile", "--domain=kenshin", "--directory", folder]
        )
