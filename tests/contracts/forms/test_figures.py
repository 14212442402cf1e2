from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.utils import translation

from contracts.db.decimals import FigureInput
from contracts.forms.series import strikes_field


@pytest.mark.parametrize(
    ("language", "typed", "meant"),
    [
        ("en", "26,40", "26.40"),
        ("en", "0,125", "0.125"),
        ("en", "1,0845", "1.0845"),
        ("en", "1234,567", "1234.567"),
        ("en", "1.234", "1.234"),
        ("de", "1,234", "1.234"),
        ("de", "26.40", "26.40"),
    ],
)
def test_a_figure_with_one_reading_is_taken(language, typed, meant):
    with translation.override(language):
        assert FigureInput().clean(typed) == Decimal(meant)


@pytest.mark.parametrize(
    ("language", "typed", "advice"),
    [
        ("en", "1,234", "Write 1234 or 1.234"),
        ("en", "-120,500", "Write -120500 or -120.500"),
        ("de", "1.234", "1234 .* 1,234"),
        ("en", "1,234.50", "no separators"),
        ("en", "1,234,567", "no separators"),
        ("en", "26,", "no separators"),
    ],
)
def test_a_figure_that_may_group_thousands_is_refused(language, typed, advice):
    with translation.override(language), pytest.raises(ValidationError, match=advice):
        FigureInput().clean(typed)


@pytest.mark.parametrize("typed", ["26,40 28", "26,40; 28,00", "26,40, 28", "26.40, 28"])
def test_strikes_take_a_decimal_comma_where_something_else_separates_them(typed):
    assert strikes_field().clean(typed) == [Decimal("26.40"), Decimal(28)]


@pytest.mark.parametrize("typed", ["48,50", "46.50 48,50"])
def test_a_comma_that_may_separate_two_strikes_is_refused(typed):
    with pytest.raises(ValidationError, match=r"Write 48\.50 for one, or 48 50 for two"):
        strikes_field().clean(typed)
