from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from itertools import product
from typing import Any

from django import forms

from ..db.decimals import DIGITS, TERMS_DECIMALS, FigureInput
from ..files.dates import Month
from ..files.exact_expiries import month_in
from ..models import Contract, Series
from ..queries.calendars import monthly_expiry
from ..services.series import MAX_VERSION, NewSeries
from .fields import DateInput, LongSelect, SeveralField, SeveralFigures

MOST_AT_ONCE = 20_000
TOO_MANY_SERIES = f"That is more than {MOST_AT_ONCE:,} series. List them in several goes."
EXPIRIES_HELP = "Dates or months. For example: 2027-03-19 Jun27"


class ContractChoice(forms.ModelChoiceField[Contract]):
    widget = LongSelect

    def label_from_instance(self, contract: Contract) -> str:
        return f"{contract}: {contract.company}, {contract.get_kind_display().lower()} on {contract.market}"


def _terms_figure(**kwargs: Any) -> FigureInput:
    return FigureInput(max_digits=DIGITS, decimal_places=TERMS_DECIMALS, min_value=Decimal("0.0001"), **kwargs)


class ExpiryField(forms.DateField):
    """A date, or a month such as Mar27."""

    def to_python(self, value: Any) -> Any:
        try:
            return super().to_python(value)
        except forms.ValidationError:
            if month := month_in(value):
                return month
            raise


def expiries_field(**kwargs: Any) -> SeveralField:
    return SeveralField(ExpiryField(), **kwargs)


def expiry_days(contract: Contract, given: Iterable[date | Month]) -> list[date]:
    """In order, with the contract's monthly expiry for each month."""
    return sorted(
        {one if isinstance(one, date) else monthly_expiry(contract, contract.listing(), *one) for one in given}
    )


def strikes_field(help_text: str = "") -> SeveralField:
    return SeveralFigures(_terms_figure(), required=False, help_text=help_text)


class MayBeMissedForm(forms.Form):
    """Its checkbox is hidden until the series turn out to date from before an adjustment, and so to have missed it."""

    confirmed = forms.BooleanField(
        label="These series were missed, and these are their terms from before the adjustment",
        required=False,
        widget=forms.HiddenInput,
    )

    def ask_to_confirm(self) -> None:
        self.fields["confirmed"].widget = forms.CheckboxInput()


class ListSeriesForm(MayBeMissedForm):
    """Lists each of the given strikes in each of the given expiries."""

    contract = ContractChoice(Contract.objects.select_related("company", "market"))
    expiries = expiries_field(help_text=EXPIRIES_HELP)
    strikes = strikes_field(help_text="For example: 6.40 6.80 7.20. Empty for a future.")
    types = forms.MultipleChoiceField(
        label="For each strike",
        choices=Series.Type.choices,
        initial=Series.Type.values,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    lot_size = _terms_figure(label="Lot", required=False, help_text="Empty for the contract's standard lot.")
    version = forms.IntegerField(initial=0, min_value=0, max_value=MAX_VERSION)
    lepo = forms.BooleanField(label="LEPO (low exercise price option)", required=False)
    flex = forms.BooleanField(label="Flexible series", required=False)
    listed_on = forms.DateField(
        required=False,
        widget=DateInput,
        help_text="Empty means already trading, or today if the contract has been adjusted before. "
        "An event adjusts the series that are listed before its ex date.",
    )
    field_order = ["contract", "expiries", "strikes", "types", "lot_size", "version", "lepo", "flex", "listed_on"]

    def clean(self) -> None:
        data = self.cleaned_data
        if self.errors:
            return
        if data["contract"].is_option:
            for name in ("strikes", "types"):
                if not data[name]:
                    self.add_error(name, f"{data['contract']} is an option, so this is needed.")
        elif data["strikes"]:
            self.add_error("strikes", f"{data['contract']} is a future, which has no strikes.")
        if not self.errors and len(data["expiries"]) * len(data["strikes"]) * len(data["types"]) > MOST_AT_ONCE:
            self.add_error(None, TOO_MANY_SERIES)

    def first_day(self, today: date) -> date | None:
        """The day given, or today if the contract has been adjusted: an earlier series would have missed that."""
        was_adjusted = self.cleaned_data["contract"].last_ex_date()
        return self.cleaned_data["listed_on"] or (today if was_adjusted else None)

    def series(self) -> list[NewSeries]:
        data = self.cleaned_data
        contract = data["contract"]
        strikes, types = (sorted(data["strikes"]), data["types"]) if contract.is_option else ([None], [""])
        shared = (data["lot_size"] or contract.standard_lot, data["version"], data["flex"], data["lepo"])
        return [
            NewSeries(expiry, type_, strike, *shared)
            for expiry, strike, type_ in product(expiry_days(contract, data["expiries"]), strikes, types)
        ]


class SplitForm(forms.Form):
    whole_shares = forms.IntegerField(
        label="Shares delivered",
        required=False,
        min_value=0,
        help_text="The clearing house's figure. Empty for the whole part of the lot.",
    )
