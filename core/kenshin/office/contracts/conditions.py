"""The terms' main conditions, spelled for the contract paper."""

from collections.abc import Iterator

from kenshin.base.japanese import number
from kenshin.base.periods import LAST_DAY
from kenshin.terms.model import Version
from kenshin.terms.rules import (
    ContractRules,
    DueRule,
    DueRules,
    HolidayMove,
    LateNotice,
    NoticeKind,
    Obligation,
    RatePeriod,
    Renewal,
)

Rows = Iterator[tuple[str, str]]

_HOLIDAYS = {
    HolidayMove.LATER: "その日が休日のときは、翌営業日とします。",
    HolidayMove.EARLIER: "その日が休日のときは、前営業日とします。",
    HolidayMove.STAYS: "",
}
_RENEWALS = {
    Renewal.NONE: "期間の定めはありません。",
    Renewal.APRIL: "3月31日までとし、お申し出がなければ毎年4月1日に同じ条件で1年間更新します。",
    Renewal.ANNIVERSARY: "1年間とし、お申し出がなければ同じ条件で1年ごとに更新します。",
}
_SANCTIONS = {NoticeKind.STOP: "供給を停止する", NoticeKind.TERMINATION: "契約を解約する"}


def day_of_month(day: int) -> str:
    return "末日" if day == LAST_DAY else f"{day}日"


def _due(rules: DueRules) -> str:
    since = {
        Obligation.READING_DATE: "検針日",
        Obligation.CLOSING_DAY: f"締め日（毎月{day_of_month(rules.closing_day)}）",
        Obligation.INVOICE_DATE: "請求日",
    }[rules.obligation]
    month = {0: "当月", 1: "翌月", 2: "翌々月"}.get(rules.months_later, f"{rules.months_later}か月後")
    day = {
        DueRule.DAYS_AFTER: f"{since}の{rules.days}日後",
        DueRule.AFTER_BUSINESS_DAY: f"{since}の翌月の第{rules.business_day}営業日の{rules.days}日後",
        DueRule.DAY_OF_MONTH: f"{since}の{month}の{day_of_month(rules.day_of_month)}",
    }[rules.rule]
    exception = "（払込みを除きます）" if rules.slip_stays_on_holiday and _HOLIDAYS[rules.on_holiday] else ""
    return f"{day}です。{_HOLIDAYS[rules.on_holiday]}{exception}"


def payment_rows(version: Version) -> Rows:
    yield "お支払期日", _due(version.due)
    if (interest := version.interest).percent:
        rate = f"{'年' if interest.per is RatePeriod.YEAR else '1日あたり'}{number(interest.percent)}%"
        grace = (
            f"期日の翌日から{interest.grace_days}日以内のお支払いにはかかりません。"
            if interest.grace_days
            else ""
        )
        yield "延滞利息", f"お支払期日を過ぎたときは、{rate}の延滞利息を申し受けます。{grace}"
    for stage in version.stages:
        if sanction := _SANCTIONS.get(stage.kind):
            late = f"{stage.days_past_due}日" if stage.days_past_due else ""
            yield (
                "お支払いがないとき",
                f"お支払期日を{late}過ぎてもお支払いがないときは、{stage.notice_days}日前までに予告のうえ、{sanction}ことがあります。",
            )
            if (days := stage.other_contract_days) is not None:
                yield (
                    "ほかのご契約",
                    f"終了したものを含め、お支払期日を{days}日過ぎてもお支払いがないときも同様です。",
                )
    if months := version.deposit.max_months:
        yield "保証金", f"予想月額料金の{months}か月分を限度に、お預かりすることがあります。"


def _notice(rules: ContractRules) -> str:
    ahead = f"{rules.notice_months}か月前までに" if rules.notice_months else "あらかじめ"
    if rules.late_notice is LateNotice.GRID_CLOSED:
        end = "送配電事業者の手続きが完了した日"
    else:
        end = f"お知らせを受けた日{f'の{rules.notice_months}か月後まで' if rules.notice_months else ''}"
    return f"終了日を{ahead}お知らせください。お知らせが遅れたときは、{end}に終了します。"


def term_rows(version: Version) -> Rows:
    rules, penalties = version.contract, version.penalties
    yield "契約期間", _RENEWALS[rules.renewal]
    if rules.minimum_term_months:
        span = (
            "供給開始の翌月から数えて{}か月目の検針日まで"
            if rules.minimum_term_to_reading
            else "供給開始から{}か月"
        )
        yield "最低利用期間", f"{span.format(rules.minimum_term_months)}です。"
    if rules.lock_in_months:
        plans = f"{'、'.join(rules.lock_in_plans)}は、" if rules.lock_in_plans else ""
        yield "契約種別の変更", f"{plans}適用から{rules.lock_in_months}か月間は変更できません。"
    yield "解約", _notice(rules)
    if times := penalties.early_termination_times:
        yield "中途解約", f"契約期間の残りの基本料金の{number(times)}倍を申し受けます。"
    if penalties.within_year_percent:
        yield (
            "1年未満の解約・減少",
            "契約容量や契約電力を定めて1年未満で解約または減少するときは、料金を精算します。",
        )
    yield (
        "違約金",
        f"不正に{version.commodity.words.name}を使用されたときは、免れた金額の{number(penalties.misuse_times)}倍を申し受けます。",
    )
    if rules.cooling_off_days:
        yield (
            "クーリング・オフ",
            f"訪問販売や電話勧誘でお申込みの場合、この書面を受け取った日から{rules.cooling_off_days}日以内は、"
            "書面または電磁的記録により契約を解除できます。その場合、料金は一切いただきません。",
        )
