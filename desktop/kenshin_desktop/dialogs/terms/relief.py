"""Taking part in the government's relief, or no longer."""

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.office.door import Office
from kenshin_desktop.dialogs.customers.aftermath import Aftermath
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.labels import note


def _standing(on: bool) -> str:
    return _("Relief is given") if on else _("Relief is not given")


def relief_history(office: Office) -> str:
    choices = office.settings.invoicing
    later = (
        _("{what}, from the {month} bill", what=_standing(s.on), month=s.first)
        for s in choices.relief_switches
    )
    return " → ".join((_standing(choices.takes_relief), *later))


def switch_relief(parent: QWidget, session: Session) -> None:
    office, month = session.office, session.month
    choices, reach = office.settings.invoicing, office.terms.relief_reach(month)
    intro = _(
        "In some months the government takes a few yen off each kWh. An office that takes part "
        "passes that on in its invoices, and claims it back. If unsure, ask your electricity supplier."
    )
    dialog = FormDialog(parent, _("Government relief"), intro=intro, width=640)
    form = dialog.form
    form.add_widget(note(relief_history(office)), _("As it stands"))
    options = [(on, _standing(on)) for on in (True, False)]
    on = form.add(fields.choice("on", _("Change it to"), options, choices.takes_relief_in(month)))
    first = form.add(fields.month("first", _("First billing month"), month).optional())
    first.hint(_("If empty, from the beginning. Issued invoices that it changes are listed for correction."))
    later = form.add(
        fields.check(
            "later", _("Meters read on the 1st take it a month later"), choices.relief_later_on_first
        )
    )
    later.hint(
        _("Their bill holds the month before's use. It applies to all months: follow your supplier's bill.")
    )
    form.set_shown(later, reach.reads_on_first or choices.relief_later_on_first)
    if reach.passed_over:
        remark = _(
            "These terms have no relief, whatever is chosen here: {names}.",
            names="、".join(reach.passed_over),
        )
        form.add_widget(note(remark))
    aftermath = Aftermath(parent, session)
    dialog.on_save(
        lambda: office.terms.switch_relief(on.value(), first.value(), later.value()),
        lambda _none: aftermath.report(),
    )
    dialog.present()
