from django.db import transaction

from contracts.db.bulk import insert_rows
from contracts.db.remembered import remembering
from contracts.models import Holiday
from contracts.queries.calendars import exchange_calendar
from tests.support.desk import day

MONDAY = day("2027-03-15")


def is_open():
    return exchange_calendar("XPAR").is_open(MONDAY)


def test_a_calendar_is_read_once_for_a_piece_of_work_and_again_after_it(db, django_assert_num_queries):
    with django_assert_num_queries(2):
        with remembering():
            assert [is_open(), is_open(), is_open()] == [True] * 3
        assert is_open()


def test_a_write_is_seen_at_once_and_so_is_its_rollback(db):
    with remembering():
        assert is_open()
        with transaction.atomic():
            Holiday.objects.create(exchange="XPAR", day=MONDAY, reason="A strike")
            assert not is_open()
            transaction.set_rollback(True)
        assert is_open()


def test_a_write_of_many_rows_is_seen_too(db):
    with remembering():
        assert is_open()
        insert_rows(Holiday, ("exchange", "day", "reopened", "reason"), [("XPAR", "2027-03-15", False, "A strike")])
        assert not is_open()
