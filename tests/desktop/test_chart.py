from decimal import Decimal

import pytest

from kenshin_desktop.widgets.chart import Chart, Series, scale


@pytest.mark.parametrize(
    ("values", "marks"),
    [
        ([120, 385], [0, 100, 200, 300, 400]),
        ([-30, 50], [-40, -20, 0, 20, 40, 60]),
        ([Decimal("0.3")], [0, Decimal("0.1"), Decimal("0.2"), Decimal("0.3")]),
        ([0], [0, 1]),
    ],
)
def test_the_scale_is_round_and_takes_in_zero(values, marks):
    assert scale(values) == marks


def test_bars_are_as_tall_as_their_values_and_a_gap_has_none(user):
    chart = user.show(Chart("kWh"), size=(300, 256))
    chart.set_data(["9月", "10月", "11月"], Series("使用量", [400, None, 100]))
    image = chart.grab().toImage()
    heights = [sum(image.pixelColor(x, y).hsvSaturation() > 100 for y in range(256)) for x in (72, 160, 248)]
    assert heights == pytest.approx([200, 0, 50], abs=2)
