"""How the parts of a contract read in the window."""

from datetime import date

from kenshin.base.i18n import N_, _
from kenshin.base.japanese import number
from kenshin.metering.supply import Meter, Refit, Service
from kenshin.metering.usage import Dials
from kenshin.office.door.contracts import ContractState, Event, EventKind, holder_after
from kenshin.rating.reductions import Allowance
from kenshin.records.customers import Contract
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets.labels import shown

_STATES = {
    ContractState.COMING: (N_("Moving in soon"), Tone.INFO),
    ContractState.SUPPLIED: (N_("Being supplied"), Tone.SUCCESS),
    ContractState.STOPPED: (N_("Supply stopped"), Tone.DANGER),
    ContractState.LEAVING: (N_("Moving out soon"), Tone.WARNING),
    ContractState.ENDED: (N_("Contract ended"), Tone.MUTED),
    ContractState.COOLED_OFF: (N_("Cooling off"), Tone.MUTED),
}
_EVENTS = {
    EventKind.START: N_("Contract started"),
    EventKind.SERVICE: N_("Change of plan or size"),
    EventKind.REFIT: N_("Change of equipment"),
    EventKind.STOP: N_("Supply stopped"),
    EventKind.RESTART: N_("Supply restarted"),
    EventKind.SWAP: N_("Meter swap"),
    EventKind.HOLDER: N_("Change of name"),
    EventKind.END: N_("Contract ended"),
}


def state_text(state: ContractState) -> str:
    return _(_STATES[state][0])


def state_tone(state: ContractState) -> Tone:
    return _STATES[state][1]


def service_text(service: Service) -> str:
    text = f"{service.plan} {service.size}" if service.size else service.plan
    if service.demand_floor is None:
        return text
    return f"{text}（{_('Agreed contract power')} {number(service.demand_floor)}kW）"


def figures_text(figures: Dials) -> str:
    return "、".join(f"{name} {number(figure)}".strip() for name, figure in figures.items())


def index_hint(meter: Meter, last: tuple[date, Dials] | None) -> str:
    if last is None:
        return ""
    day, index = shown(last[0]), figures_text(last[1])
    return _("Meter {meter} showed {index} on {day}.", meter=meter.number, index=index, day=day)


def meter_text(meter: Meter) -> str:
    notes = [_("Half-hourly data")] if meter.half_hourly else []
    if meter.multiplier != 1:
        notes.append(f"{_('Multiplier')} {number(meter.multiplier)}")
    return f"{meter.number}（{'、'.join(notes)}）" if notes else meter.number


def allowance_text(allowance: Allowance) -> str:
    value = f"{shown(allowance.percent)}%" if allowance.amount is None else f"{shown(allowance.amount)}円"
    return f"{allowance.kind} {value}（{shown(allowance.first)}～{shown(allowance.last)}）"


def event_name(event: Event) -> str:
    return _(_EVENTS[event.kind])


def _at_index(meter: Meter, label: str, index: Dials | None) -> str:
    return f"{meter_text(meter)} {label} {figures_text(index)}" if index else meter_text(meter)


def _refit_text(refit: Refit) -> str:
    figures = (
        (_("Maximum demand before it"), refit.demand_before, "kW"),
        (_("Power factor before it"), refit.power_factor_before, "%"),
    )
    return "、".join(f"{name} {shown(figure)}{unit}" for name, figure, unit in figures if figure is not None)


def event_text(contract: Contract, event: Event) -> str:
    at, services, meters = event.position, contract.services, contract.meters
    match event.kind:
        case EventKind.START:
            meter = _at_index(meters[0], _("Opening index"), meters[0].opening)
            since = (
                f"（{_('Last reading date')} {shown(contract.billed_from)}）" if contract.billed_from else ""
            )
            return f"{service_text(services[0])}　{meter}{since}"
        case EventKind.SERVICE:
            return f"{service_text(services[at - 1])} → {service_text(services[at])}"
        case EventKind.REFIT:
            return _refit_text(contract.refits[at])
        case EventKind.SWAP:
            old = _at_index(meters[at - 1], _("Index at removal"), meters[at - 1].closing)
            return f"{old} → {_at_index(meters[at], _('Opening index'), meters[at].opening)}"
        case EventKind.HOLDER:
            return f"{contract.former_holders[at].name} → {holder_after(contract, at).name}"
        case EventKind.END:
            return _("Cooling off") if contract.cooled_off else contract.address
        case _:
            return ""
