"""A paper on the screen, to be saved or printed."""

from collections.abc import Callable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtPdfWidgets import QPdfView
from PySide6.QtWidgets import QWidget

from kenshin.base.files import write_bytes
from kenshin.base.i18n import _
from kenshin.base.progress import Progress
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets.buttons import Action, Button
from kenshin_desktop.widgets.dialogs import Dialog
from kenshin_desktop.widgets.files import choose_save_path
from kenshin_desktop.widgets.inputs import Picker
from kenshin_desktop.widgets.labels import Label
from kenshin_desktop.widgets.layout import add
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.widgets.printing import choose_printer, open_pdf, print_pages
from kenshin_desktop.work import attempt, run_task


class PdfPreview(Dialog):
    def __init__(
        self, parent: QWidget, title: str, data: bytes, on_output: Action | None, buttons: Sequence[Button]
    ) -> None:
        super().__init__(parent, title, width=900, height=1000)
        self.data, self._on_output = data, on_output
        self._banner = Banner()
        self._view = QPdfView(self)
        self._document = open_pdf(data, self)
        self._view.setDocument(self._document)
        self._view.setPageMode(QPdfView.PageMode.MultiPage)
        self._view.setZoomMode(QPdfView.ZoomMode.FitToWidth)
        add(self.body, self._banner, self._view)
        modes = QPdfView.ZoomMode
        zooms = [(modes.FitToWidth, _("Page width")), (modes.FitInView, _("Whole page"))]
        self.footer.insertWidget(0, Picker(zooms, self._view.setZoomMode, _("Zoom")))
        self.footer.insertWidget(1, Label(_("{count} pages", count=self._document.pageCount()), Tone.MUTED))
        self.add_button(_("Close"), self.reject)
        add(self.footer, *buttons)
        self.add_button(_("Save as PDF…"), self._save)
        self.add_button(_("Print…"), self._print, "primary")
        self._view.setFocus()

    def _save(self) -> None:
        if path := choose_save_path(self, _("Save as PDF…"), self.windowTitle(), (".pdf",)):
            message = _("Saved to {path}.", path=path)
            attempt(self, lambda: write_bytes(path, self.data), lambda _none: self._report(message))

    def _print(self) -> None:
        if printer := choose_printer(self, self._document, self.windowTitle()):
            run_task(
                self,
                _("Printing"),
                lambda progress: print_pages(self._document, printer, progress),
                lambda _none: self._report(_("Sent to the printer.")),
            )

    def _report(self, message: str) -> None:
        self._banner.set(message, Tone.SUCCESS)
        if self._on_output:
            self._on_output()


def preview_pdf(
    parent: QWidget,
    title: str,
    write: Callable[[Path, Progress], object],
    *,
    on_output: Action | None = None,
    buttons: Sequence[Button] = (),
) -> None:
    """Run `write` on a worker and show its PDF. `on_output` is called after each saving or printing."""

    def make(progress: Progress) -> bytes:
        # Kept in memory, so that no file of personal data outlives the preview.
        with TemporaryDirectory() as folder:
            path = Path(folder) / "preview.pdf"
            write(path, progress)
            return path.read_bytes()

    run_task(parent, title, make, lambda data: PdfPreview(parent, title, data, on_output, buttons).present())
