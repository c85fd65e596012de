"""Customers and their contracts."""

from collections.abc import Mapping

from kenshin.office.contracts.bank_accounts import (
    bank_text,
    branch_text,
    completed_account,
    parse_bank,
    parse_branch,
    parse_holder,
)
from kenshin.office.contracts.changes import (
    with_holder,
    with_refit,
    with_restart,
    with_service,
    with_stop,
    with_swap,
)
from kenshin.office.contracts.commodities import commodities_in_use
from kenshin.office.contracts.directory import (
    ContractState,
    CustomerRow,
    InvoiceRow,
    Profile,
    customer_number,
    customer_rows,
    invoice_rows,
    profile,
)
from kenshin.office.contracts.history import (
    Event,
    EventKind,
    events,
    holder_after,
    with_beginning,
    with_holder_corrected,
    with_stop_moved,
    with_swap_corrected,
    without,
)
from kenshin.office.contracts.meters import Tenure, expiring_meters, index_before
from kenshin.office.contracts.papers import contract_paper, write_address_labels, write_contract_paper
from kenshin.office.contracts.proposals import (
    change_day,
    current_limiter_fee,
    demand_reduction_day,
    levy_year,
    refit_splits,
    restoration_fee,
    version_for,
)
from kenshin.office.contracts.saving import next_number, remove_contract, save_change, save_contract
from kenshin.office.door.part import Part, task
from kenshin.office.terms.library import governing_version
from kenshin.records.customers import Contract

__all__ = [
    "ContractState",
    "CustomerRow",
    "Event",
    "EventKind",
    "InvoiceRow",
    "Profile",
    "Tenure",
    "bank_text",
    "branch_text",
    "change_day",
    "completed_account",
    "current_limiter_fee",
    "demand_reduction_day",
    "events",
    "holder_after",
    "levy_year",
    "parse_bank",
    "parse_branch",
    "parse_holder",
    "refit_splits",
    "with_beginning",
    "with_holder",
    "with_holder_corrected",
    "with_refit",
    "with_restart",
    "with_service",
    "with_stop",
    "with_stop_moved",
    "with_swap",
    "with_swap_corrected",
    "without",
]


class ContractsTasks(Part):
    customer_number = task(customer_number)
    customer_rows = task(customer_rows)
    profile = task(profile)
    invoice_rows = task(invoice_rows)
    expiring_meters = task(expiring_meters)
    index_before = task(index_before)
    contract_paper = task(contract_paper)
    write_contract_paper = task(write_contract_paper)
    write_address_labels = task(write_address_labels)
    commodities_in_use = task(commodities_in_use)
    version_for = task(version_for)
    governing_version = task(governing_version)
    save_contract = task(save_contract)
    restoration_fee = task(restoration_fee)
    save_change = task(save_change)
    next_number = task(next_number)
    remove_contract = task(remove_contract)

    def all(self) -> Mapping[str, Contract]:
        """By number."""
        return self._book.contracts.by_key()

    def get(self, number: str) -> Contract:
        return self.all()[number]
