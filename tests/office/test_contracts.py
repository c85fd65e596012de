"""What keeps a contract or a building out of the book, what only warns, and taking a change back."""

from decimal import Decimal

import pytest
from msgspec.structs import replace

from kenshin.base.japanese import price
from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.office.contracts import history
from kenshin.office.contracts.buildings import move_reading_day, save_building
from kenshin.office.contracts.history import EventKind
from kenshin.office.contracts.papers import Occasion, contract_paper
from kenshin.office.contracts.saving import remove_contract
from kenshin.office.settlements import moving_out
from kenshin.receivables.parties import PaymentMethod
from kenshin.terms.files import presets
from tests.offices import day
from tests.worked import bulk_bill


@pytest.mark.parametrize(
    ("columns", "header", "said"),
    [
        ({"契約種別": "従量電灯Z"}, "契約種別", "従量電灯B、従量電灯C"),
        ({"契約容量": "35A"}, "契約容量", "30A、40A"),
        ({"契約種別": "従量電灯C", "契約容量": "5kVA"}, "契約容量", "6kVA"),
        ({"計器番号": "M101"}, "計器番号", "101 見本 太郎"),
        ({"建物コード": "Z"}, "建物コード", "「Z」"),
        ({"開始日": "2026-02-30"}, "開始日", "暦にありません"),
        ({"終了日": "2025-08-01"}, "終了日", "2025/08/01"),
        ({"前回検針日": "2025-07-31"}, "前回検針日", "契約期間内"),
        ({"乗率": "0"}, "乗率", "0より大きい"),
        ({"桁数": "10"}, "桁数", "1～9"),
        ({"開始指針": "100000"}, "開始指針", "5桁"),
        ({"請求先": "999"}, "請求先", "999"),
        ({"損失率": "100%"}, "損失率", "100%"),
        ({"賦課金減免率": "120%"}, "賦課金減免率", "100%"),
    ],
)
def test_a_faulty_contract_is_named_by_row_field_and_cause(office, columns, header, said):
    office.building()
    office.contract()
    with pytest.raises(Refused) as refusal:
        office.contract("102", **columns)
    message = str(refusal.value)
    assert (message.startswith(f"2行目 {header}"), said in message) == (True, True), message
    assert office.book.contracts.count() == 1


def test_conditions_of_the_terms_only_warn(office):
    office.building("chubu-2025")
    office.contract(契約種別="おうちプラン2", 契約容量="20kVA", 支払方法="払込")

    def said(warnings):
        return " ".join(warning.message for warning in warnings)

    assert office.edit(method=PaymentMethod.CARD) == []
    power = office.contract("102", 部屋番号="101", 契約種別="低圧電力", 契約容量="30kW", 支払方法="払込")
    assert "合計が50kW" in said(power.warnings)
    assert "カード払いは15kWまで" in said(office.edit("102", method=PaymentMethod.CARD))
    change = office.change("2026-03-10", "契約変更", 契約種別="うちっち500プラン", 契約容量="20kVA")
    assert "から" not in said(change.warnings)
    locked = office.change("2026-04-10", "契約変更", 契約種別="おうちプラン2", 契約容量="20kVA")
    assert "2027/03/10 から" in said(locked.warnings)
    assert "2026/08/10" in said(office.edit(end=day("2026-08-05")))
    early = office.contract("103", 契約種別="おうち電化プラン", 契約容量="10kVA", 前回検針日=None)
    assert "2025年10月分" in said(early.warnings)
    assert office.book.contracts.count() == 3


@pytest.fixture
def eventful(office):
    """The contract as it began, and after two changes of each kind."""
    office.building()
    office.contract()
    first = office.book.contracts.get("101")
    for month, size, meter, name in ("02", "40A", "N1", "見本 次郎"), ("04", "50A", "N2", "見本 三郎"):
        office.change(f"2026-{month}-10", "契約変更", 契約容量=size)
        office.change(f"2026-{month}-12", "供給停止")
        office.change(f"2026-{month}-14", "供給再開")
        office.change(f"2026-{month}-16", "計器取替", 取外指針=1500, 計器番号=meter, 開始指針=0)
        office.change(f"2026-{month}-18", "名義変更", 氏名=name)
    return first, office.book.contracts.get("101")


def events_of(contract, kind):
    return [event for event in history.events(contract) if event.kind is kind]


def test_removing_every_change_from_the_last_gives_the_contract_as_it_began(eventful):
    first, contract = eventful
    for _change in range(10):
        contract = history.without(contract, history.events(contract)[0])
    assert contract == first


@pytest.mark.parametrize("kind", [EventKind.RESTART, EventKind.SWAP, EventKind.HOLDER])
def test_a_change_that_a_later_one_rests_on_stays(eventful, kind):
    with pytest.raises(Refused, match="先にそちらを削除"):
        history.without(eventful[1], events_of(eventful[1], kind)[-1])


def test_a_change_is_corrected_but_not_moved_past_another(eventful):
    contract = eventful[1]
    stop = events_of(contract, EventKind.STOP)[-1]
    assert history.with_stop_moved(contract, stop, day("2026-02-13")).stops[0].start == day("2026-02-13")
    with pytest.raises(Refused, match="順序"):
        history.with_stop_moved(contract, stop, day("2026-02-15"))
    renamed = history.with_holder_corrected(contract, 0, day("2026-02-19"), "見本 二郎", "")
    assert [holder.name for holder in (*renamed.former_holders, renamed)] == [
        "見本 太郎",
        "見本 二郎",
        "見本 三郎",
    ]


def test_a_mistyped_meter_number_takes_its_readings_along(office):
    office.building()
    office.contract()
    office.read("2026-02-10", 1200)
    office.edit(meters=(replace(office.book.contracts.get("101").meters[0], number="M110"),))
    assert office.draft("2026-02").total == bulk_bill(200)


@pytest.mark.parametrize(
    ("others", "payers"),
    [("SEPARATE", [None, None]), ("TOGETHER", [None, "102"]), ("UNCHANGED", ["101", "101"])],
)
def test_contracts_on_a_leavers_invoice_go_where_the_clerk_says(office, others, payers):
    office.building()
    office.contract()
    for number in ("102", "103"):
        office.contract(number, 請求先="101")
    with pytest.raises(Refused, match="請求先"):
        remove_contract(office.book, "101")
    departure = moving_out.Departure(wanted_end=day("2026-02-01"), others=moving_out.Others[others])
    moving_out.move_out(office.book, "101", departure)
    assert [contract.payer for contract in office.book.contracts.where()][1:] == payers


def test_a_billed_building_keeps_its_terms_and_its_past_reading_days(office):
    office.building()
    office.contract()
    book, building = office.book, office.book.buildings.get("A")
    with pytest.raises(Refused, match="101 見本 太郎"):
        save_building(book, replace(building, terms="bulk-kansai-2025"))
    office.read("2026-02-10", 1200)
    office.issue("2026-02")
    for changed, said in ({"terms": "tokyo-2023"}, "約款を切り替える"), ({"reading_day": None}, "暦月"):
        with pytest.raises(Refused, match=said):
            save_building(book, replace(building, **changed))
    with pytest.raises(Refused, match="13日以内"):
        move_reading_day(book, "A", Month("2026-03"), day("2026-03-24"))

    save_building(book, replace(building, reading_day=15))
    office.read("2026-03-15", 1400)
    period = office.draft("2026-03").bills[0].period
    assert (period.start, period.end, book.rechecks.count()) == (day("2026-02-10"), day("2026-03-15"), 0)


@pytest.mark.parametrize("preset", presets())
def test_the_contract_paper_states_the_prices_of_every_plan(office, preset):
    office.building(preset)
    for number, plan in enumerate(presets()[preset].on(day("2026-02-01")).plans, 101):
        if plan.awaits_prices:
            continue
        amount = plan.basic_by_size[0].size if plan.basic_by_size else Decimal(10)
        size = f"{amount}{plan.size_unit}" if plan.size_unit and plan.sizing != "demand" else None
        agreed = {f"{name}単価": "17.17" for name in ("基本料金", *plan.energy_names) if plan.agreed_prices}
        office.contract(str(number), 契約種別=plan.name, 契約容量=size, **agreed)
        dates = [day("2026-02-01")] * 3
        paper = str(contract_paper(office.book, str(number), Occasion.BEFORE, *dates))
        parts = (*plan.tiers_at(office.book.contracts.get(str(number)).services[0].size), *plan.bands)
        prices = [f"{'17.17' if plan.agreed_prices else price(part.price)}円" for part in parts]
        prices = prices or ["建物全体の電気料金"]
        assert [price for price in prices if price not in paper] == []
