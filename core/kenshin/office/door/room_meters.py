"""A room's water and gas."""

from kenshin.office.contracts.room_meters import (
    MeterOffer,
    NewMeter,
    Tariff,
    add_meters,
    lacking,
    last_round,
    meter_offers,
    move_in,
    usual_interval,
)
from kenshin.office.contracts.rooms import companions
from kenshin.office.door.part import Part, task

__all__ = ["MeterOffer", "NewMeter", "Tariff"]


class RoomMetersTasks(Part):
    companions = task(companions)
    lacking = task(lacking)
    last_round = task(last_round)
    usual_interval = task(usual_interval)
    add_meters = task(add_meters)
    meter_offers = task(meter_offers)
    move_in = task(move_in)
