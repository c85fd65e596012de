"""Importing, billing, issuing and printing, against a bare reportlab canvas."""

from functools import partial
from statistics import median

import pypdf
from reportlab.pdfgen.canvas import Canvas

from kenshin.documents.fonts import main_font
from kenshin.office.billing.corrections import find_corrections
from kenshin.office.billing.invoices import month_to_print, write_invoices
from kenshin.office.billing.issuing import issue_month
from kenshin.office.books import open_book
from kenshin.office.imports.running import import_file
from tests.benchmarks.books import FIRST, LargeOffice
from tests.benchmarks.measuring import apart, peak_mb, seconds, show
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


def _bare_canvas(path, pages, strings, rules):
    def work():
        canvas, font = Canvas(str(path)), main_font(bold=False).fontName
        for page in range(pages):
            canvas.setFont(font, 9)
            for n in range(strings):
                canvas.drawString(50, n * 5, f"電気料金 {page * n}")
            for n in range(rules):
                canvas.line(10, n * 5, 500, n * 5)
            canvas.showPage()
        canvas.save()

    return seconds(work)


def _strings_and_rules(pdf):
    page = pypdf.PdfReader(pdf).pages[0]
    forms = page["/Resources"].get("/XObject", {}).values()
    drawn = page.get_contents().get_data() + b"".join(form.get_object().get_data() for form in forms)
    strings, rules = drawn.count(b"Tj"), drawn.count(b" l S")
    assert min(strings, rules) > 0, "the page is drawn with other operators"
    return strings, rules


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


def ten_thousand(folder):
    """Returns the book, with its 24 months and the readings of the next."""
    small = [_first_month(folder, 1000, f"small-{n}") for n in range(3)]
    small_time, small_mb = (median(run[n] for run in small) for n in (1, 2))
    office, first_time, first_mb = _first_month(folder, 10_000, "large")
    path = office.book.path

    printing, printing_mb = apart(_print, path, FIRST)
    strings, rules = _strings_and_rules(path.with_suffix(".pdf"))
    bare = apart(_bare_canvas, folder / "bare.pdf", 10_000, strings, rules)
    reached = f"{10_000 / printing:,.0f} pages/s, {printing_mb:.0f} MB"
    baseline = f"bare canvas, {strings} strings and {rules} rules: {10_000 / bare:,.0f} pages/s"
    show(
        "Save 10,000 invoices as one PDF",
        reached,
        f"half of {baseline}; 400 MB",
        printing <= 2 * bare and printing_mb < 400,
    )
    show(
        "Import, bill and issue 10,000",
        f"{first_time:.1f} s",
        f"the bare drawing: {bare:.1f} s",
        first_time <= bare,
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
    last_time, _mb = apart(partial(_month_end, path), last, readings)
    reached = (
        f"{last_time:.1f} s, {last_time / first_time:.2f} ×, in a book of {path.stat().st_size >> 20} MB"
    )
    show("The 24th month", reached, "1.5 × the first", last_time <= 1.5 * first_time)

    office.reopen()
    office.collect(last)
    import_file(office.book, "readings", office.readings_file(last.plus(1)))
    office.book.close()
    return path
