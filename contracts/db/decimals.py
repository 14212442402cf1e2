"""Decimal columns that are exact on both databases, and the form field that reads them."""

import re
from collections.abc import Sequence
from decimal import Context, Decimal
from itertools import repeat
from operator import eq
from typing import Any

from django import forms
from django.db import models
from django.utils.formats import get_format
from django.utils.translation import gettext as _

from ..reference.notation import trimmed

# SQLite keeps a decimal as a float, which is exact to 15 digits.
DIGITS = 15
SHARE_PRICE_DECIMALS = 8
CONTRACT_PRICE_DECIMALS = 6
TERMS_DECIMALS = 4
_STEPS = [Decimal(f"1e-{decimals}") for decimals in range(DIGITS + 1)]
_rounded = Context(prec=DIGITS + 1).quantize


def fits(value: Decimal, decimals: int) -> bool:
    return value.is_finite() and value.adjusted() < DIGITS - decimals and _rounded(value, _STEPS[decimals]) == value


def all_fit(values: Sequence[Decimal], decimals: int) -> bool:
    """As `fits` for each of some finite values, in a third of the time."""
    if not (fits(min(values), decimals) and fits(max(values), decimals)):
        return False
    return all(map(eq, map(_rounded, values, repeat(_STEPS[decimals])), values))


class FigureInput(forms.DecimalField):
    """A text box, because a browser's number box drops a comma silently and turns with the mouse wheel."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "autocomplete": "off", "class": "figure"})

    def to_python(self, value: Any) -> Any:
        """Takes the other language's decimal mark too, unless it could be grouping thousands."""
        written, mark = "" if value is None else str(value).strip(), get_format("DECIMAL_SEPARATOR")
        own, other = re.escape(mark), "[,]" if mark == "." else "[.]"
        if grouped := re.fullmatch(rf"(-?[1-9][0-9]{{0,2}}){other}([0-9]{{3}})", written):
            readings = {"typed": written, "whole": "".join(grouped.groups()), "fraction": mark.join(grouped.groups())}
            raise forms.ValidationError(
                _("%(typed)s can be read in two ways. Write %(whole)s or %(fraction)s.") % readings
            )
        if written and not re.fullmatch(rf"-?([0-9]+{own}?[0-9]*|{own}[0-9]+|[0-9]+{other}[0-9]+)", written):
            raise forms.ValidationError(_("Write a number with a point and no separators, such as 1250.75."))
        return super().to_python(written.replace(",", "."))

    @staticmethod
    def written(value: Decimal) -> str:
        """As this field takes it in the active language."""
        return f"{value:f}".replace(".", get_format("DECIMAL_SEPARATOR"))

    def prepare_value(self, value: Any) -> Any:
        return self.written(trimmed(value)) if isinstance(value, Decimal) else value


class FigureField(models.DecimalField):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"max_digits": DIGITS, **kwargs})

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(*args, **{"form_class": FigureInput, **kwargs})
