"""Printing a PDF at its actual size, so that an address meets its envelope's window."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import chain

from PySide6.QtCore import QBuffer, QMarginsF, QObject, QRectF, QSizeF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter
from PySide6.QtPdf import QPdfDocument
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.problems import Refused
from kenshin.base.progress import Cancelled, Progress

_POINTS_PER_INCH = 72
_DOTS_PER_INCH = 300
_ONE_SIDED = QPrinter.DuplexMode.DuplexNone
_FAILED = (QPrinter.PrinterState.Error, QPrinter.PrinterState.Aborted)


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
    printer.setDuplex(_ONE_SIDED)
    printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    printer.setPageOrientation(_orientation(document.pagePointSize(0)))
    dialog = QPrintDialog(printer, parent)
    dialog.setMinMax(1, document.pageCount())
    accepted = dialog.exec()
    dialog.deleteLater()
    return printer if accepted else None


def _may_share_sheets(printer: QPrinter) -> bool:
    """A driver or a print server can overrule a request for one side."""
    return any(mode != _ONE_SIDED for mode in QPrinterInfo(printer).supportedDuplexModes())


def _jobs(printer: QPrinter, papers: Sequence[range]) -> list[list[int]]:
    """The chosen pages. Every printer starts a new sheet for a new job."""
    ranges = printer.pageRanges()
    chosen = ([page for page in paper if ranges.isEmpty() or ranges.contains(page + 1)] for paper in papers)
    copies = 1 if printer.supportsMultipleCopies() else printer.copyCount()
    jobs = [pages for pages in chosen if pages] * copies
    return [list(chain(*jobs))] if jobs and not _may_share_sheets(printer) else jobs


class PrintRun:
    """Sends papers to a printer, and knows afterwards which pages it took."""

    def __init__(self, document: QPdfDocument, printer: QPrinter, papers: Sequence[range]) -> None:
        self._document, self._printer = document, printer
        if len(papers) > 1:
            printer.setDuplex(_ONE_SIDED)
        printer.setFullPage(True)
        printer.setPageMargins(QMarginsF())
        self._jobs = _jobs(printer, papers)
        self.sent: list[int] = []

    def send(self, progress: Progress) -> None:
        """Cancelling ends the job in hand. Aborting it would leave nobody knowing what had come out."""
        total = sum(map(len, self._jobs))
        with suppress(Cancelled):
            for pages in self._jobs:
                self._send_job(pages, lambda drawn: progress(len(self.sent) + drawn, total))

    def _send_job(self, pages: Sequence[int], report: Callable[[int], None]) -> None:
        printer, painter = self._printer, QPainter()
        refusal = Refused(_("The printer did not take the job. Check that it is on and connected."))
        drawn, stop = 0, None
        try:
            for page in pages:
                report(drawn)
                inches = self._document.pagePointSize(page) / _POINTS_PER_INCH
                printer.setPageOrientation(_orientation(inches))
                if not (printer.newPage() if drawn else painter.begin(printer)):
                    raise refusal
                dots = inches * printer.resolution()
                image = self._document.render(page, (inches * _DOTS_PER_INCH).toSize())
                painter.drawImage(QRectF(0, 0, dots.width(), dots.height()), image)
                drawn += 1
        except Cancelled as cancelled:
            stop = cancelled
        finally:
            taken = not painter.isActive() or painter.end()
        if not taken or printer.printerState() in _FAILED:
            raise refusal
        self.sent += pages[:drawn]
        if stop:
            raise stop
