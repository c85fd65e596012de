"""Where a paper's address must stand to show through a 長3 window envelope."""

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, refuse_any

MIN_OFFSET_MM, MAX_OFFSET_MM = -10, 20
"""Beyond these the address would leave the printable area, or run into the issuer's name."""


class Envelope(Struct, frozen=True):
    """How far the address moves from its usual place, to suit an office's envelopes and printer."""

    right_mm: int = 0
    down_mm: int = 0
    fold_marks: bool = True

    def __post_init__(self) -> None:
        refuse_any(
            Problem(
                _(
                    "The address cannot move that far. Enter {least} to {most} mm.",
                    least=MIN_OFFSET_MM,
                    most=MAX_OFFSET_MM,
                ),
                field=field,
            )
            for field, offset in (("right_mm", self.right_mm), ("down_mm", self.down_mm))
            if not MIN_OFFSET_MM <= offset <= MAX_OFFSET_MM
        )
