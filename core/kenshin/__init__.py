"""Kenshin: electricity billing."""
