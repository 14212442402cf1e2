from typing import Any

from django import forms

from contracts.db.decimals import DIGITS, FigureInput
from contracts.forms.fields import CapitalsField, DateInput, IsinField, LongSelect
from contracts.models import Contract, Series
from contracts.reference.validators import validate_code

from ..inputs.remainder_classes import may_be_split
from ..instructions.successors import starts_later
from ..models import Event, MarketEvent, ZeroSettlement
from ..models.attachments import MAX_ATTACHMENT_BYTES
from ..models.events import FX_FIELDS
from ..results.lines import FormattedLine
from ..services.attachments import AttachedFile

_DATES = dict.fromkeys(("announced_on", "ex_date", "prices_day", "terms_day", "fx_date"), DateInput)


class TermsForm(forms.ModelForm[Any]):
    def rate_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ("fx_base", "fx_rate", "fx_quote", "fx_date", "fx_source")]

    def has_rate(self) -> bool:
        return any(field.value() or field.errors for field in self.rate_fields())


class EventForm(TermsForm):
    new_isin = IsinField(label="New ISIN", required=False)
    attachment = forms.FileField(
        required=False,
        help_text=f"The announcement itself, up to {MAX_ATTACHMENT_BYTES // 1024**2} MB. Only the desk sees it.",
    )
    remove_attachment = forms.BooleanField(required=False)

    class Meta:
        model = Event
        fields = [
            "company",
            "announced_on",
            "ex_date",
            "source",
            "source_url",
            "condition",
            "condition_met",
            "terms_day",
            "new_name",
            "new_isin",
            "reason",
            "prices_day",
            *FX_FIELDS,
        ]
        widgets = {**_DATES, "company": LongSelect}
        labels = {"reason": "Why the market sets the ratio, or chooses the method"}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["company"].disabled = bool(self.instance.pk)
        self.fields["ex_date"].help_text = "Leave it empty while it is still open, or an offer is conditional."
        self.fields["remove_attachment"].label = f"Remove {self.instance.attachment_name}"

    def clean_remove_attachment(self) -> bool:
        if removes := bool(self.cleaned_data["remove_attachment"]):
            self.instance.attachment_name = self.instance.attachment_sha256 = ""
        return removes

    def attached_file(self) -> AttachedFile | None:
        upload = self.cleaned_data["attachment"]
        return AttachedFile(upload.name, upload.read(MAX_ATTACHMENT_BYTES + 1)) if upload else None


class MarketEventForm(TermsForm):
    class Meta:
        model = MarketEvent
        fields = [
            "multiply_positions",
            "ruled_ordinary",
            "condition_wording",
            "source_wording",
            "remarks",
            "reason",
            "prices_day",
            *FX_FIELDS,
        ]
        widgets = {**_DATES, "remarks": forms.Textarea(attrs={"rows": 3})}
        labels = {"condition_wording": "The condition, translated", "source_wording": "The source, translated"}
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
        if market_event.rulebook and market_event.rulebook.has_multiplier:
            self.fields["code"].label = f"New symbol of {contract}"
            self.fields[
                "code"
            ].help_text = f"The clearing house chooses it: {contract}1, or {contract}2 if that is taken."
        elif contract in may_be_split(market_event):
            self.fields["code"].help_text = (
                f"For the remainder if the lot grows, such as {contract}O, or for its series if the lot shrinks, "
                f"such as {contract}X."
            )
        self.fields["code"].required = bool(stored)
        if not starts_later(market_event):
            del self.fields["first_day"]

    def clean(self) -> None:
        if self.cleaned_data.get("first_day") and self.cleaned_data.get("code") == "":
            self.add_error("code", "Give the code that starts on this day.")


class ZeroSettlementForm(forms.Form):
    outcome = forms.ChoiceField(choices=ZeroSettlement.Outcome.choices)
    amount = FigureInput(
        label="Cash per contract",
        required=False,
        min_value=0,
        max_digits=DIGITS,
        decimal_places=2,
        help_text="Writer to holder.",
    )
    note = forms.CharField(required=False, max_length=200, help_text="The notice prints this.")

    def __init__(self, data: Any, market_event: MarketEvent, line: FormattedLine) -> None:
        stored = market_event.zero_settlements.filter(series=line.series_id).values("outcome", "amount", "note").first()
        super().__init__(data, initial=dict(stored or {}), prefix=f"series-{line.series_id}")
        self.line, self.series = line, Series.objects.get(pk=line.series_id)

    def clean(self) -> None:
        closes = self.cleaned_data.get("outcome") == ZeroSettlement.Outcome.CLOSE_OUT
        if not closes and not self.line.lot_size:
            self.add_error("outcome", "A series with a lot of zero cannot carry on.")
        elif not self.errors and closes != (self.cleaned_data["amount"] is not None):
            self.add_error(
                "amount", "Give the amount, which may be 0." if closes else "A series that carries on gets no cash."
            )
