"""Records in and out of SQLite."""

from decimal import Decimal

import msgspec
import pytest
from msgspec.structs import replace

from kenshin.records.customers import Room
from kenshin.store.table import Span, Table


def test_each_tables_columns_are_its_records_fields_and_none_is_a_float(book):
    tables = [table for table in vars(book).values() if isinstance(table, Table)]
    assert len(tables) > 15
    for table in tables:
        stored = book.connection.database[table.name]
        assert set(stored.columns_dict) == {field.name for field in msgspec.structs.fields(table.kind)}
        assert float not in stored.columns_dict.values()
    assert [table.name for table in book.connection.database.tables if not table.strict] == []


def test_text_stays_text_and_decimals_stay_exact(office):
    office.building()
    room = Room("A", "'); DROP TABLE rooms; -- 𠮷\"", 3, Decimal("0.1000000000000000055"))
    with office.book.transaction():
        office.book.rooms.save(room, Room("A", "007"))
    assert office.book.rooms.where(name=[room.name, "7"]) == [room]
    assert office.book.rooms.where(walking_order=Span(1, 3)) == [room]


def test_a_change_is_logged_with_its_old_and_new_value(office):
    office.building()
    office.contract()
    office.edit(phone="03-0000-0000")
    change = office.book.change_log.latest(1, topic="contracts")[0]
    assert (change.subject, change.old, change.new) == ("101", {"phone": ""}, {"phone": "03-0000-0000"})


def test_a_failed_task_leaves_nothing_in_the_file_or_the_cache(office):
    office.building()
    book, heard = office.book, []
    book.listen(heard.append)
    before = book.buildings.by_key()["A"]

    def rename(then):
        with book.transaction():
            book.buildings.save(replace(before, name="別の名前"))
            then()

    with pytest.raises(ZeroDivisionError):
        rename(lambda: 1 / 0)
    assert (book.buildings.by_key()["A"], book.buildings.get("A"), heard) == (before, before, [])
    rename(lambda: None)
    assert (book.buildings.by_key()["A"].name, heard) == ("別の名前", [{"buildings", "changes"}])
