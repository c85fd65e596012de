import gc
import weakref

import pytest

from kenshin.base.memory import collecting_later


class Knot:
    def __init__(self):
        self.own = self


@pytest.fixture(autouse=True)
def collector():
    """The window's tests leave it off, and with objects frozen."""
    was_on = gc.isenabled()
    gc.unfreeze()
    gc.enable()
    yield
    (gc.enable if was_on else gc.disable)()


@pytest.mark.parametrize("knots", [10, 150_000])
def test_garbage_made_meanwhile_is_collected_later(knots):
    with collecting_later():
        first = weakref.ref(Knot())
        for _each in range(knots):
            Knot()
        assert first() is not None
    gc.collect()
    assert (first(), gc.isenabled()) == (None, True)


def test_a_collector_that_was_off_stays_off():
    gc.disable()
    with collecting_later():
        pass
    assert not gc.isenabled()
