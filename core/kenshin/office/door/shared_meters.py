"""Master meters, common areas and vacant rooms."""

from kenshin.base.periods import Month
from kenshin.office.door.part import Part, task
from kenshin.office.shared_meters.balance import Finding, MasterBalance, balances, usual_building
from kenshin.office.shared_meters.common_areas import (
    common_areas_in,
    current_contracts,
    last_closed_month,
    save_common_areas,
)
from kenshin.office.shared_meters.master import (
    awaited_master,
    master_bill_doubts,
    master_bill_problems,
    master_commodity,
    remove_master_bill,
    save_master_bill,
)
from kenshin.office.shared_meters.shares import Shares, recheck_month, shares_of
from kenshin.office.shared_meters.vacancy import Vacancy, charge_vacancy, possible_owners, vacancies
from kenshin.records.shared_meters import MasterBill
from kenshin.terms.commodities import Commodity

__all__ = ["Finding", "MasterBalance", "Shares", "Vacancy", "master_bill_problems"]


class SharedMetersTasks(Part):
    usual_building = task(usual_building)
    balances = task(balances)
    common_areas_in = task(common_areas_in)
    current_contracts = task(current_contracts)
    last_closed_month = task(last_closed_month)
    save_common_areas = task(save_common_areas)
    master_bill_doubts = task(master_bill_doubts)
    save_master_bill = task(save_master_bill)
    remove_master_bill = task(remove_master_bill)
    awaited_master = task(awaited_master)
    master_commodity = task(master_commodity)
    shares_of = task(shares_of)
    recheck_month = task(recheck_month)
    vacancies = task(vacancies)
    charge_vacancy = task(charge_vacancy)
    possible_owners = task(possible_owners)

    def master_bill(self, building: str, month: Month, commodity: Commodity) -> MasterBill | None:
        return self._book.master_bills.get(building, month, commodity)
