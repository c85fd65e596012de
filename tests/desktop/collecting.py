"""Steps on the payments screen that several tests take."""

from tests.formats.bank import zengin_files as bank


def enter_collector(user):
    account = {"銀行コード": "0005", "支店コード": "001", "口座番号": "7654321"}
    user.fill_in({"委託者コード": "0000012345", "委託者名": "カ)ミホン"} | account)
    user.click("保存")


def save_request(user, folder):
    user.will_choose(folder / "request.txt")
    user.click("依頼ファイルを保存")
    return folder / "request.txt"


def read_statement(user, folder, *transfers):
    user.tab("振込")
    user.will_choose(bank.saved(folder, bank.joined(bank.notice(*transfers))))
    user.click("入出金明細を読み込む")
