"""The settings that invoices print."""

from msgspec.structs import replace
from PySide6.QtWidgets import QSizePolicy

from kenshin.base.i18n import _
from kenshin.documents.envelope import MAX_OFFSET_MM, MIN_OFFSET_MM, Envelope
from kenshin_desktop.dialogs.settings.issuer_fields import AccountFields, IssuerFields
from kenshin_desktop.dialogs.terms.relief import relief_history, switch_relief
from kenshin_desktop.screens.settings.picture_field import PictureField
from kenshin_desktop.session import Session
from kenshin_desktop.theme import WIDE, Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.forms import Form
from kenshin_desktop.widgets.labels import Label, note
from kenshin_desktop.widgets.layout import STRETCH, Card, boxed, row, scrolled

_FORM_WIDTH = 760


class _FormView(View):
    """A form above its Save button. It is filled once, so that what is typed survives a change of tab."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form = Form()
        self.form.setMaximumWidth(_FORM_WIDTH)
        self._status = note(_("Invoices that are already issued do not change."))
        footer = row(Button(_("Save"), lambda: self.form.submit(self.save, self._saved), "primary"), gap=WIDE)
        footer.addWidget(self._status, 1)
        area = scrolled(Card(self.form))
        area.setSizePolicy(
            QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored
        )  # or the screen scrolls too
        self.add(area, footer)
        self.body.setStretchFactor(area, 1)
        self.form.changed.connect(lambda: self._status.set(_("It has not been saved."), Tone.WARNING))

    def save(self) -> None:
        raise NotImplementedError

    def preview_sheet(self, envelope: Envelope) -> None:
        from kenshin.documents.envelope_sheet import write_envelope_sheet
        from kenshin_desktop.widgets.pdf_preview import preview_pdf

        issuer, pictures = self.office.settings.issuer, self.office.settings.pictures()
        title = _("Envelope test sheet")
        preview_pdf(
            self, title, lambda path, _progress: write_envelope_sheet(path, issuer, envelope, pictures)
        )

    def _saved(self, _nothing: None) -> None:
        self._status.set(_("Saved. It applies to the invoices that are issued from now on."), Tone.SUCCESS)


class IssuerView(_FormView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        issuer = self.office.settings.issuer
        self.form.section(
            _("Who issues the invoices"), _("The seal and the logo are at the foot of this page.")
        )
        self._issuer = IssuerFields(self.form, issuer)
        remark = _("The account that invoices name for transfers. It may be left empty.")
        self.form.section(_("Where customers pay"), remark)
        self._account = AccountFields(self.form, issuer.account)
        self.form.section(
            _("Seal and logo"), _("They are printed beside the issuer's name, and kept in the book.")
        )
        self._seal = self.form.add(PictureField("seal", _("Seal"), self.office, issuer.seal))
        self._logo = self.form.add(PictureField("logo", _("Logo"), self.office, issuer.logo))
        look = Button(
            _("Save, and see them on paper…"), lambda: self.form.submit(self.save, self._show_marks)
        )
        self.form.add_widget(boxed(row(look, STRETCH)), " ")

    def _show_marks(self, nothing: None) -> None:
        self._saved(nothing)
        self.preview_sheet(self.office.settings.envelope)

    def save(self) -> None:
        issuer = replace(self._issuer.value(), account=self._account.value())
        self.office.settings.save_issuer_with_marks(issuer, self._seal.value(), self._logo.value())


class InvoicingView(_FormView):
    watches = frozenset({"settings"})

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        form, invoicing = self.form, self.office.settings.invoicing
        form.section(_("What invoices say"))
        years = [(False, _("Western years (2026年)")), (True, _("Japanese era (令和8年)"))]
        self._era = form.add(fields.choice("era", _("How dates are printed"), years, invoicing.era))
        remarks = fields.lines("remarks", _("Remarks on every invoice"), invoicing.remarks)
        self._remarks = form.add(remarks.or_else(""))
        self._relief = Label(relief_history(self.office), wrap=True)
        switch = Button(_("Give relief, or stop…"), lambda: switch_relief(self, session))
        form.add_widget(boxed(row(self._relief, switch, STRETCH)), _("Government relief"))

        envelope = self.office.settings.envelope
        remark = _(
            "If the address does not show through the window, move it by {least} to {most} mm. "
            "A negative number moves it left or up.",
            least=MIN_OFFSET_MM,
            most=MAX_OFFSET_MM,
        )
        form.section(_("Window envelope (長3)"), remark)
        self._right = form.add(
            fields.integer("right_mm", _("Shift right"), envelope.right_mm, "mm").or_else(0)
        )
        self._down = form.add(fields.integer("down_mm", _("Shift down"), envelope.down_mm, "mm").or_else(0))
        self._marks = form.add(fields.check("fold_marks", _("Print fold marks"), envelope.fold_marks))
        test = Button(_("Print a test sheet…"), lambda: form.submit(self._envelope, self.preview_sheet))
        form.add_widget(boxed(row(test, STRETCH)), " ")

    def refresh(self) -> None:
        self._relief.setText(relief_history(self.office))

    def _envelope(self) -> Envelope:
        return Envelope(self._right.value(), self._down.value(), self._marks.value())

    def save(self) -> None:
        invoicing = replace(
            self.office.settings.invoicing,
            era=self._era.value(),
            remarks=self._remarks.value(),
        )
        self.office.settings.save_invoicing(invoicing, self._envelope())
