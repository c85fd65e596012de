"""Opening the billing screen in a test."""

from tests.offices import day


def billing_on(user, office, today, tab="下書き"):
    user.start(office.book, day(today))
    user.go("請求")
    user.tab(tab)
