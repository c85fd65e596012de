"""The words around a column's name, by what they do to its meaning."""

import re

ELECTRICITY, WATER, GAS = "電気", "水道", "ガス"
CUBIC = "m³"
"""Water or gas: a unit alone does not say which."""

_COMMODITIES = {
    ELECTRICITY: r"電気|電力量?(?=計|メータ|$)",
    WATER: r"(?<!下)(?:上下?)?水道|上水|給水|量水器|^水$",
    GAS: r"(?:都市|lp|プロパン)?ガス",
}
_AT_AN_END = {name: re.compile(rf"^(?:{word})用?の?|(?:{word})用?$") for name, word in _COMMODITIES.items()}
_AS_A_SUBJECT = {
    name: re.compile(rf"(?:{word})(?=メータ|子メータ|検針|使用|料|代|指針|台帳|用|の|と|及|\W|\d|$)")
    for name, word in _COMMODITIES.items()
}

_PLAIN_UNIT = r"kwh|kw|kva|m3|立米|円|%|m2"
_SCALED_UNIT = r"[mg]wh?|wh|[百千万]+(?:円|kwh)|銭|坪|帖|畳|リットル"
_UNIT = re.compile(rf"(?:単位)?((?:{_SCALED_UNIT}|{_PLAIN_UNIT}|a|w|l|倍|桁)(?:/\w+)?)")
_TRAILING_UNIT = re.compile(rf"(?<=[^a-z百千万/])(?:単位)?((?:{_SCALED_UNIT}|{_PLAIN_UNIT})(?:/\w+)?)$")
_STATED_UNIT = re.compile(rf"(?:単位は?|[(\[])({_SCALED_UNIT}|{_PLAIN_UNIT})(?![a-z])")
_SCALED = re.compile(rf"({_SCALED_UNIT}|w|l)(/\w+)?")

_RELIEVED = r"(?:値引き?|割引き?|補助金?|支援|軽減|緩和|控除|差し?引き?|措置)"
_HARMLESS = re.compile(
    r"|必須|任意|省略可|自動(計算)?|(要|手)?(入力|記入)欄?|選択|注?\d?|単位|-|[月火水木金土日]|[a-z]|例.*|.*(桁|文字|形式).*"
    r"|西暦|和暦|[ymd年月日/.-]+|[半全]角.*|数[字値]|整数|小数.*|漢字|フルネーム|敬称略|様|正式名?称?|法人名?|会社名|屋号"
    r"|ご?本人|入居者|居住者|契約者|借主|賃借人|お客さま|テナント|携帯|自宅|固定|現住所|送付先|請求先|.*[あ有]り?[/・].*"
    r"|今[回月]分?|当月分?|現在|最新|実施日?|実績|確定値?|検針[値時日月]?|読み?値?|[上下]半?期|月別|子?メータ[ー-]?値?|計器"
    r"|新|電灯|[低高]圧|税込み?|内税|ct|no\.?|番号|id|コード|変更後|[買受]電|順潮流?|.*(情報|状況|明細|記録|欄)"
    rf"|(.*{_RELIEVED}.{{0,4}}|適用|反映)前"
)
_ANOTHER_THING = re.compile(
    r"前[回月年々期]|先[々月]|昨年|次[回月]|来月|翌|旧|予定|見込|予算|平均|累計|合計|差[額引]"
    r"|保証|緊急|勤務|実家|家主|貸主|オーナー|所有者|管理会社|同居|転居|転送|駐車|駐輪|家賃|賃料|保険|敷金"
    r"|給湯|温水|お湯|下水|親メータ|売電|発電|逆潮|カナ|かな|ガナ|がな"
    r"|変更前|消費税(?!込)|税額|手数料|未[収納]|不足|残額|延滞|利息"
)
_ANOTHER_MEASURE = re.compile(
    rf"税[抜別]き?|外税|^(?:適用|反映)後$|{_RELIEVED}[^前()税 ]{{0,6}}?(?:後|済み?|込み?|含む|含ん)"
)


def take_commodity(word: str) -> tuple[str, str]:
    """The commodity that a header's word begins or ends with, and the rest of the word."""
    for name, pattern in _AT_AN_END.items():
        if (rest := pattern.sub("", word, 1)) != word:
            return name, rest
    return "", word


def commodities_in(title: str) -> set[str]:
    """水道橋ビル is about no water."""
    return {name for name, pattern in _AS_A_SUBJECT.items() if pattern.search(title)}


def take_unit(word: str) -> tuple[str, str]:
    if found := _UNIT.fullmatch(word):
        return found[1].replace("立米", "m3"), ""
    if found := _TRAILING_UNIT.search(word):
        return found[1].replace("立米", "m3"), word[: found.start()]
    return "", word


def units_in(title: str) -> list[str]:
    return [unit.replace("立米", "m3") for unit in _STATED_UNIT.findall(title)]


def fits_unit(unit: str, accepted: tuple[str, ...]) -> bool:
    """With none `accepted`, any unit fits that is no multiple or fraction of the usual one."""
    if unit == "a":
        return True  # over anything but a contract's size, it letters the column
    return unit.partition("/")[0] in accepted if accepted else not _SCALED.fullmatch(unit)


def is_harmless(word: str) -> bool:
    return bool(_HARMLESS.fullmatch(word))


def another_thing(word: str) -> str:
    """What in it speaks of another time, person or meter."""
    return found[0] if (found := _ANOTHER_THING.search(word)) else ""


def another_measure(word: str) -> str:
    """What in it says that the same thing is counted in another way."""
    return found[0] if (found := _ANOTHER_MEASURE.search(word)) else ""
