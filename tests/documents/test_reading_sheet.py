import re
from datetime import date
from decimal import Decimal

from kenshin.documents.reading_sheet import MeterVisit, ReadingSheet, write_reading_sheets
from tests.documents.reading import layout_faults, pages_of, text_of
from tests.documents.samples import LONG, MONTH


def test_stops_keep_their_walking_order_under_a_repeated_header(path):
    stops = [MeterVisit(room=str(n), meter=f"M-{n}", previous=Decimal("1200.0")) for n in range(140, 100, -1)]
    stops.append(MeterVisit(room="共用部", name=LONG, meter="M-1", band="夜間", note=LONG))
    sheet = ReadingSheet(building=LONG, month=MONTH, scheduled=date(2026, 11, 15), stops=tuple(stops))
    write_reading_sheets(path, [sheet])
    assert re.findall(r"M-\d+", text_of(path)) == [stop.meter for stop in stops]
    assert "M-140 － 1,200.0" in text_of(path)
    assert len(pages_of(path)) > 1
    assert all("今回指針" in page for page in pages_of(path))
    assert layout_faults(path) == []
