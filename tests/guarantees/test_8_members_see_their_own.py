import time_machine
from django.test import Client

from contracts.services.positions import Holding, record_positions
from tests.support.desk import day
from tests.support.reading import page_text


def statuses(browser, notice):
    return {browser.get(f"/notices/{notice.pk}/{tail}").status_code for tail in ("", "pdf/", "csv/")}


def test_a_notice_is_invisible_until_it_is_published(desk, entered):
    member, notice = desk.browser(desk.member_user("A")), desk.notice(entered, "first")
    for step in (desk.submit, desk.approve, desk.publish):
        assert statuses(member, notice) == {404}
        assert "Natixis" not in page_text(member.get("/"))
        notice = step(notice)
    assert statuses(member, notice) == {200}
    assert "Natixis" in page_text(member.get("/"))


def test_outsiders_and_shut_out_firms_see_nothing(desk, published):
    user = desk.member_user("A")
    desk.save(user.member, by=desk.administrator, is_active=False)
    assert statuses(Client(), published) == {302}
    assert statuses(desk.browser(user), published) == {403}
    assert statuses(desk.browser(desk.user("no-firm")), published) == {403}


def test_a_member_cannot_reach_the_desk(desk, final):
    member = desk.browser(desk.member_user("A"))
    for path in ("", f"notices/notice/{final.pk}/pdf/", "contracts/position/", "pulse/"):
        assert member.get(f"/admin/{path}", follow=True).status_code == 403


def test_a_member_sees_only_its_own_positions(desk, entered):
    series, users = desk.series["KN1-1"], [desk.member_user("A"), desk.member_user("B")]
    for user, holding in zip(users, (Holding(long=4711), Holding(short=9876)), strict=True):
        holdings = {(series.pk, "house"): holding}
        record_positions(
            member=user.member, contract=series.contract, day=day("2015-04-14"), holdings=holdings, **desk.acting()
        )

    with time_machine.travel(desk.now):
        text = page_text(desk.browser(users[0]).get("/positions/", {"member": users[1].member_id}))
    assert "4711" in text
    assert "9876" not in text
