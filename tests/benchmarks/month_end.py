"""Importing, billing, issuing and printing, against the first release and a bare reportlab canvas."""

import os
from collections import Counter
from functools import partial, reduce
from operator import and_
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import pypdf
from reportlab.pdfgen.canvas import Canvas

from kenshin.documents.fonts import main_font
from kenshin.office.billing.corrections import find_corrections
from kenshin.office.billing.invoices import month_to_print, write_invoices
from kenshin.office.billing.issuing import issue_month
from kenshin.office.books import open_book
from kenshin.office.imports.running import import_file
from tests.benchmarks import first_release
from tests.benchmarks.books import FIRST, LargeOffice
from tests.benchmarks.measuring import apart, compared, in_turn, peak_mb, seconds, show
from tests.offices import OfficeScript, copy_book

MONTHS = 24


def _month_end(path, month, readings):
    """Backups included: the book is closed only when they are verified."""

    def work():
        with open_book(path) as book:
            import_file(book, "readings", readings)
            assert not issue_month(book, month, month.day(15)).blocked

    return seconds(work), peak_mb()


def _list_corrections(path, month):
    """After a price change under all of the month's invoices. It works on a copy."""
    with open_book(copy_book(path, path.with_name("corrected.kenshin"))) as book:
        price = {"約款": "bulk-tokyo-2025", "請求月": month, "燃料費調整単価": "-6.5"}
        OfficeScript(book).load("prices", price)

        def work():
            assert len(find_corrections(book)) == book.invoices.count()

        return seconds(work)


def _print(path, month):
    with open_book(path, write=False) as book:
        return seconds(
            lambda: write_invoices(book, month_to_print(book, month), path.with_suffix(".pdf"))
        ), peak_mb()


def _issue_and_print(path):
    with open_book(path) as book:

        def work():
            numbers = [invoice.number for invoice in issue_month(book, FIRST, FIRST.day(15)).invoices]
            write_invoices(book, numbers, path.with_suffix(".pdf"))

        return seconds(work)


def _strings(page):
    found = []
    page.extract_text(visitor_text=lambda text, *_place_and_font: found.append(text.strip()))
    return Counter(filter(None, found))


def _fixed_and_changing(pdf):
    """The first page's strings: those that the next twenty have too, in whatever place, and the others."""
    pages = [_strings(page) for page in pypdf.PdfReader(pdf).pages[:21]]
    fixed = reduce(and_, pages)
    return list(fixed.elements()), list((pages[0] - fixed).elements())


def _bare_canvas(path, pages, fixed, changing):
    def work():
        canvas, font = Canvas(str(path)), main_font(bold=False).fontName
        canvas.beginForm("fixed")
        canvas.setFont(font, 9)
        for n, text in enumerate(fixed):
            canvas.drawString(300, n * 9, text)
        canvas.endForm()
        for _page in range(pages):
            canvas.doForm("fixed")
            canvas.setFont(font, 9)
            for n, text in enumerate(changing):
                canvas.drawString(50, n * 9, text)
            canvas.showPage()
        canvas.save()

    return seconds(work)


def _office(folder, name, contracts):
    (folder / name).mkdir()
    return LargeOffice(folder / name / "book.kenshin", contracts)


def _first_month(folder, contracts, name):
    office = _office(folder, name, contracts)
    readings = office.readings_file(FIRST)
    office.book.close()
    return office, *apart(_month_end, office.book.path, FIRST, readings)


def thousand(folder):
    office = _office(folder, "thousand", 1000)
    import_file(office.book, "readings", office.readings_file(FIRST))
    office.book.close()
    taken = apart(_issue_and_print, office.book.path)
    show("Bill, issue and save 1,000 as PDF", f"{taken:.1f} s", "about 3 s", taken < 3.3)


def against_first_release(folder):
    trees = first_release.TODAY, first_release.check_out(folder / "release")
    readings = in_turn(*(partial(first_release.readings_time, tree) for tree in trees))
    months = in_turn(*(partial(first_release.month_end_times, tree) for tree in trees))
    for work, share, pairs in (
        ("Import 10,000 readings", 1, readings),
        ("Import, bill and issue them", 2 / 3, [(ours[0], theirs[0]) for ours, theirs in months]),
        ("Save them as one PDF", 1, [(ours[1], theirs[1]) for ours, theirs in months]),
    ):
        now, then, ratio = compared(pairs)
        target = f"{share:.0%} of the first release's {then:.2f} s"
        show(work, f"{now:.2f} s, {ratio:.0%}", target, ratio <= share)


def _on_a_copy(path, month, readings):
    with TemporaryDirectory(dir=path.parent) as folder:
        copy = copy_book(path, Path(folder, path.name))
        with copy.open("rb+") as file:
            os.fsync(file.fileno())  # or the disk would still be busy with it
        return apart(_month_end, copy, month, readings)[0]


def _against_the_first(new, path, month, readings):
    first_month = partial(_on_a_copy, new.book.path, FIRST, new.readings_file(FIRST))
    new.book.close()
    last, first, ratio = compared(in_turn(partial(_on_a_copy, path, month, readings), first_month))
    show("The 24th month", f"{last:.1f} s, {ratio:.2f} ×", f"1.5 × {first:.1f} s", ratio <= 1.5)


def ten_thousand(folder):
    """Returns the book, with its 24 months and the readings of the next."""
    small = [_first_month(folder, 1000, f"small-{n}") for n in range(3)]
    small_time, small_mb = (median(run[n] for run in small) for n in (1, 2))
    office, first_time, first_mb = _first_month(folder, 10_000, "large")
    path = office.book.path

    _seconds, printing_mb = apart(_print, path, FIRST)
    fixed, changing = _fixed_and_changing(path.with_suffix(".pdf"))
    draw_bare = partial(apart, _bare_canvas, folder / "bare.pdf", 10_000, fixed, changing)
    printing, bare, ratio = compared(in_turn(lambda: apart(_print, path, FIRST)[0], draw_bare))
    show(
        "Save 10,000 invoices as one PDF",
        f"{10_000 / printing:,.0f} pages/s, {1 / ratio:.0%}; {printing_mb:.0f} MB",
        f"70% of a form and {len(changing)} changing strings: {10_000 / bare:,.0f} pages/s; 400 MB",
        1 / ratio >= 0.7 and printing_mb < 400,
    )
    ratios = first_time / small_time, first_mb / small_mb
    show(
        "10 times the contracts",
        "{:.1f} × the time, {:.1f} × the memory".format(*ratios),
        "12 ×",
        max(ratios) <= 12,
    )

    listing = apart(_list_corrections, path, FIRST)
    show(
        "List the corrections under 10,000 invoices",
        f"{listing:.1f} s",
        f"billing them: {first_time:.1f} s",
        listing <= first_time,
    )

    last = FIRST.plus(MONTHS - 1)
    office.reopen()
    for month in FIRST.through(last.plus(-2)):
        office.collect(month)
        office.month_end(month.plus(1))
    office.collect(last.plus(-1))
    readings = office.readings_file(last)
    office.book.close()
    _against_the_first(_office(folder, "new", 10_000), path, last, readings)
    apart(_month_end, path, last, readings)
    size_mb = path.stat().st_size / 10**6
    show("The book after 24 months", f"{size_mb:.0f} MB", "600 MB", size_mb < 600)

    office.reopen()
    office.collect(last)
    import_file(office.book, "readings", office.readings_file(last.plus(1)))
    office.book.close()
    return path
