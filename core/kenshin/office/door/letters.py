"""Papers that customers ask for, or are sent now and then."""

from kenshin.office.door.part import Part, task
from kenshin.office.letters.advances import (
    PassedOn,
    advances,
    months_with_bill,
    passed_on,
    save_supplier,
    supplier_of,
    write_advances,
)
from kenshin.office.letters.certificates import certificates, write_certificates
from kenshin.office.letters.price_notices import USUAL_WORDING, price_notices, write_price_notices
from kenshin.office.letters.variance import billed_months, compare_months, write_variance

__all__ = ["USUAL_WORDING", "PassedOn"]


class LettersTasks(Part):
    months_with_bill = task(months_with_bill)
    passed_on = task(passed_on)
    supplier_of = task(supplier_of)
    save_supplier = task(save_supplier)
    advances = task(advances)
    write_advances = task(write_advances)
    certificates = task(certificates)
    write_certificates = task(write_certificates)
    price_notices = task(price_notices)
    write_price_notices = task(write_price_notices)
    billed_months = task(billed_months)
    compare_months = task(compare_months)
    write_variance = task(write_variance)
