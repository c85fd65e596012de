"""全銀 files, laid out by the offsets of the specification and without the code under test."""

from datetime import date

TODAY = date(2026, 12, 21)


def record(width, fields):
    """Spaces, with each text of `fields` at its byte offset."""
    data = bytearray(b" " * width)
    for offset, text in fields.items():
        encoded = text.encode("cp932")
        data[offset : offset + len(encoded)] = encoded
    assert len(data) == width
    return bytes(data)


def joined(records, separator=b"\r\n"):
    return b"".join(line + separator for line in records)


def patched(records, index, offset, text):
    line, encoded = records[index], text.encode("cp932")
    changed = list(records)
    changed[index] = line[:offset] + encoded + line[offset + len(encoded) :]
    return changed


def saved(folder, data, name="bank.txt"):
    path = folder / name
    path.write_bytes(data)
    return path


def result(*lines):
    """A 口座振替 result of `(customer number, yen, result code)`."""
    paid = [yen for _number, yen, code in lines if code == "0"]
    failed = [yen for _number, yen, code in lines if code != "0"]
    totals = {1: f"{len(lines):06}", 7: f"{sum(paid + failed):012}"}
    totals |= {
        19: f"{len(paid):06}",
        25: f"{sum(paid):012}",
        37: f"{len(failed):06}",
        43: f"{sum(failed):012}",
    }
    account = {1: "0001", 20: "001", 42: "1", 43: "0012345", 50: "ﾐﾎﾝ ﾀﾛｳ", 90: "0"}
    return [
        record(
            120, {0: "1910", 4: "0000012345", 14: "ｶ)ﾐﾎﾝ", 54: "1127", 58: "0005", 77: "001", 95: "17654321"}
        ),
        *(record(120, {0: "2", **account, 80: f"{yen:010}", 91: f"{n:020}", 111: c}) for n, yen, c in lines),
        record(120, {0: "8", **totals}),
        record(120, {0: "9"}),
    ]


def notice(*lines):
    """A 振込入金通知 of `(照会番号, 和暦 date, yen, payer)`."""
    return [
        record(200, {0: "1010", 4: "081221081201081221", 22: "0009", 41: "001", 59: "1", 60: "7654321"}),
        *(
            record(200, {0: "2", 1: serial, 7: day, 13: day, 19: f"{yen:010}", 29: "0" * 10, 49: payer})
            for serial, day, yen, payer in lines
        ),
        record(200, {0: "8", 1: f"{len(lines):06}", 7: f"{sum(line[2] for line in lines):012}"}),
        record(200, {0: "9"}),
    ]


def ledger(opening, *lines):
    """An 入出金取引明細 of `(和暦 date, yen, 取引区分, payer)`, where negative yen go out."""
    header = {0: "1030", 4: "081221081201081221", 22: "0009", 41: "001", 59: "000", 62: "1", 63: "0007654321"}
    into = [line[1] for line in lines if line[1] > 0]
    out = [-line[1] for line in lines if line[1] < 0]
    totals = {1: f"{len(into):06}", 7: f"{sum(into):013}", 20: f"{len(out):06}", 26: f"{sum(out):013}"}
    return [
        record(200, {**header, 113: "1", 115: f"{opening:014}"}),
        *(
            record(
                200, {0: "2", 9: day, 15: day, 21: "12"[yen < 0], 22: kind, 24: f"{abs(yen):012}", 81: payer}
            )
            for day, yen, kind, payer in lines
        ),
        record(200, {0: "8", **totals, 54: f"{len(lines):07}"}),
        record(200, {0: "9", 1: f"{len(lines) + 3:010}", 11: "00001"}),
    ]
