"""Checking the book, backing it up and restoring it."""

from kenshin.office.audit import check_book
from kenshin.office.backups import (
    Backup,
    Reason,
    back_up,
    choose_second_folder,
    copy_to_second_folder,
    keep_backups,
    list_backups,
    restore,
    restore_file,
    second_folder,
)
from kenshin.office.door.part import Part, task
from kenshin.store.backups import SUFFIX, backup_at

__all__ = ["SUFFIX", "Backup", "Reason", "backup_at", "list_backups", "restore_file"]


class BackupsTasks(Part):
    check_book = task(check_book)
    second_folder = task(second_folder)
    choose_second_folder = task(choose_second_folder)
    back_up = task(back_up)
    copy_to_second_folder = task(copy_to_second_folder)
    keep_backups = task(keep_backups)
    restore = task(restore)
