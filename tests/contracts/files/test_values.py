from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from contracts.files.dates import Month, parse_date, parse_expiry
from contracts.files.errors import BadValue
from contracts.files.numbers import parse_number, typed
from contracts.queries.calendars import ONE_DAY, Calendar

JUNE_19 = date(2015, 6, 19)
DAYS = st.dates(date(1990, 1, 1), date(2089, 12, 31))
ALMOST = (
    st.text()
    | st.text("0123456789.,-+/ '€eE():TJunmai", max_size=14)
    | st.from_regex(r"\d{1,4}[-./]\d{1,2}[-./]\d{1,4}", fullmatch=True)
)


@pytest.mark.parametrize(
    ("text", "convention", "value"),
    [
        ("1,200.50", "point", "1200.50"),
        ("1.200,50", "comma", "1200.50"),
        ("1 200,5", "comma", "1200.5"),
        ("1'200.5", "point", "1200.5"),
        ("€ 6,40", "comma", "6.40"),
        ("6.40 EUR", "point", "6.40"),
        ("612.2p", "point", "612.2"),
        ("(0.02)", "point", "-0.02"),
        ("−0,02", "comma", "-0.02"),
        (".5", "point", "0.5"),
        ("5E-02", "point", "0.05"),
    ],
)
def test_a_number_keeps_the_digits_that_were_written(text, convention, value):
    assert str(parse_number(text, convention)) == value


@pytest.mark.parametrize(
    "text", ["1,20", "0,200", "1,2000", "1.2.3", "12 34", "1,200 000", "5%", "NaN", "1e99", "--1", "(1", ".", "٣"]
)
def test_what_only_looks_like_a_number_is_refused(text):
    with pytest.raises(BadValue):
        parse_number(text, "point")


@pytest.mark.parametrize(
    "text",
    [
        "2015-06-19",
        "19/06/2015",
        "19.06.2015",
        "20150619",
        "42174",
        "19-Jun-15",
        "19JUN2015",
        "June 19, 2015",
        "19. Juni 2015",
        "19 juin 2015",
        "2015/6/19",
        "2015-06-19 00:00:00",
        "19/6/15",
    ],
)
def test_a_date_in_any_usual_form(text):
    assert parse_date(text, "dmy") == parse_expiry(text, "dmy") == JUNE_19


@pytest.mark.parametrize("text", ["Jun15", "JUN 2015", "201506", "2015-06", "06/2015", "juin-15", "Jun '15"])
def test_an_expiry_by_its_month(text):
    assert parse_expiry(text, "dmy").usual_expiry == JUNE_19


@pytest.mark.parametrize(
    "text", ["31/02/2015", "15-Jun", "06.19.2015", "1900-01-01", "2015-06-18T22:00:00Z", "201513", "100"]
)
def test_what_is_no_certain_day_is_refused(text):
    with pytest.raises(BadValue):
        parse_expiry(text, "dmy")


@pytest.mark.parametrize("exchange", ["XEUR", "XPAR", "XAMS"])
def test_the_usual_expiry_is_the_one_that_the_calendars_give(exchange):
    months = [Month(year, month) for year in (2015, 2019, 2022, 2025) for month in range(1, 13)]
    assert [month.usual_expiry for month in months] == [
        Calendar(exchange).before(month.third_friday + ONE_DAY) for month in months
    ]
    assert Month(2019, 4).usual_expiry == date(2019, 4, 18)


@pytest.mark.parametrize(
    ("parse", "conventions", "types"),
    [
        (parse_number, ("point", "comma"), Decimal),
        (parse_date, ("dmy", "mdy"), date),
        (parse_expiry, ("dmy", "mdy"), date | Month),
    ],
)
@given(text=ALMOST)
def test_any_text_gives_a_value_or_a_clean_error(parse, conventions, types, text):
    for convention in conventions:
        try:
            outcome = parse(text, convention)
        except BadValue as error:
            outcome = error
        assert isinstance(outcome, types | BadValue)
        assert not isinstance(outcome, Decimal) or outcome.is_finite()


@given(st.decimals("0", "99999999", places=6), st.sampled_from([(".", ","), (",", "."), (",", " "), (".", "'")]))
def test_a_number_comes_back_however_it_was_written(value, marks):
    text = f"{value:,f}".translate(str.maketrans(".,", "".join(marks)))
    assert parse_number(text, "point" if marks[0] == "." else "comma") == value
    assert typed(float(value)) == value


def test_a_spreadsheets_own_arithmetic_noise_is_dropped():
    assert (str(typed(0.1 + 0.2)), str(typed(1e-05)), str(typed(100.0))) == ("0.3", "0.00001", "100")


@given(DAYS, st.sampled_from(["%Y-%m-%d", "%d/%m/%Y", "%d.%m.%y", "%Y%m%d", "%d %b %Y"]))
def test_a_date_comes_back_however_it_was_written(day, form):
    assert parse_date(day.strftime(form), "dmy") == day
    assert parse_date(day.strftime("%m/%d/%Y"), "mdy") == day
