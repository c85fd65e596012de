"""Papers on the screen, to be saved or printed."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtPdf import QPdfDocument
from PySide6.QtPdfWidgets import QPdfView
from PySide6.QtWidgets import QWidget

from kenshin.base.files import write_bytes
from kenshin.base.i18n import _
from kenshin.base.problems import Refused
from kenshin.base.progress import Progress
from kenshin.documents.batch import papers_in
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Action, Button
from kenshin_desktop.widgets.dialogs import Dialog, show_problems
from kenshin_desktop.widgets.files import choose_save_path
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.inputs import Picker
from kenshin_desktop.widgets.labels import Label
from kenshin_desktop.widgets.layout import add, row
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.widgets.printing import PrintRun, choose_printer, open_pdf
from kenshin_desktop.work import attempt, run_task

WritePdf = Callable[[Path, Progress], object]


class PdfPreview(Dialog):
    """A paper is one customer's pages. Its methods know each by its position in the PDF."""

    def __init__(
        self, parent: QWidget, title: str, data: bytes, on_output: Action | None, buttons: Sequence[Button]
    ) -> None:
        super().__init__(parent, title, width=900, height=1000)
        self._on_output = on_output
        self._jammed = Button(_("After a paper jam…"), self._ask_where_it_jammed, "link")
        self._rest = Button(_("Print the rest…"), lambda: self._print(self._unsent()))
        self._banner = Banner("", Tone.SUCCESS, self._jammed, self._rest)
        self._count = Label("", Tone.MUTED)
        self._view = QPdfView(self)
        self._view.setPageMode(QPdfView.PageMode.MultiPage)
        self._view.setZoomMode(QPdfView.ZoomMode.FitToWidth)
        add(self.body, self._banner, self._view)
        modes = QPdfView.ZoomMode
        zooms = [(modes.FitToWidth, _("Page width")), (modes.FitInView, _("Whole page"))]
        self.tools = row(Picker(zooms, self._view.setZoomMode, _("Zoom")), self._count)
        self._frame.removeWidget(self.title)
        self._frame.insertLayout(0, head := row(self.title, self.tools))
        head.setStretch(0, 1)
        self.add_button(_("Close"), self.reject)
        add(self.footer, *buttons)
        self.add_button(_("Save as PDF…"), self._save)
        self.add_button(_("Print…"), self.print_all, "primary")
        self.show_pdf(data)
        self._view.setFocus()

    def show_pdf(self, data: bytes) -> None:
        old, self._document = self._view.document(), open_pdf(data, self)
        self._view.setDocument(self._document)
        if old:
            old.deleteLater()
        self.data, pages = data, self._document.pageCount()
        self._papers = papers_in(self._document.metaData(QPdfDocument.MetaDataField.Keywords), pages)
        self._sent_pages: set[int] = set()
        self._last_run: list[int] = []
        self._count.setText(_("{count} pages", count=pages))
        self._banner.set("")

    def paper_name(self, paper: int) -> str:
        return _("Page {number}", number=self._papers[paper].start + 1)

    def note_output(self, papers: Sequence[int]) -> None:
        """These were saved, or sent to the printer whole."""
        if self._on_output:
            self._on_output()

    def note_lost(self, papers: Sequence[int]) -> None:
        """These were sent, but never came out."""

    def _unsent(self) -> list[int]:
        return [paper for paper, pages in enumerate(self._papers) if not self._sent_pages.issuperset(pages)]

    def _save(self) -> None:
        path = choose_save_path(self, _("Save as PDF…"), self.windowTitle(), (".pdf",))
        if path and attempt(self, partial(write_bytes, path, self.data)):
            self._say(_("Saved to {path}.", path=path), Tone.SUCCESS)
            self.note_output(range(len(self._papers)))

    def print_all(self) -> None:
        self._print(range(len(self._papers)))

    def _print(self, papers: Sequence[int]) -> None:
        if printer := choose_printer(self, self._document, self.windowTitle()):
            run = PrintRun(self._document, printer, [self._papers[paper] for paper in papers])
            settle = partial(self._settle, run)
            run_task(self, _("Printing"), run.send, settle, settle)

    def _settle(self, run: PrintRun, refusal: Refused | None) -> None:
        if sent := set(run.sent):
            self._sent_pages |= sent
            touched = [paper for paper, pages in enumerate(self._papers) if not sent.isdisjoint(pages)]
            self._last_run = [paper for paper in touched if self._sent_pages.issuperset(self._papers[paper])]
            self._say_what_was_sent()
            if self._last_run:
                self.note_output(self._last_run)
        if refusal:
            show_problems(self, refusal.problems)

    def _say_what_was_sent(self) -> None:
        total, unsent = len(self._papers), self._unsent()
        if not unsent:
            self._say(_("Sent to the printer."), Tone.SUCCESS)
        elif total == 1:
            self._say(_("Only some of the pages were sent to the printer."), Tone.WARNING)
        else:
            message = _(
                "{sent} of {total} were sent to the printer. The rest start at {name}.",
                sent=total - len(unsent),
                total=total,
                name=self.paper_name(unsent[0]),
            )
            self._say(message, Tone.WARNING)

    def _say(self, message: str, tone: Tone) -> None:
        self._banner.set(message, tone)
        several = len(self._papers) > 1
        self._jammed.setVisible(several and bool(self._last_run))
        self._rest.setVisible(several and tone is Tone.WARNING)

    def _ask_where_it_jammed(self) -> None:
        intro = _("Cancel what is still waiting in the printer first, or it will come out twice.")
        dialog = FormDialog(self, _("Print again after a paper jam"), _("Print from here…"), intro)
        places = [(place, self.paper_name(paper)) for place, paper in enumerate(self._last_run)]
        first = dialog.form.add(fields.choice("first", _("The first that did not come out"), places))
        dialog.on_save(first.value, self._print_again)
        dialog.present()

    def _print_again(self, place: int) -> None:
        self._last_run, lost = self._last_run[:place], self._last_run[place:]
        self._sent_pages -= {page for paper in lost for page in self._papers[paper]}
        self.note_lost(lost)
        self._say_what_was_sent()
        self._print(lost)


def pdf_bytes(write: WritePdf, progress: Progress) -> bytes:
    """Kept in memory, so that no file of personal data outlives the preview."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:  # a virus scanner may hold the file
        path = Path(folder) / "preview.pdf"
        write(path, progress)
        return path.read_bytes()


def preview_pdf(
    parent: QWidget,
    title: str,
    write: WritePdf,
    *,
    on_output: Action | None = None,
    buttons: Sequence[Button] = (),
) -> None:
    """Run `write` on a worker and show its PDF. `on_output` is called after each saving or printing."""
    run_task(
        parent,
        title,
        partial(pdf_bytes, write),
        lambda data: PdfPreview(parent, title, data, on_output, buttons).present(),
    )
