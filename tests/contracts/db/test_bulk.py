import gc
from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.db import IntegrityError, transaction

from contracts.db.bulk import as_decimals, insert_rows, read_columns, relaxed_gc
from contracts.db.decimals import fits
from contracts.models import Series, Settlement


def test_figures_are_read_back_to_the_last_digit(desk):
    series = desk.list_one(desk.contract(desk.listing(), "KN6", "future"), "one", "2015-06-19")
    prices = ["0.000000", "0.000001", "0.100000", "7.000000", "8.345675", "999999999.999999", None]
    days = [date(2015, 1, 5) + timedelta(days) for days in range(len(prices))]
    rows = [(series.pk, day.isoformat(), price) for day, price in zip(days, prices, strict=True)]
    insert_rows(Settlement, ("series_id", "day", "price"), rows)
    read_days, flags, figures = read_columns(Settlement.objects.order_by("day"), "day", "series__flex", "price")
    assert [None if figure is None else str(figure) for figure in as_decimals(figures, 6)] == prices
    assert (read_days, {repr(flag) for flag in flags}) == (days, {"False"})


@pytest.mark.parametrize("count", [0, 1, 133, 134, 13_301])
def test_any_number_of_rows_is_inserted_and_then_updated(desk, count):
    series = desk.list_one(desk.contract(desk.listing(), "KN6", "future"), "one", "2015-06-19")
    days = [date(2015, 1, 5) + timedelta(days) for days in range(count)]
    for first in (0, 7):
        rows = ((series.pk, day.isoformat(), interest) for interest, day in enumerate(days, first))
        insert_rows(Settlement, ("series_id", "day", "open_interest"), rows, key=("series_id", "day"))
    stored = Settlement.objects.order_by("day").values_list("open_interest", "day")
    assert list(stored) == list(enumerate(days, 7))


def test_a_row_that_exists_is_refused_without_a_key(desk):
    series = desk.list_one(desk.contract(desk.listing(), "KN6", "future"), "one", "2015-06-19")
    rows = ((Series.objects.get(pk=series.pk).pk, "2015-01-05") for _ in range(2))
    with pytest.raises(IntegrityError), transaction.atomic():
        insert_rows(Settlement, ("series_id", "day"), rows)
    assert not Settlement.objects.exists()


def test_no_rows_give_empty_columns(db):
    assert read_columns(Settlement.objects.all(), "day", "price") == [[], []]


@pytest.mark.parametrize(
    ("written", "is_kept"),
    [
        ("999999999.999999", True),
        ("999999999.9999999", False),
        ("1000000000", False),
        ("1.2500000000000000000000000000000000", True),
        ("1.2500000000000000000000000000000001", False),
        ("1e-7", False),
        ("Infinity", False),
    ],
)
def test_a_figure_fits_only_if_its_column_keeps_every_digit(written, is_kept):
    assert fits(Decimal(written), 6) is is_kept


def test_the_garbage_collector_is_put_back_whichever_job_ends_first():
    usual, first, second = gc.get_threshold(), relaxed_gc(), relaxed_gc()
    first.__enter__()
    second.__enter__()
    assert gc.get_threshold()[0] > usual[0]
    first.__exit__(None, None, None)
    second.__exit__(None, None, None)
    assert gc.get_threshold() == usual
