"""Printing a PDF at its actual size, so that an address meets its envelope's window."""

from PySide6.QtCore import QBuffer, QMarginsF, QObject, QRectF, QSizeF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter
from PySide6.QtPdf import QPdfDocument
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.problems import Refused
from kenshin.base.progress import Cancelled, Progress, watched

_POINTS_PER_INCH = 72
_DOTS_PER_INCH = 300


def open_pdf(data: bytes, parent: QObject) -> QPdfDocument:
    document = QPdfDocument(parent)
    buffer = QBuffer(document)
    buffer.setData(data)
    buffer.open(QBuffer.OpenModeFlag.ReadOnly)
    document.load(buffer)
    return document


def _orientation(page: QSizeF) -> QPageLayout.Orientation:
    wide = page.width() > page.height()
    return QPageLayout.Orientation.Landscape if wide else QPageLayout.Orientation.Portrait


def choose_printer(parent: QWidget, document: QPdfDocument, title: str) -> QPrinter | None:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setDocName(title)
    printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    printer.setPageOrientation(_orientation(document.pagePointSize(0)))
    dialog = QPrintDialog(printer, parent)
    dialog.setMinMax(1, document.pageCount())
    accepted = dialog.exec()
    dialog.deleteLater()
    return printer if accepted else None


def print_pages(document: QPdfDocument, printer: QPrinter, progress: Progress) -> None:
    ranges = printer.pageRanges()
    pages = [page for page in range(document.pageCount()) if ranges.isEmpty() or ranges.contains(page + 1)]
    if not printer.supportsMultipleCopies():
        pages *= printer.copyCount()
    printer.setFullPage(True)
    printer.setPageMargins(QMarginsF())
    refusal = Refused(_("The printer did not take the job. Check that it is on and connected."))
    painter = QPainter()
    if not painter.begin(printer):
        raise refusal
    try:
        for count, page in enumerate(watched(pages, progress)):
            inches = document.pagePointSize(page) / _POINTS_PER_INCH
            if count:
                printer.setPageOrientation(_orientation(inches))
                if not printer.newPage():
                    raise refusal
            dots = inches * printer.resolution()
            image = document.render(page, (inches * _DOTS_PER_INCH).toSize())
            painter.drawImage(QRectF(0, 0, dots.width(), dots.height()), image)
    except Cancelled:
        printer.abort()
        raise
    finally:
        painter.end()
