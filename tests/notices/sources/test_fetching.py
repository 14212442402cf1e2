import gzip
import os
from datetime import time, timedelta

import pytest
from django.db import IntegrityError, transaction

from contracts.errors import InvalidRecord, NotAllowed
from contracts.models import Import, SavedMapping, Source, SourceFile, User
from contracts.services.confirmations import may_confirm
from events.models import Announcement
from events.services import source_files
from events.services.imports import GivenFile, import_file
from events.services.source_files import dismiss_file
from events.services.sources import acting_as
from notices.delivery.source_alerts import raise_source_alarms
from notices.models import Mail
from notices.review.four_eyes import conflict_of
from notices.services.sources import look_at, queue_looks
from notices.services.tokens import create_token
from notices.verification import findings
from tests.contracts.files.test_archives import zipped
from tests.notices.sources.conftest import NATIXIS, closes, stored_closes
from tests.support.race import at_once

UNDATED = f"isin,close\n{NATIXIS},7.25\n"


def test_a_file_is_imported_under_the_sources_name_once_it_has_stopped_changing(feed):
    feed.set_up(pattern="*.CSV")
    for name in ("other.txt", ".hidden.csv"):
        feed.write(name, closes("9"))
    feed.write("empty.csv", "")
    feed.write("closes.csv", closes()[:-2])
    feed.look()
    feed.write("closes.csv", closes())
    feed.look()
    assert feed.states == []
    feed.look(3)
    assert (feed.states, stored_closes()) == (["imported"], {"2015-05-21": "7.25"})
    assert str(Import.objects.get().actor) == "Source: Closes"
    assert findings() == []


def test_a_replaced_file_is_imported_again_and_the_same_content_under_another_name_is_not(feed):
    feed.set_up().deliver("closes.csv", closes("7.25"))
    feed.deliver("closes.csv", closes("7.26"))
    feed.deliver("copy.csv", closes("7.25"))
    feed.deliver("copy.csv.gz", gzip.compress(closes("7.25").encode()))
    back = feed.deliver("closes.csv", closes("7.25"))
    assert feed.states == ["imported", "imported", "repeat", "repeat", "waiting"]
    assert ("puts back" in back.reason, stored_closes()) == (True, {"2015-05-21": "7.26"})


def test_text_that_stalls_within_a_figure_waits_until_the_whole_file_replaces_it(feed):
    half = feed.set_up().deliver("closes.csv", closes("7.25")[:-2])
    assert ("cut short" in half.reason, stored_closes()) == (True, {})
    feed.deliver("closes.csv", closes("7.25"))
    assert (feed.states, stored_closes()) == (["replaced", "imported"], {"2015-05-21": "7.25"})


def test_nothing_is_fetched_until_a_second_person_has_confirmed_each_change(feed, desk):
    feed.set_up(confirmed=False).deliver("closes.csv", closes())
    assert (feed.states, list(feed.troubles)) == ([], ["To confirm"])
    with pytest.raises(NotAllowed):
        feed.confirm(by=desk.administrator)
    feed.confirm()
    feed.look()
    feed.change(pattern="c*")
    feed.look(2)
    assert feed.states == []
    feed.confirm(by=desk.analyst)
    feed.look()
    assert (feed.states, findings()) == (["imported"], [])


def test_a_sources_file_bars_nobody_from_approving(feed, desk, announced):
    feed.set_up().deliver("closes.csv", closes())
    desk.settle(announced)
    final = desk.advance(announced)
    assert conflict_of(final, desk.approver) is None
    assert desk.approve(final).state == "approved"


def test_a_sources_name_is_no_login_and_has_only_the_rights_of_its_kind(feed, desk):
    actor = acting_as(feed.set_up().source)
    assert not any((actor.has_usable_password(), may_confirm(actor), actor.may_use_portal))
    with pytest.raises(NotAllowed):
        create_token(name="x", days=1, can_write=False, **desk.acting(actor))
    with pytest.raises(NotAllowed):
        desk.save(desk.series["KN1-1"].contract, by=actor, code="XX")
    with pytest.raises(IntegrityError), transaction.atomic():
        User.objects.filter(pk=actor.pk).update(is_active=True)
    assert "Source: Closes" not in desk.browser(desk.administrator).get("/admin/contracts/user/").text


@pytest.mark.parametrize(
    ("name", "written", "day_before", "day"),
    [
        ("closes_20150521.csv", "2015-05-21 17:45", False, "2015-05-21"),
        ("closes_20150521.csv", "2015-05-22 07:00", True, "2015-05-21"),
        ("closes.csv", "2015-05-21 17:45", False, None),
        ("closes_20150520.csv", "2015-05-21 17:45", False, None),
        ("closes_20150522.csv", "2015-05-22 07:00", False, None),  # named after the day of its download
        ("closes_20150522.csv", "2015-05-22 07:00", True, None),
        ("closes_19700102.csv", "1970-01-02 18:00", False, None),
    ],
)
def test_a_file_without_a_date_column_gets_a_day_only_if_its_name_and_time_agree(feed, name, written, day_before, day):
    feed.set_up(is_for_day_before=day_before).desk.at(written)
    feed.write(name, UNDATED)
    feed.desk.at("2015-05-22 19:00")
    feed.look(2)
    assert (feed.states, list(stored_closes())) == ((["imported"], [day]) if day else (["waiting"], []))


def test_a_late_file_raises_one_alarm_which_yesterdays_file_does_not_end(feed, desk):
    feed.set_up().deliver("closes.csv", closes(day="2015-05-20"))
    assert feed.troubles == {}
    desk.at("2015-05-21 18:01")
    feed.deliver("again.csv", closes(day="2015-05-20"))
    assert feed.troubles == {"Late": "The file for 21 May 2015 was expected by 18:00 on 21 May 2015."}
    for _ in range(2):
        raise_source_alarms(desk.now)
    sent = Mail.objects.filter(subject="Late: the source Closes").values_list("user__username", flat=True)
    assert sorted(sent) == ["analyst", "approver"]
    assert "was expected by 18:00" in desk.home()

    waiting = feed.deliver("closes.csv", closes("seven"))
    assert list(feed.troubles) == ["A file waits"]
    dismiss_file(waiting=waiting, reason="Garbled", **desk.acting())
    assert list(feed.troubles) == ["Late"]
    feed.deliver("closes.csv", closes())
    assert feed.troubles == {}


def test_no_file_is_expected_on_a_day_without_trading(feed, desk):
    feed.set_up(expected_by=time(19)).desk.at("2015-05-22 18:00")
    feed.deliver("closes.csv", closes(day="2015-05-22"))
    desk.at("2015-05-24 20:00")  # a Sunday
    feed.look()
    assert feed.troubles == {}


def test_a_file_with_other_headings_than_before_waits(feed):
    feed.set_up().deliver("a.csv", closes(day="2015-05-20"))
    file = feed.deliver("b.csv", f"isin,date,last\n{NATIXIS},2015-05-21,7.25\n")
    assert (file.state, "headings are not those" in file.reason) == ("waiting", True)


def test_each_announcement_goes_into_the_inbox_also_from_an_archive(feed):
    feed.set_up(kind="announcements").deliver("one.txt", "The first text")
    file = feed.deliver("more.zip", zipped({"two.txt": "The second text", "again.txt": "The first text"}))
    assert file.reason == "1 put into the inbox, 1 there already"
    received = Announcement.objects.order_by("pk").values_list("name", "received_by__username")
    assert list(received) == [("one.txt", "Source: Closes"), ("two.txt", "Source: Closes")]


@pytest.mark.parametrize(
    ("kind", "content"),
    [
        (
            "companies",
            f"isin,market,contract,kind,standard_lot\n{NATIXIS},PAR,KN9,option,100\n",
        ),
        ("series", "contract,expiry,type,strike,lot_size\nKN1,2015-09-18,C,7.00,100\n"),
        ("settlements", "contract,date,expiry,settle\nKN6,2015-05-21,Jun15,7.05\n"),
        ("dividends", f"isin,ex_date,amount\n{NATIXIS},2016-05-23,0.25\n"),
        ("rates", "date,base,quote,rate\n2015-05-21,EUR,USD,1.1133\n"),
        ("holidays", "exchange,date,status,reason\nXPAR,2015-08-12,closed,Outage\n"),
    ],
)
def test_each_kind_of_table_can_come_from_a_source(feed, kind, content):
    file = feed.set_up(kind=kind).deliver("2015-05-21.csv", content)
    assert (file.state, file.reason[:2] != "0 ", str(file.day)) == ("imported", True, "2015-05-21"), file.reason


def test_a_source_reads_nothing_outside_the_operators_folders(feed, tmp_path, settings):
    (tmp_path / "private.csv").write_text(closes())
    (feed.folder / "way-out").symlink_to(tmp_path)
    for folder in (tmp_path, feed.folder / "..", feed.folder / "way-out", "in"):
        with pytest.raises(InvalidRecord, match="a folder within"):
            feed.set_up(folder=str(folder))
    with pytest.raises(InvalidRecord, match="no slash"):
        feed.set_up(pattern="../*")
    (feed.folder / "link.csv").symlink_to(tmp_path / "private.csv")
    os.mkfifo(feed.folder / "pipe.csv")
    feed.set_up().look(2)
    assert feed.states == []
    settings.SOURCES = None
    feed.deliver("closes.csv", closes())
    assert (feed.states, "EXDATE_SOURCE_FOLDERS" in feed.troubles["Cannot be read"]) == ([], True)


def test_a_file_beyond_the_limit_is_not_read_and_waits(feed):
    with (feed.set_up().folder / "huge.csv").open("wb") as huge:
        huge.truncate(51 * 1024**2)
    feed.look(2)
    assert "larger than 50 MB" in feed.troubles["A file waits"]
    assert findings() == []


def test_a_file_whose_import_keeps_breaking_off_is_left_to_the_desk(feed, monkeypatch):
    monkeypatch.setattr(source_files, "import_file", lambda **_: 1 / 0)
    feed.set_up().write("closes.csv", closes())
    feed.look(5)
    assert "broke off 3 times" in feed.troubles["A file waits"]


def test_verify_finds_what_was_changed_behind_the_audit_trail(feed):
    waiting = feed.set_up().deliver("closes.csv", closes("seven"))
    Source.objects.update(pattern="x*")
    SourceFile.objects.update(content=b"other")
    SavedMapping.objects.create(kind="closes", layout="x", headings=["Prix"])
    found = " ".join(findings())
    for words in ("has another pattern", f"(number {waiting.pk}) does not match", "who added closes"):
        assert words in found


def test_a_sweep_without_sources_costs_one_query(desk, django_assert_num_queries, django_capture_on_commit_callbacks):
    with django_assert_num_queries(1), django_capture_on_commit_callbacks() as queued:
        queue_looks(desk.now)
    assert queued == []


def test_two_workers_fetch_and_import_a_file_once(committing, feed, desk):
    feed.set_up().write("closes.csv", closes())
    feed.look()
    at_once(*[lambda: look_at(source_id=feed.source.pk, now=desk.now + timedelta(minutes=1))] * 2)
    assert (feed.states, Import.objects.count()) == (["imported"], 1)


def test_the_late_file_ends_its_alarm_when_it_is_uploaded_but_another_senders_or_days_does_not(feed, desk):
    def upload(name, content):
        import_file(file=GivenFile("closes", name, content.encode()), **desk.acting())

    feed.set_up(pattern="closes_*.csv").desk.at("2015-05-21 18:01")
    upload("closes_old.csv", closes(day="2015-05-20"))
    upload("other.csv", closes())
    feed.look()
    assert list(feed.troubles) == ["Late"]
    upload("Closes_21.csv", closes())
    assert feed.troubles == {}
