from collections.abc import Mapping
from decimal import Decimal
from typing import Any, TypedDict

from django import forms

from contracts.db.decimals import FigureInput
from contracts.forms.fields import DateInput
from contracts.models.series import TermsQuerySet

from ..calculation.request import MAX_VOLATILITY
from ..inputs.volatilities import DESK, NEIGHBOURS, OWN, Volatility


class UnconditionalForm(forms.Form):
    ex_date = forms.DateField(
        widget=DateInput, help_text="The contracts change or end after the close of the trading day before it."
    )


class SeriesIds(forms.Field):
    widget = forms.MultipleHiddenInput

    def to_python(self, value: Any) -> list[int]:
        return [int(key) for key in value or () if key.isascii() and key.isdecimal() and len(key) < 18]


class VolatilityChange(TypedDict):
    series_ids: list[int]
    volatility: Decimal | None  # None returns to the derived one
    reason: str


class VolatilityForm(forms.Form):
    series = SeriesIds(error_messages={"required": "Tick the series first."})
    percent = FigureInput(
        label="Volatility, %", required=False, min_value=0, max_value=MAX_VOLATILITY * 100, decimal_places=2
    )
    reason = forms.CharField(required=False, max_length=200, help_text="The notices print this.")

    def clean(self) -> None:
        for name in ("percent", "reason") if "derived" not in self.data else ():
            if self.cleaned_data.get(name, 0) in (None, ""):
                self.add_error(name, "A volatility of the desk's own needs its figure and its reason.")
        if "derived" not in self.data and 0 < (self.cleaned_data.get("percent") or 0) < 1:
            self.add_error("percent", "Give it in percent: 25 for 25%.")

    def change(self) -> VolatilityChange:
        volatility = None if "derived" in self.data else self.cleaned_data["percent"].scaleb(-2)
        return {
            "series_ids": self.cleaned_data["series"],
            "volatility": volatility,
            "reason": self.cleaned_data["reason"],
        }


class VolatilityFilter(forms.Form):
    expiry = forms.ChoiceField(required=False)
    source = forms.ChoiceField(
        required=False,
        choices=[
            ("", "Any"),
            (OWN, "Own prices"),
            (NEIGHBOURS, "Neighbours"),
            (DESK, "The desk"),
            ("none", "None yet"),
        ],
    )

    def __init__(self, data: Any, terms: TermsQuerySet) -> None:
        super().__init__(data)
        self.rows = list(terms.values_list("series_id", "series__expiry"))
        expiries = sorted({str(expiry) for _, expiry in self.rows})
        self.fields["expiry"] = forms.ChoiceField(
            required=False, choices=[("", "Any"), *zip(expiries, expiries, strict=True)]
        )

    def series_ids(self, known: Mapping[int, Volatility]) -> list[int]:
        expiry, source = (self.cleaned_data[name] if self.is_valid() else "" for name in ("expiry", "source"))
        return [
            key
            for key, own in self.rows
            if expiry in ("", str(own)) and source in ("", known[key].source if key in known else "none")
        ]
