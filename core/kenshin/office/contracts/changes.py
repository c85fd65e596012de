"""異動: a contract with one more event in its history. Making the same change again changes nothing."""

from datetime import date

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.metering.supply import Meter, Refit, Service, Stop
from kenshin.metering.usage import Dials
from kenshin.records.customers import Contract, FormerHolder


def refuse_outside(contract: Contract, day: date) -> None:
    if not contract.start <= day <= contract.life.end:
        raise Refused(Problem(_("{day} lies outside the contract. Correct the date.", day=day), "day"))


def with_service(contract: Contract, service: Service) -> Contract:
    """契約変更. One on the same day gives way."""
    refuse_outside(contract, service.start)
    if (same_day := contract.service_on(service.start)).start == service.start:
        service = replace(service, month=same_day.month)
    services = [*(other for other in contract.services if other.start != service.start), service]
    return replace(contract, services=tuple(sorted(services, key=lambda each: each.start)))


def with_refit(contract: Contract, refit: Refit) -> Contract:
    """設備の変更. One on the same day gives way."""
    refuse_outside(contract, refit.day)
    refits = [*(other for other in contract.refits if other.day != refit.day), refit]
    return replace(contract, refits=tuple(sorted(refits, key=lambda each: each.day)))


def with_stop(contract: Contract, day: date) -> Contract:
    refuse_outside(contract, day)
    if any(stop.start == day for stop in contract.stops):
        return contract
    if contract.is_stopped(day) or any(stop.start > day for stop in contract.stops):
        message = _(
            "Supply is stopped on {day} or later already. Record the restart first, or correct the date.",
            day=day,
        )
        raise Refused(Problem(message, "day"))
    return replace(contract, stops=(*contract.stops, Stop(day)))


def with_restart(contract: Contract, day: date) -> Contract:
    refuse_outside(contract, day)
    last = contract.stops[-1] if contract.stops else None
    if last and last.end is None and last.start <= day:
        return replace(contract, stops=(*contract.stops[:-1], Stop(last.start, day)))
    if any(stop.end == day for stop in contract.stops):
        return contract
    raise Refused(
        Problem(
            _("Supply is not stopped on {day}. Record the stop first, or correct the date.", day=day), "day"
        )
    )


def with_swap(contract: Contract, closing: Dials | None, new: Meter) -> Contract:
    """計器取替. `closing` is the old meter's index at removal."""
    refuse_outside(contract, new.installed)
    first, *others = contract.meters
    earlier = [first, *(meter for meter in others if meter.installed < new.installed)]
    same_day = next((meter for meter in others if meter.installed == new.installed), None)
    later = [meter for meter in others if meter.installed > new.installed]
    if later and same_day is None:
        raise Refused(Problem(_("A later swap is on record. Remove it first, or correct the date."), "day"))
    old = earlier[-1]
    if old.opening is not None and (closing is None or closing.keys() != old.opening.keys()):
        raise Refused(
            Problem(_("Meter {meter} has no index at removal. Enter it.", meter=old.number), "closing")
        )
    removed = replace(old, closing=None if old.half_hourly else closing)
    installed = replace(new, closing=same_day.closing if same_day else None)
    return replace(contract, meters=(*earlier[:-1], removed, installed, *later))


def with_holder(contract: Contract, day: date, name: str, kana: str) -> Contract:
    """名義変更. The contract keeps its number, and with it its debts and its deposit."""
    refuse_outside(contract, day)
    if any(holder.until == day for holder in contract.former_holders):
        is_latest = contract.former_holders[-1].until == day
        return replace(contract, name=name, kana=kana) if is_latest else contract
    if any(holder.until > day for holder in contract.former_holders):
        message = _("A later change of name is on record. Remove it first, or correct the date.")
        raise Refused(Problem(message, "day"))
    former = (*contract.former_holders, FormerHolder(contract.name, contract.kana, day))
    return replace(contract, name=name, kana=kana, honorific="", former_holders=former)
