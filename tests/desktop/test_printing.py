"""A batch on paper: a sheet for each customer, their order, and exactly what went out."""

import io
from itertools import count

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo

from kenshin.base.progress import Cancelled
from kenshin.office.door.printing import PaperOrder
from kenshin.office.extras import NEW, add_extras
from kenshin.office.rounds.walking import save_walking_order
from kenshin.rating.bill import LineKind
from kenshin.records.billing import Extra
from kenshin_desktop import preferences
from kenshin_desktop.widgets import printing
from tests.desktop.billing import billing_on
from tests.documents.reading import pages_of
from tests.offices import day

ROOMS = {"1": "1001", "2": "201", "3": "102"}


@pytest.fixture
def block(office, user, monkeypatch):
    """Three invoices, of which the second has two pages. They print by number."""
    preferences.remember("paper_order", PaperOrder.AS_LISTED.value)
    monkeypatch.setattr(printing, "_DOTS_PER_INCH", 10)
    office.building()
    for number, room in ROOMS.items():
        name = f"見本{room}"
        office.contract(number, 部屋番号=room, 氏名=name)
        office.read("2026-02-10", 1200, f"M{number}")
    with office.book.transaction():
        add_extras(
            office.book,
            [Extra(id=NEW, contract="2", kind=LineKind.FEE, label=f"明細{n}", amount=10) for n in range(36)],
        )
    office.issue("2026-02")
    billing_on(user, office, "2026-02-20", "発行済み")
    return office


@pytest.fixture
def spool(monkeypatch, tmp_path):
    """A printer that can print on both sides, and is set to. Gives the page count of each job so far."""
    folder, modes = tmp_path / "spool", QPrinter.DuplexMode
    folder.mkdir()
    names, send_job = count(), printing.PrintRun._send_job

    def accept(dialog):
        dialog.printer().setOutputFileName(str(folder / "unused"))
        dialog.printer().setDuplex(modes.DuplexLongSide)
        return 1

    def into_its_own_file(run, *job):
        run._printer.setOutputFileName(str(folder / f"{next(names)}.pdf"))
        assert run._printer.duplex() == modes.DuplexNone
        send_job(run, *job)

    monkeypatch.setattr(QPrintDialog, "exec", accept)
    monkeypatch.setattr(QPrinterInfo, "supportedDuplexModes", lambda _info: list(modes))
    monkeypatch.setattr(printing.PrintRun, "_send_job", into_its_own_file)
    return lambda: [len(PdfReader(job).pages) for job in sorted(folder.iterdir())]


def printed(office):
    return [printing.invoice for printing in office.book.printings.where()]


def rooms_in_view(user):
    pages = pages_of(io.BytesIO(user.dialog.data))
    return [next(room for room in ROOMS.values() if f"見本{room}" in page) for page in pages]


def stop_before_page(monkeypatch, page, error):
    send = printing.PrintRun.send

    def progress(done, _total):
        if done == page - 1:
            monkeypatch.setattr(printing.PrintRun, "send", send)
            raise error

    monkeypatch.setattr(printing.PrintRun, "send", lambda run, _progress: send(run, progress))


def test_a_two_sided_printer_gets_a_job_for_each_customer(user, block, spool):
    user.click("3件を印刷・保存…")
    user.click("印刷…")
    assert (spool(), printed(block)) == ([1, 2, 1], [1, 2, 3])


def test_the_saved_pdf_asks_for_one_side_and_actual_size(user, block):
    user.click("3件を印刷・保存…")
    asked = PdfReader(io.BytesIO(user.dialog.data)).viewer_preferences
    assert (asked.duplex, asked.print_scaling) == ("/Simplex", "/None")


def test_a_page_range_marks_only_the_invoices_that_went_out_whole(user, block, tmp_path):
    user.click("3件を印刷・保存…")
    user.will_print_to(tmp_path / "first.pdf", pages=(1, 2))
    user.click("印刷…")
    assert printed(block) == [1]
    assert "3件のうち1件をプリンターに送りました。残りは「2ページ　201 見本201」から" in user.text()
    user.will_print_to(tmp_path / "rest.pdf")
    user.click("残りを印刷…")
    assert (len(PdfReader(tmp_path / "rest.pdf").pages), printed(block)) == (3, [1, 2, 3])


@pytest.mark.parametrize(("page", "marked"), [(1, []), (3, [1]), (4, [1, 2])])
def test_cancelling_marks_what_the_printer_took(user, block, tmp_path, monkeypatch, page, marked):
    user.click("3件を印刷・保存…")
    user.will_print_to(out := tmp_path / "out.pdf")
    stop_before_page(monkeypatch, page, Cancelled)
    user.click("印刷…")
    assert (len(PdfReader(out).pages) if out.exists() else 0, printed(block)) == (page - 1, marked)


def test_a_printer_that_fails_midway_leaves_the_earlier_jobs_marked(user, block, spool, monkeypatch):
    monkeypatch.setattr(QPrinter, "newPage", lambda _printer: False)
    user.click("3件を印刷・保存…")
    user.click("印刷…")
    assert "プリンター" in user.text()
    assert printed(block) == [1]


def test_after_a_jam_she_goes_on_from_the_first_that_is_missing(user, block, spool, monkeypatch):
    user.click("3件を印刷・保存…")
    user.click("印刷…")
    user.click("紙が詰まったとき…")
    user.fill("出なかった最初の1件", "見本201")
    with monkeypatch.context() as printer_is_down:
        printer_is_down.setattr(QPrintDialog, "exec", lambda _dialog: 0)
        user.click("ここから印刷…")
    assert printed(block) == [1]
    user.click("残りを印刷…")
    assert (spool(), printed(block)) == ([1, 2, 1, 2, 1], [1, 2, 3])
    user.click("閉じる")
    user.row_menu("見本102", "未印刷に戻す")
    assert printed(block) == [1, 2]


def test_the_order_is_chosen_once_and_the_marks_follow_it(user, block, tmp_path):
    save_walking_order(block.book, "A", ["201", "1001", "102"])
    user.click("3件を印刷・保存…")
    assert rooms_in_view(user) == ["1001", "201", "201", "102"]
    user.fill("印刷の順番", "検針順")
    assert rooms_in_view(user) == ["201", "201", "1001", "102"]
    user.fill("印刷の順番", "部屋番号順")
    user.click("閉じる")
    user.click("3件を印刷・保存…")
    assert rooms_in_view(user) == ["102", "201", "201", "1001"]
    user.will_print_to(tmp_path / "out.pdf", pages=(1, 1))
    user.click("印刷…")
    assert printed(block) == [3]


def test_they_print_by_room_until_she_chooses(user, block):
    preferences.remember("paper_order", "")
    user.click("3件を印刷・保存…")
    assert rooms_in_view(user) == ["102", "201", "201", "1001"]


def test_the_print_button_takes_a_selection(user, block):
    user.select("見本1001")
    user.select("見本102", Qt.KeyboardModifier.ControlModifier)
    user.click("選んだ2件を印刷・保存…")
    assert rooms_in_view(user) == ["1001", "102"]


def test_notices_are_made_for_the_selection_and_issued_as_far_as_they_are_printed(user, block, tmp_path):
    user.window.close()
    user.start(block.book, day("2026-04-20"))
    user.go("督促")
    user.select("見本201")
    user.click("選んだ1件の督促を作る…")
    assert [row[0] for row in user.rows()] == ["2 見本201"]
    user.click("その方も含める")
    assert len(user.rows()) == 3
    user.click("プレビュー")
    user.will_print_to(tmp_path / "out.pdf", pages=(1, 2))
    user.click("印刷…")
    assert [notice.customer for notice in block.book.notices.where()] == ["1", "2"]


def test_an_invoice_date_typed_for_one_month_is_gone_in_the_next(user, block):
    user.tab("下書き")
    user.fill("請求日", "2026/02/12")
    user.click("次の月")
    assert user.input("請求日").text() == "2026/02/20"
