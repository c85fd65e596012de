"""Usage, common areas and the supplier's bills, imported from the screens that show them."""

from tests.offices import TODAY


def test_each_table_is_imported_from_its_screen(office, user, tmp_path):
    office.building()
    office.contract()
    user.start(office.book, TODAY)

    def take(*lines):
        path = tmp_path / "表.csv"
        path.write_text("\n".join(lines), encoding="cp932")
        user.will_choose(path)
        user.click("ファイルを選")
        user.click("取り込む")

    user.go("検針")
    user.menu("取り込", "話し合いや推定で決めた使用量")
    take("お客さま番号,請求月,区分,使用量", "101,2026-02,協定,200")
    user.go("集計")
    user.tab("親メーター")
    user.click("表から取り込む")
    take("建物コード,請求月,使用量,請求額", "A,2026-02,1000,30000")
    user.go("契約者")
    user.tab("共用部")
    user.click("表から取り込む")
    take("建物コード,開始月,親メーターの残り,按分方法", "A,2026-02,あり,均等")
    book = office.book
    assert [table.count() for table in (book.rulings, book.master_bills, book.common_areas)] == [1, 1, 1]
