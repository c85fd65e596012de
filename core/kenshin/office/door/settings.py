"""The office itself, and its choices for all papers."""

from kenshin.office.books import SAMPLE
from kenshin.office.door.part import Part, setting, task
from kenshin.office.settings import (
    ENVELOPE,
    INVOICING,
    ISSUER,
    issuer_problems,
    issuer_warnings,
    pictures,
    save_invoicing,
    save_issuer_with_marks,
    tidy_registration,
)

__all__ = ["issuer_problems", "issuer_warnings", "tidy_registration"]


class SettingsTasks(Part):
    issuer = setting(ISSUER)
    invoicing = setting(INVOICING)
    envelope = setting(ENVELOPE)
    is_sample = setting(SAMPLE)
    pictures = task(pictures)
    save_issuer_with_marks = task(save_issuer_with_marks)
    save_invoicing = task(save_invoicing)
