"""Where the shipped files are."""

from pathlib import Path

_PACKAGES = Path(__file__).resolve().parents[2]
IS_CHECKOUT = _PACKAGES.name == "core"
# A checkout keeps them at its top level; a wheel and a frozen program carry them beside the package.
_ROOT = _PACKAGES.parent if IS_CHECKOUT else _PACKAGES / "kenshin_data"

RESOURCES = _ROOT / "resources"
CATALOGUES = _ROOT / "i18n"
MANUAL = _ROOT / "docs" / "manual"
