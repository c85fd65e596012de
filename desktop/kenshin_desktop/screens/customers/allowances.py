"""The form for a contract's own reductions: 調整割, 付加価値割 and 賦課金減免."""

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.office.door.contracts import levy_year
from kenshin.rating.reductions import Allowance, AllowanceKind
from kenshin_desktop.dialogs.customers.aftermath import Aftermath
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.rows import InputRow, RowsField


def edit_allowances(parent: QWidget, session: Session, number: str) -> None:
    office, today = session.office, session.today()
    contract = office.contracts.get(number)
    building = office.buildings.get(contract.building)
    this_month = building.schedule.month_covering(today)
    blank = Allowance(AllowanceKind.ADJUSTMENT, this_month)

    def make_row(old: Allowance | None) -> InputRow[Allowance]:
        shown = old or blank
        kind = fields.choice("kind", _("Which reduction"), [(k, k.value) for k in AllowanceKind], shown.kind)
        first = fields.month("first", _("First billing month"), shown.first)
        last = fields.month("last", _("Last billing month"), shown.last).optional()
        percent = fields.percent("percent", _("Rate of reduction"), shown.percent).optional()
        amount = fields.decimal("amount", _("Yen a month"), shown.amount, "円").optional()

        def propose_months() -> None:
            is_levy = kind.value() is AllowanceKind.LEVY
            months = levy_year(building, today) if is_levy else (this_month, None)
            first.set(months[0])
            last.set(months[1])

        kind.changed.connect(propose_months)
        return InputRow(
            [kind, first, last, percent, amount],
            lambda: Allowance(kind.value(), first.value(), last.value(), percent.value(), amount.value()),
        )

    intro = _("Give each a rate or an amount. The levy's reduction runs for a year from an April reading.")
    dialog = FormDialog(
        parent, f"{_('Reductions for this contract')}　{contract.name}", intro=intro, width=860
    )
    rows = dialog.form.add(RowsField("allowances", "", make_row, contract.allowances or (blank,)))
    dialog.on_save(
        lambda: office.contracts.save_contract(replace(contract, allowances=rows.value())),
        Aftermath(parent, session).report,
    )
    dialog.present()
