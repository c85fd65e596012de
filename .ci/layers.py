"""Check the layers in pyproject.toml. import-linter has no `python -m`."""

import sys

from importlinter.cli import lint_imports

sys.exit(lint_imports())
