"""The contracts table. For a customer who is in the book, an empty cell leaves what is there."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import total_yen
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused
from kenshin.formats.tables import cells
from kenshin.formats.tables.identifiers import Identifiers
from kenshin.metering.supply import Meter, ReadingMonths, Service
from kenshin.office.contracts.bank_accounts import account_doubts, completed_account
from kenshin.office.contracts.checks import ContractChecks
from kenshin.office.contracts.commodities import completed
from kenshin.office.contracts.meters import follow_renumbered_meters, opening_doubts, tenures
from kenshin.office.contracts.saving import store_contracts
from kenshin.office.imports import fields as common
from kenshin.office.imports import room_meters
from kenshin.office.imports.fields import PlanColumns, figures, fold_width, meter_from, required
from kenshin.office.imports.opening import booked_openings
from kenshin.office.imports.relisting import swap_doubts, unused_figures, with_history
from kenshin.office.imports.rows import (
    Importer,
    ImportField,
    ImportReport,
    ParsedRow,
    contradiction,
    known,
    once_each,
    one_of,
    replacements,
    replacing_value,
)
from kenshin.office.ledger.payments import opening_entry
from kenshin.office.ledger.posting import post
from kenshin.office.terms.library import adopt
from kenshin.rating.reductions import Allowance, AllowanceKind
from kenshin.receivables.entries import Entry, EntryKind
from kenshin.receivables.parties import AccountType, BankAccount, PaymentMethod
from kenshin.records.customers import Contract, Room
from kenshin.store.book import Book

_METHODS = {
    **dict.fromkeys(("振替", "口振", "引落", "口座引落", "自動払込"), PaymentMethod.DEBIT),
    **dict.fromkeys(("カード", "クレジット", "クレカ"), PaymentMethod.CARD),
    **dict.fromkeys(("振込", "銀行振込", "払込票", "払込み", "振込み"), PaymentMethod.SLIP),
    **dict.fromkeys(("現金払い", "現金払", "集金", "持参", "手渡し"), PaymentMethod.CASH),
}
_ACCOUNT_TYPES = {"1": AccountType.ORDINARY, "普通預金": AccountType.ORDINARY, "2": AccountType.CURRENT}
_READING_MONTHS = {"奇数": ReadingMonths.ODD, "偶数": ReadingMonths.EVEN}

START = ImportField(
    "start",
    "開始日",
    cells.parse_date,
    ("契約開始日", "使用開始日", "入居日", "供給開始日", "入居年月日", "利用開始日"),
    True,
    "2026-04-01",
)
END = ImportField("end", "終了日", cells.parse_date, ("契約終了日", "退去日", "解約日", "廃止日"))
BILLED_FROM = ImportField("billed_from", "前回検針日", cells.parse_date)
TERMS = replace(common.TERMS, required=False, example="")
INTERVAL = ImportField("interval", "検針間隔", common.parse_interval, ("検針周期",))
READING_MONTHS = ImportField("reading_months", "検針月", one_of(ReadingMonths, _READING_MONTHS))
METHOD = ImportField(
    "method", "支払方法", one_of(PaymentMethod, _METHODS), ("お支払方法", "支払い方法"), example="口座振替"
)
PAPER = ImportField("paper_invoice", "紙の請求書", cells.parse_flag, example="なし")
DEBIT_DISCOUNT = ImportField("debit_discount", "口座振替割引", cells.parse_flag, example="なし")
LEVY_PERCENT = ImportField("levy_percent", "賦課金減免率", cells.parse_percent)
LOSS_PERCENT = ImportField("loss_percent", "損失率", cells.parse_percent)
SUPPLY_POINT = ImportField("supply_point", "供給地点特定番号", cells.parse_supply_point, ("地点番号",))
PAYER = ImportField("payer", "請求先", cells.parse_identifier, ("請求先お客さま番号",))
PHONE = ImportField("phone", "電話番号", cells.parse_identifier, ("電話", "TEL"))
MEMO = ImportField("memo", "メモ", cells.parse_lines)
BALANCE = ImportField("balance", "開始残高", cells.parse_yen, ("期首残高", "繰越残高", "前月繰越"))
BANK = ImportField("bank_code", "銀行コード", cells.parse_identifier, ("金融機関コード", "銀行番号"))
BRANCH = ImportField("branch_code", "支店コード", cells.parse_identifier, ("支店番号", "店番"))
ACCOUNT_TYPE = ImportField("type", "預金種目", one_of(AccountType, _ACCOUNT_TYPES), ("口座種別", "預金種別"))
ACCOUNT_NUMBER = ImportField("account_number", "口座番号", cells.parse_identifier)
HOLDER = ImportField("holder", "口座名義", cells.parse_text, ("口座名義カナ", "口座名義人", "預金者名"))
WALKING_ORDER = ImportField("walking_order", "検針順", cells.parse_int, ("巡回順",))
FLOOR_AREA = ImportField("floor_area", "専有面積", cells.parse_decimal, ("床面積", "面積"))

_PLAIN = (
    *(common.KANA, common.ROOM, common.POSTAL_CODE, common.ADDRESS, END, BILLED_FROM, METHOD, PAPER),
    *(DEBIT_DISCOUNT, LOSS_PERCENT, SUPPLY_POINT, PHONE, MEMO, INTERVAL, READING_MONTHS),
)
"""Their keys are the names of a contract's fields."""


def _fields(book: Book) -> Sequence[ImportField[Any]]:
    plans = PlanColumns(book)
    whole, *bands = plans.by_band(common.OPENING).values()
    whole = replace(
        whole,
        aliases=(
            *whole.aliases,
            "前回指針",
            "前月指針",
            "現在指針",
            "最新指針",
            "指針",
            "メーター指針",
            "メーター値",
        ),
    )
    return (
        *(
            required(common.CUSTOMER),
            required(common.NAME),
            common.KANA,
            required(common.BUILDING),
            common.ROOM,
        ),
        *(required(common.PLAN), common.SIZE, START, END, BILLED_FROM),
        *(required(common.METER), whole, common.MULTIPLIER, common.DIGITS, common.EXPIRES),
        *(METHOD, PAPER, DEBIT_DISCOUNT, BANK, BRANCH, ACCOUNT_TYPE, ACCOUNT_NUMBER, HOLDER, PAYER, BALANCE),
        *(common.POSTAL_CODE, common.ADDRESS, PHONE, SUPPLY_POINT, WALKING_ORDER, FLOOR_AREA, MEMO),
        *(TERMS, INTERVAL, READING_MONTHS),
        *(LEVY_PERCENT, LOSS_PERCENT, *plans.prices.values(), *bands),
        *room_meters.FIELDS,
    )


def _was_holder(contract: Contract, name: str) -> bool:
    return any(holder.name == name for holder in contract.former_holders)


def refuse_if_taken(old: Contract, name: str, building: str, start: date) -> None:
    """Another name alone is a correction. With another building or start, it is another customer."""
    is_same_name = fold_width(name) == fold_width(old.name) or _was_holder(old, name)
    if not is_same_name and (building, start) != (old.building, old.start):
        raise Refused(Problem(_("{name} has this number. Choose another.", name=old.name), "number"))


class _Reader:
    def __init__(self, book: Book, records: Sequence[ParsedRow], report: ImportReport) -> None:
        self._book, self._report = book, report
        self._before, self._plans = book.contracts.by_key(), PlanColumns(book)
        self._customers, self._buildings = Identifiers(self._before), Identifiers(book.buildings.by_key())
        self._meters = Identifiers(tenures(book))
        numbers = (record[common.CUSTOMER] for record in records)
        self._new_customers = Identifiers(numbers)

    def contract(self, record: ParsedRow) -> Contract:
        number = known(self._customers, record[common.CUSTOMER], "number") or record[common.CUSTOMER]
        building = known(self._buildings, record[common.BUILDING], "building") or record[common.BUILDING]
        name, start = record[common.NAME], record[START]
        meter_number = known(self._meters, record[common.METER], "meter") or record[common.METER]
        old = self._before.get(number) or Contract(
            number=number,
            name=name,
            building=building,
            start=start,
            services=(Service(start, ""),),
            meters=(Meter(meter_number, start, None),),
        )
        refuse_if_taken(old, name, building, start)

        first_service, first_meter = old.services[0], old.meters[0]
        plan = self._plans.plan_name(record[common.PLAN])
        kept = first_service if first_service.plan == plan else Service(start, plan)
        prices = kept.prices | figures(record, self._plans.prices)
        service = replace(kept, start=start, size=record.get_or(common.SIZE, kept.size), prices=prices)
        meter = meter_from(record, replace(first_meter, number=meter_number, installed=start), self._plans)
        plain = {field.key: record.values[field.key] for field in _PLAIN if field.key in record.values}
        if plain.get(MEMO.key, "").split() == old.memo.split():
            plain[MEMO.key] = old.memo  # with the line breaks that a cell has lost
        contract = replace(
            old,
            **plain,
            name=name,
            building=building,
            terms=adopt(self._book, typed).id if (typed := record.get(TERMS)) else old.terms,
            start=start,
            services=(service, *old.services[1:]),
            meters=(meter, *old.meters[1:]),
            account=_account(record, old.account),
            payer=self._payer(record, number, old.payer),
            allowances=_allowances(record, old),
        )
        if number in self._before:
            listed, contract = contract, with_history(self._book, old, contract)
            self._report.warn(record.row, unused_figures(old, listed, contract))
            self._report.ask(record.row, swap_doubts(self._book, old, contract))
        return replace(contract, name=old.name, kana=old.kana) if _was_holder(old, name) else contract

    def _payer(self, record: ParsedRow, number: str, old: str | None) -> str | None:
        typed = record.get(PAYER)
        if typed is None:
            return old
        payer = known(self._customers, typed, "payer") or known(self._new_customers, typed, "payer") or typed
        return None if payer == number else payer


def _allowances(record: ParsedRow, old: Contract) -> tuple[Allowance, ...]:
    percent = record.get(LEVY_PERCENT)
    levies = [allowance.percent for allowance in old.allowances if allowance.kind is AllowanceKind.LEVY]
    if percent is None or percent in levies or not (percent or levies):
        return old.allowances
    others = [allowance for allowance in old.allowances if allowance.kind is not AllowanceKind.LEVY]
    first = Month.of(record.get(BILLED_FROM) or record[START]).plus(-1)
    return (*others, Allowance(AllowanceKind.LEVY, first, percent=percent))


def _account(record: ParsedRow, old: BankAccount | None) -> BankAccount | None:
    if not any(record.get(field) for field in (BANK, BRANCH, ACCOUNT_NUMBER, HOLDER)):
        return old
    account = BankAccount(
        bank_code=record[BANK].zfill(4),
        branch_code=record[BRANCH].zfill(3),
        type=record.get_or(ACCOUNT_TYPE, AccountType.ORDINARY),
        number=record[ACCOUNT_NUMBER],
        holder=record.get(HOLDER) or record.get(common.KANA) or record[HOLDER],
    )
    # The table has no names of banks, and must not wipe those that were typed.
    is_same = old and replace(old, bank_name="", branch_name="") == account
    return old if is_same else completed_account(account)


def _apply(book: Book, records: Sequence[ParsedRow], report: ImportReport) -> None:
    reader = _Reader(book, records, report)
    read: dict[str, tuple[ParsedRow, Contract]] = {}
    for record in once_each(records, report, common.CUSTOMER):
        with report.checking(record.row):
            contract = reader.contract(record)
            if contract.number in read:
                raise Refused(contradiction(read[contract.number][0].row, "number"))
            read[contract.number] = record, contract
    contracts = completed(book, [contract for _record, contract in read.values()])
    contracts = [room_meters.with_own_bore(read[contract.number][0], contract) for contract in contracts]
    read = {contract.number: (read[contract.number][0], contract) for contract in contracts}
    beside = room_meters.read_beside(book, list(read.values()), report)
    checks, before = (
        ContractChecks(book, [*contracts, *(each.contract for each in beside)]),
        book.contracts.by_key(),
    )
    for each in beside:
        report.fault(each.row, map(each.placed, checks.problems(each.contract)))
    for record, contract in read.values():
        report.fault(record.row, checks.problems(contract))
    rooms, balances = _rooms(book, list(read.values()), report), _balances(book, list(read.values()), report)
    if report.problems:
        return
    served = tenures(book)
    new_meters = {each.row for each in beside if each.contract != before.get(each.contract.number)}
    for each in beside:
        old = before.get(each.contract.number)
        if old is None:
            report.ask(each.row, map(each.placed, opening_doubts(book, each.contract)))
        elif old.meters[0].opening:
            report.ask(each.row, map(each.placed, swap_doubts(book, old, each.contract)))
            report.warn(each.row, map(each.placed, _overwritten(old, each.contract)))
    for record, contract in read.values():
        old = before.get(contract.number)
        if old != contract:
            report.warn(
                record.row, [*checks.warnings(contract), *(_overwritten(old, contract) if old else ())]
            )
            if contract.account != (old and old.account):
                report.warn(record.row, account_doubts(contract))
            meter = contract.meters[0]
            if meter.number in served and (old is None or old.meters[0].opening != meter.opening):
                (report.warn if old else report.ask)(record.row, opening_doubts(book, contract))
        report.changed += old != contract or any(record.row in rows for rows in (rooms, balances, new_meters))
    _note_missing_indexes([(record, c) for record, c in read.values() if c.number not in before], report)
    contracts += (each.contract for each in beside)
    store_contracts(book, contracts)
    for contract in contracts:
        if (old := before.get(contract.number)) and contract.meters[0].number not in served:
            follow_renumbered_meters(book, old, contract)
    book.rooms.save(*rooms.values())
    post(book, list(balances.values()))


def _note_missing_indexes(new: Sequence[tuple[ParsedRow, Contract]], report: ImportReport) -> None:
    """Once if the whole file is of that kind; otherwise at each cell, which may have been forgotten."""
    rows: list[int | None] = [record.row for record, contract in new if contract.meters[0].half_hourly]
    message = _(
        "There is no opening index. Enter it later among the readings, "
        "unless the meter is billed from half-hourly data."
    )
    for row in [None] if len(rows) == len(new) > 1 else rows:
        report.warn(row, [Problem(message, common.OPENING.key)])


def _overwritten(old: Contract, new: Contract) -> Iterator[Problem]:
    yield from replacements(old, new, common.NAME, common.BUILDING, TERMS, START, PAYER, *_PLAIN)
    yield from replacements(old.services[0], new.services[0], common.PLAN, common.SIZE)
    was, meter = old.meters[0], new.meters[0]
    yield from replacements(was, meter, common.MULTIPLIER, common.DIGITS, common.EXPIRES)
    if was.number != meter.number:
        yield replacing_value(was.number, common.METER.key)
    if was.opening and was.opening != meter.opening:
        yield replacing_value("、".join(map(str, was.opening.values())), common.OPENING.key)
    if old.account and old.account != new.account:
        yield replacing_value(old.account.masked, ACCOUNT_NUMBER.key)


def _rooms(book: Book, read: Sequence[tuple[ParsedRow, Contract]], report: ImportReport) -> dict[int, Room]:
    """Those that change, by row."""
    stored = book.rooms.by_key()
    rooms, rows = dict(stored), {}
    for record, contract in read:
        order, area = record.get(WALKING_ORDER), record.get(FLOOR_AREA)
        if area is not None and area <= 0:
            report.fault(
                record.row, [Problem(_("Enter the floor area in square metres, above 0."), FLOOR_AREA.key)]
            )
        elif order is not None or area is not None:
            key = (contract.building, contract.room)
            old = rooms.get(key) or Room(*key)
            rooms[key] = Room(*key, record.get_or(WALKING_ORDER, old.walking_order), area or old.floor_area)
            rows[key] = record.row
    return {row: rooms[key] for key, row in rows.items() if rooms[key] != stored.get(key)}


def _balances(
    book: Book, read: Sequence[tuple[ParsedRow, Contract]], report: ImportReport
) -> dict[int, Entry]:
    """Those that are not booked yet, by row."""
    opened = {(entry.source, entry.amount) for entry in book.entries.where(kind=EntryKind.OPENING)}
    opened |= {
        (f"contracts:{number}", total_yen(entry.amount for entry in own))
        for number, own in booked_openings(book).items()
    }
    sources = {source for source, _amount in opened}
    entries = {}
    for record, contract in read:
        balance, source = record.get(BALANCE), f"contracts:{contract.number}"
        if balance and source not in sources:
            entry = opening_entry(contract.billed_to, contract.first_day, balance)
            entries[record.row] = replace(entry, source=source)
        elif balance and (source, balance) not in opened:
            message = _(
                "Another opening balance is booked already. Reverse it and enter the new one by hand."
            )
            report.fault(record.row, [Problem(message, BALANCE.key)])
    return entries


IMPORTER = Importer(_fields, _apply, voiding=("退[去居]|転[居出]|解約",), counts=lambda row: not row.get(END))
