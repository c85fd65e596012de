"""Checking the book, backing it up and restoring it."""

from kenshin.office.backups import (
    Backup,
    Reason,
    WayBack,
    back_up,
    choose_second_folder,
    copy_to_second_folder,
    examine,
    keep_backups,
    list_backups,
    second_folder,
    take_remarks,
)
from kenshin.office.door.part import Part, task
from kenshin.office.restoring import is_of_another_book, restore, restore_file
from kenshin.store.backups import SUFFIX, backup_at

__all__ = [
    "SUFFIX",
    "Backup",
    "Reason",
    "WayBack",
    "backup_at",
    "is_of_another_book",
    "list_backups",
    "restore_file",
]


class BackupsTasks(Part):
    examine = task(examine)
    take_remarks = task(take_remarks)
    second_folder = task(second_folder)
    choose_second_folder = task(choose_second_folder)
    back_up = task(back_up)
    copy_to_second_folder = task(copy_to_second_folder)
    keep_backups = task(keep_backups)
    restore = task(restore)
