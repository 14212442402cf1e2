from typing import Any

from django import forms

from contracts.forms import CapitalsField, DateInput
from contracts.models import Contract, Market
from contracts.validators import validate_code

from ..models import Event, MarketEvent
from ..models.events import FX_FIELDS

_DATES = dict.fromkeys(("announced_on", "ex_date", "prices_day", "fx_date"), DateInput)


class TermsForm(forms.ModelForm[Any]):
    def rate_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ("fx_base", "fx_rate", "fx_quote", "fx_date", "fx_source")]

    def has_rate(self) -> bool:
        return any(field.value() or field.errors for field in self.rate_fields())


class EventForm(TermsForm):
    class Meta:
        model = Event
        fields = [
            "company",
            "announced_on",
            "ex_date",
            "condition",
            "condition_met",
            "reason",
            "prices_day",
            *FX_FIELDS,
        ]
        widgets = _DATES
        labels = {"reason": "Why the market sets the ratio"}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["company"].disabled = bool(self.instance.pk)


class MarketEventForm(TermsForm):
    class Meta:
        model = MarketEvent
        fields = ["condition_wording", "remarks", "reason", "prices_day", *FX_FIELDS]
        widgets = {**_DATES, "remarks": forms.Textarea(attrs={"rows": 3})}
        help_texts = {"reason": "Needed if this market has its own terms or rate. The notices print it."}


class SuccessorForm(forms.Form):
    code = CapitalsField(required=False, max_length=12, validators=[validate_code])
    first_day = forms.DateField(
        label="First trading day", required=False, widget=DateInput, help_text="May be announced later."
    )

    def __init__(self, data: Any, market_event: MarketEvent, contract: Contract) -> None:
        stored = market_event.successions.filter(contract=contract).values("code", "first_day").first()
        super().__init__(data, initial=dict(stored or {}), prefix=f"after-{contract.pk}")
        self.contract = contract
        self.fields["code"].label = f"New code after {contract}"
        self.fields["code"].required = bool(stored)
        if market_event.market.futures != Market.Futures.SUCCESSOR:
            del self.fields["first_day"]

    def clean(self) -> None:
        if self.cleaned_data.get("first_day") and self.cleaned_data.get("code") == "":
            self.add_error("code", "Give the code that starts on this day.")
