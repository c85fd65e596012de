"""The remedies in the interface language."""

from kenshin.base.i18n import N_, _
from kenshin.office.door.corrections import Hindrance
from kenshin.receivables.differences import Remedies, Remedy

_REISSUE, _CARRY, _LEAVE = Remedy.REISSUE, Remedy.CARRY, Remedy.LEAVE
_WORDS = {
    Remedies(_REISSUE, _REISSUE): (
        N_("Amended invoices"),
        N_("Cancel and issue amended invoices"),
        N_("What was billed first keeps its due date. An increase gets a due date of its own."),
    ),
    Remedies(_CARRY, _CARRY): (
        N_("Carry"),
        N_("Carry the difference to the next invoice"),
        N_("The difference is a line on the next invoice. Who has moved out gets an invoice for it now."),
    ),
    Remedies(_REISSUE, _LEAVE): (
        N_("Only return, now"),
        N_("Return what was overcharged now, and forgive the rest"),
        N_("Months billed too high get amended invoices. Months billed too low stay as they are."),
    ),
    Remedies(_CARRY, _LEAVE): (
        N_("Only return, later"),
        N_("Return what was overcharged on the next invoice, and forgive the rest"),
        N_("Months billed too high come off the next invoice. Months billed too low stay as they are."),
    ),
    Remedies(_LEAVE, _LEAVE): (
        N_("Leave"),
        N_("Leave the invoices as they are"),
        N_("Nothing is charged or credited. The next month goes on from the indexes printed."),
    ),
}
_HINDRANCES = {
    Hindrance.VOID: N_("A month that falls away is cancelled with its fees, even if you choose to carry."),
    Hindrance.FEES: N_("An invoice whose discount changes is reissued, even if you choose to carry."),
    Hindrance.GIVEN_UP: N_(
        "The decrease comes off what was written off, so it is reissued even if you choose to carry."
    ),
    Hindrance.OTHER_PAYER: N_(
        "The next invoice goes to another payer, so this is reissued even if you choose to carry."
    ),
}


def remedy_name(remedies: Remedies, short: bool = False) -> str:
    return _(_WORDS[remedies][0 if short else 1])


def remedy_effect(remedies: Remedies) -> str:
    return _(_WORDS[remedies][2])


def hindrance_text(hindrance: Hindrance) -> str:
    return _(_HINDRANCES[hindrance])


def signed(amount: int) -> str:
    return f"{amount:+,}円" if amount else "0円"
