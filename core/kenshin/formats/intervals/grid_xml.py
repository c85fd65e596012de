"""The grid companies' 確定使用量 messages (W51210 and W51220), read as a stream."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from typing import IO

from kenshin.base.i18n import _
from kenshin.base.japanese import number
from kenshin.base.money import ZERO
from kenshin.base.problems import Problem, Refused
from kenshin.base.progress import Progress
from kenshin.formats.intervals.days import Days, HalfHourFile, Source, parse_kwh
from kenshin.formats.intervals.times import parse_slot_number
from kenshin.formats.tables.cells import BadValue, parse_date, parse_identifier

_POINT, _DAY, _HALF_HOUR = "JPMR00010", "JPMR00013", "JPMR00014"
_SUPPLY_POINT, _WITHHELD, _DATE, _SLOT, _KWH = "JP06400", "JP06405", "JP06423", "JP06219", "JP06424"
_APPORTIONED = "JP06425"
"""The part of a half hour that is one retailer's, where several supply the point."""
_FIELDS = frozenset({_SUPPLY_POINT, _WITHHELD, _DATE, _SLOT, _KWH, _APPORTIONED})

_CHUNK = 1 << 20
_DEEPEST = 50
_OPENING = re.compile(r"\s*<(?!!doctype html|html|table)[?!a-z]", re.IGNORECASE)
_DECLARED_ENCODING = re.compile(rb"<\?xml[^>]{0,100}encoding\s*=\s*[\"']([\w-]{1,20})")
_SHIFT_JIS = ("shift_jis", "shift-jis", "sjis", "windows-31j", "cp932")
_ENCODINGS = dict.fromkeys(_SHIFT_JIS, "cp932") | {"euc-jp": "euc_jp"}


def _encoding(head: bytes) -> str:
    """Decoding is done here because expat knows no Japanese encodings."""
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    declared = _DECLARED_ENCODING.match(head)
    return _ENCODINGS.get(declared[1].decode("ascii").lower() if declared else "", "utf-8-sig")


def is_xml(head: bytes) -> bool:
    return bool(_OPENING.match(head[:200].decode(_encoding(head), "ignore")))


def _unreadable() -> Refused:
    return Refused(_("The XML is damaged. Fetch the file again from the grid company."))


class _Message:
    """The parser's target. It keeps one supply point at a time, and skips elements it does not know."""

    def __init__(self) -> None:
        self.days = Days()
        self._depth = 0
        self._text: list[str] = []
        self.data = self._text.append
        self._fields: dict[str, str] = {}
        self._half_hours: list[tuple[str, str]] = []
        self._apportioned: list[tuple[str, str]] = []
        self._point_days: list[tuple[str, list[tuple[str, str]]]] = []

    def start(self, tag: str, attributes: object) -> None:
        self._text.clear()
        self._depth += 1
        if self._depth > _DEEPEST:
            raise _unreadable()

    def end(self, tag: str) -> None:
        self._depth -= 1
        name, take = tag.rpartition("}")[2], self._fields.pop
        if name in _FIELDS:
            self._fields[name] = "".join(self._text).strip()
        elif name == _HALF_HOUR:
            kwh, part = take(_KWH, ""), take(_APPORTIONED, "")
            self._half_hours.append((take(_SLOT, ""), kwh))
            if part and part != kwh:
                self._apportioned.append((kwh, part))
        elif name == _DAY:
            self._point_days.append((take(_DATE, ""), self._half_hours))
            self._half_hours = []
        elif name == _POINT:
            point = take(_SUPPLY_POINT, "")
            if take(_WITHHELD, "") == "1":
                message = _("The grid company has withheld this point's values. Ask it for them.")
                self.days.doubts.append(Problem(message, place=point[:30]))
            else:
                self._keep(point)
                self._name_apportioned(point)
            self._point_days, self._apportioned = [], []

    def _name_apportioned(self, point: str) -> None:
        def figure(text: str) -> Decimal:
            with suppress(BadValue):
                return parse_kwh(text) or ZERO
            return ZERO

        pairs = [(figure(whole), figure(part)) for whole, part in self._apportioned]
        if differing := [(whole, part) for whole, part in pairs if whole != part]:
            message = _(
                "In {count} half hours the apportioned value (JP06425, {part} kWh) differs from the whole "
                "(JP06424, {whole} kWh). The whole was imported. If you supply only the part, enter that "
                "as agreed usage.",
                count=len(differing),
                whole=number(sum((whole for whole, _part in differing), ZERO)),
                part=number(sum((part for _whole, part in differing), ZERO)),
            )
            self.days.doubts.append(Problem(message, place=point[:30]))

    def _keep(self, point: str) -> None:
        for day_text, half_hours in self._point_days:
            try:
                source, day = Source(supply_point=parse_identifier(point)), parse_date(day_text)
                for slot, kwh in half_hours:
                    self.days.put(source, day, parse_slot_number(slot).half_hours, parse_kwh(kwh), None)
            except BadValue as fault:
                place = f"{point[:30]} {day_text[:10]}".strip()
                self.days.problems.append(Problem(str(fault), place=place))


def _decoded(file: IO[bytes], size: int, progress: Progress) -> Iterator[str]:
    chunk = file.read(_CHUNK)
    decoder = codecs.getincrementaldecoder(_encoding(chunk))()
    while chunk:
        yield decoder.decode(chunk)
        progress(file.tell(), size)
        chunk = file.read(_CHUNK)


def read_grid_xml(file: IO[bytes], size: int, progress: Progress) -> HalfHourFile:
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import DefusedXMLParser, ParseError

    message = _Message()
    parser = DefusedXMLParser(target=message, forbid_dtd=True)
    try:
        for text in _decoded(file, size, progress):
            parser.feed(text)
        parser.close()
    except DefusedXmlException as error:
        raise Refused(
            _("The XML has a DOCTYPE, which is not read for safety. Use the grid company's file unchanged.")
        ) from error
    except (ParseError, UnicodeError) as error:
        raise _unreadable() from error
    return message.days.finish()
