"""What a reader looks for in a file."""

from datetime import date
from enum import Enum, auto

from msgspec import Struct, field

MONTH, DAY, COMMODITY = "month", "day", "commodity"
"""Keys of the columns that a header or a title can stand in for."""


class Content(Enum):
    TEXT = auto()
    KEY = auto()
    """Says whom or what the row is about."""
    CHOICE = auto()
    DATE = auto()
    NUMBER = auto()


class Subjects(Struct, frozen=True):
    """Words of a title, by what they say of figures whose header does not tell what they are."""

    own: tuple[str, ...] = ()
    others: tuple[str, ...] = ()

    def other_in(self, title: str) -> str:
        is_own = any(word in title for word in self.own)
        return "" if is_own else next((word for word in self.others if word in title), "")


class SheetColumn(Struct, frozen=True):
    key: str
    header: str
    aliases: tuple[str, ...] = ()
    """Other headers that mean the same, the likeliest first."""
    required: bool = False
    content: Content = Content.TEXT
    units: tuple[str, ...] = ()
    """Those that its header may name, folded. Empty for any plain one."""
    pieces: tuple[tuple[str, ...], ...] = ()
    """The headers of columns that hold it between them, such as 姓 and 名."""
    adds_up: bool = False
    """A sum of money, which one cell merged over two rows may be for each or for both."""
    subjects: Subjects = Subjects()
    is_check: bool = False
    """It only repeats what is known, so nothing is lost without it."""
    words: frozenset[str] = frozenset()
    """Of a choice that the table needs: the values by which its column is known under any header."""

    @property
    def changes_amounts(self) -> bool:
        return self.content not in (Content.TEXT, Content.KEY) and not self.is_check


class Sought(Struct, frozen=True):
    columns: tuple[SheetColumn, ...]
    today: date = date.max
    main: str = ""
    """What stands under a bare month or commodity. Empty for a table that never spreads across."""
    monthly: frozenset[str] = frozenset()
    """The columns that such a sheet repeats for each month."""
    metered: frozenset[str] = frozenset()
    """Those that it repeats for each commodity."""
    stated: frozenset[str] = frozenset()
    """Those that a title may give for every row."""
    named: dict[str, dict[str, str]] = field(default_factory=dict)
    """For a column, the folded names by which a title may give its values."""
    voiding: tuple[str, ...] = ()
    """Patterns of the words, beside 取消 and its like, by which an office says that a row does not count."""

    def column(self, key: str) -> SheetColumn:
        return next(column for column in self.columns if column.key == key)

    def has(self, key: str) -> bool:
        return any(column.key == key for column in self.columns)

    def keys_of(self, content: Content) -> set[str]:
        return {column.key for column in self.columns if column.content is content}
