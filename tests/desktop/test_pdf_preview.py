import pytest
from pypdf import PdfReader
from PySide6.QtCore import QObject, QSize
from PySide6.QtWidgets import QWidget
from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas

from kenshin_desktop.widgets.pdf_preview import preview_pdf
from kenshin_desktop.widgets.printing import open_pdf


def write(path, progress):
    canvas = Canvas(str(path), pagesize=A4)
    for page in range(2):
        progress(page, 2)
        canvas.drawString(300, 400, f"page {page}")
        canvas.rect(50, A4[1] - 150, 400, 100, stroke=0, fill=1)
        canvas.showPage()
    canvas.save()


@pytest.fixture
def outputs(user):
    outputs = []
    preview_pdf(user.show(QWidget()), "請求書", write, on_output=lambda: outputs.append(True))
    user.wait()
    return outputs


def test_saving_adds_the_suffix_and_tells_the_caller(user, outputs, tmp_path):
    user.will_choose(tmp_path / "請求書")
    user.click("PDF")
    assert "page 1" in PdfReader(tmp_path / "請求書.pdf").pages[1].extract_text()
    assert outputs == [True]


def test_a_failed_save_is_explained_and_not_reported_as_done(user, outputs, tmp_path):
    user.will_choose(tmp_path / "gone" / "請求書.pdf")
    user.click("PDF")
    assert "gone" in user.text()
    assert outputs == []


def test_pages_print_at_actual_size(user, outputs, tmp_path):
    user.will_print_to(tmp_path / "printed.pdf")
    user.click("印刷")
    owner = QObject()
    printed = open_pdf((tmp_path / "printed.pdf").read_bytes(), owner)
    assert (printed.pageCount(), outputs) == (2, [True])
    image = printed.render(1, QSize(595, 842))
    black = [x for x in range(595) if image.pixel(x, 100) == 0xFF000000]
    assert (black[0], black[-1]) == pytest.approx((50, 450), abs=1.5)
