"""Small stories told through the commands. tests/fixtures/README.md has their notation."""

import csv
import io
import re
import shlex
from decimal import Decimal
from pathlib import Path

FOLDER = Path(__file__).parents[1] / "fixtures" / "cases"
_PEOPLE = {
    "101": ("見本 太郎", "ミホン タロウ"),
    "102": ("例示 花子", "レイジ ハナコ"),
    "103": ("架空 次郎", "カクウ ジロウ"),
}
_CLOCK = [f"{hour}:{minute}" for hour in range(24) for minute in ("00", "30")]


class Step:
    def __init__(self, line):
        self.mark, self.words, self.file, self.outcome = line[0], shlex.split(line[2:]), [], None


def stories():
    """Each one's steps, by its file and name."""
    found = {}
    for path in sorted(FOLDER.glob("*.txt")):
        for line in path.read_text(encoding="utf-8").splitlines():
            if line.startswith("## "):
                steps = found[f"{path.stem}:{line[3:]}"] = []
            elif line.startswith(("$ ", "= ")):
                steps.append(Step(line))
            elif line.startswith("    "):
                steps[-1].file += _expanded(line[4:])
            elif line.startswith("> "):
                steps[-1].outcome = line[2:]
    return found


def _expanded(line):
    line = re.sub(r"\{48×(.*?)\}", lambda cell: ",".join(48 * [cell[1]]), line)
    line = line.replace("{times}", ",".join(_CLOCK))
    if "{time}" not in line:
        return [line]
    return [line.replace("{time}", time).replace("{n}", str(n)) for n, time in enumerate(_CLOCK, 1)]


def _columns(words):
    return {column: value for column, _sign, value in (word.partition("=") for word in words)}


class Player:
    def __init__(self, kenshin, book):
        self._kenshin, self._book, self._terms = kenshin, book, "bulk-tokyo-2025"

    def play(self, steps):
        for step in steps:
            if step.mark == "=":
                self._compare(step.words)
            elif not self._goes_on(step, self._do(step)):
                return
        checked = self._run("check")
        assert checked.status == 0, checked.err

    def _run(self, command, *words):
        words = (FOLDER / word if str(word).startswith("files/") else word for word in words)
        return self._kenshin(command, self._book, *words)

    def _save(self, text, suffix=".csv"):
        path = self._book.with_name("file" + suffix)
        path.write_bytes(text.encode())
        return path

    def _load(self, kind, rows):
        rows, text = list(rows), io.StringIO()
        csv.writer(text).writerows([rows[0], *(row.values() for row in rows)])
        return self._run("import", kind, self._save(text.getvalue()))

    def _do(self, step):
        verb, *words = step.words
        if short := getattr(self, f"short_{verb}", None):
            return short(*words)
        if step.file:
            words.append(self._save("\n".join(step.file) + "\n", ".toml" if "terms" in words else ".csv"))
        return self._run(verb, *words)

    def short_office(self, count, *changes):
        built = self.short_building(*changes)
        assert built.status == 0, built.err
        priced = self._load("prices", (self._prices(f"2026-{month:02}") for month in range(1, 11)))
        numbers = [str(101 + n) for n in range(int(count))]
        return self._load("contracts", map(self._contract, numbers)) if numbers else priced

    def short_building(self, *changes):
        row = {"建物コード": "A", "建物名": "見本ハイツ", "約款": self._terms, "検針日": 10} | _columns(
            changes
        )
        self._terms = row["約款"]
        return self._load("buildings", [row])

    def short_contract(self, number, *changes):
        return self._load("contracts", [self._contract(number) | _columns(changes)])

    def short_price(self, month, *changes):
        return self._load("prices", [self._prices(month) | _columns(changes)])

    def short_read(self, day, *indexes):
        rows = ({"計器番号": m, "検針日": day, "指針": index} for m, index in _columns(indexes).items())
        return self._load("readings", rows)

    def short_pay(self, day, *amounts):
        rows = ({"お客さま番号": n, "入金日": day, "金額": yen} for n, yen in _columns(amounts).items())
        return self._load("payments", rows)

    def short_issue(self, month, day=None):
        return self._run("bill", month, "--issue", "--date", day or f"{month}-15")

    def _prices(self, month):
        return {
            "約款": self._terms,
            "請求月": month,
            "燃料費調整単価": 0,
            "値引き単価": 0,
            "再エネ賦課金単価": 4,
        }

    def _contract(self, number):
        name, kana = _PEOPLE.get(number, ("仮名 三郎", "カメイ サブロウ"))
        return _columns(
            shlex.split(
                f"お客さま番号={number} 氏名='{name}' フリガナ='{kana}' 建物コード=A 部屋番号={number} "
                f"契約種別=従量電灯B 契約容量=30A 開始日=2025-08-01 前回検針日=2026-01-10 計器番号=M{number} "
                "開始指針=1000 桁数=5 支払方法=クレジットカード"
            )
        )

    def _goes_on(self, step, ran):
        verb, _space, words = (step.outcome or "").partition(" ")
        seen = (step.words, ran.err)
        statuses = {"refused": [1], "says": [0, 1], "may-refuse": [0, 1]}.get(verb, [0])
        assert ran.status in statuses, seen
        if verb == "quiet":
            assert not ran.err.strip(), seen
        elif verb and (ran.status or verb != "may-refuse"):
            assert any(word in ran.err for word in words.split("|")), seen
        return not ran.status or verb == "refused"

    def _compare(self, words):
        colon = words.index(":")
        kind, _at, day = words[0].partition("@")
        exported = self._run("export", kind, *(("--date", day) if day else ()))
        assert exported.status == 0, exported.err
        chosen = _columns(words[1:colon]).items()
        rows = [row for row in csv.DictReader(io.StringIO(exported.out)) if chosen <= row.items()]
        for column, expected in _columns(words[colon + 1 :]).items():
            if column == "件数":
                assert len(rows) == int(expected), (words, rows)
            elif re.fullmatch(r"-?[0-9.]+", expected):
                assert rows, words
                assert sum(Decimal(row[column]) for row in rows) == Decimal(expected), (words, rows)
            else:
                assert {row[column] for row in rows} == {expected}, (words, rows)
