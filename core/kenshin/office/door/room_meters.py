"""A room's water and gas."""

from kenshin.office.contracts.meters import made_up_number
from kenshin.office.contracts.room_meters import (
    MeterOffer,
    MeterTerms,
    NewMeter,
    add_meters,
    add_meters_on_new_terms,
    bills_more,
    lacking,
    last_round,
    meter_offers,
    move_in,
    plain_terms,
    usual_interval,
)
from kenshin.office.door.part import Part, task
from kenshin.office.terms.library import all_terms

__all__ = ["MeterOffer", "MeterTerms", "NewMeter"]


class RoomMetersTasks(Part):
    terms_on_offer = task(all_terms)
    lacking = task(lacking)
    last_round = task(last_round)
    usual_interval = task(usual_interval)
    add_meters = task(add_meters)
    plain_terms = task(plain_terms)
    add_meters_on_new_terms = task(add_meters_on_new_terms)
    bills_more = task(bills_more)
    meter_offers = task(meter_offers)
    made_up_number = task(made_up_number)
    move_in = task(move_in)
