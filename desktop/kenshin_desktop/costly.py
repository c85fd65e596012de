"""Background work that takes seconds, and so is not done again until something has changed."""

from collections.abc import Callable, Hashable
from time import monotonic
from typing import TypeVar

from kenshin.base.progress import Progress
from kenshin_desktop.views import View
from kenshin_desktop.work import Loader, post

T = TypeVar("T")

NO_EFFECT_ON_AMOUNTS = frozenset({"changes", "printings", "notices", "holds"})
_SECONDS_BETWEEN_PERCENTS = 0.3
"""Each repaints the screen, which takes that time from the work."""


class CostlyLoader(Loader):
    """It names the tables to ignore and not those to watch, so a new table cannot leave a result stale."""

    def __init__(self, view: View, ignored: frozenset[str] = NO_EFFECT_ON_AMOUNTS) -> None:
        super().__init__(view)
        self._view, self._ignored = view, ignored
        self._request: Hashable = None
        view.session.book_changed.connect(self._notice_change)

    def load_once(
        self,
        request: Hashable,
        fetch: Callable[[Progress], T],
        show: Callable[[T], object],
        on_percent: Callable[[int], object] | None = None,
    ) -> bool:
        """Returns False if this request is answered already, or is being answered."""
        if request == self._request:
            return False
        self._request = request

        def reporting(check: Progress) -> T:
            told = monotonic()

            def progress(done: int, total: int) -> None:
                nonlocal told
                check(done, total)
                if on_percent and total and monotonic() - told > _SECONDS_BETWEEN_PERCENTS:
                    told = monotonic()
                    post(self, lambda: request == self._request and on_percent(done * 100 // total))

            return fetch(progress)

        self.load_long(reporting, show)
        return True

    def forget(self) -> None:
        self._request = None
        self.cancel()

    def _notice_change(self, tables: frozenset[str]) -> None:
        if tables - self._ignored:
            self.forget()
            self._view.refresh_soon()
