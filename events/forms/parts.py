"""An event's parts as a form. The fields follow from each kind's definition."""

from datetime import date
from typing import Any

from django import forms

from contracts.db.decimals import DIGITS, SHARE_PRICE_DECIMALS, FigureInput
from contracts.forms.fields import DateInput, LongSelect
from contracts.models import Company, RulebookEdition
from contracts.reference.currencies import currency_choices

from ..calculation.errors import InvalidInput
from ..calculation.rulebooks import RULEBOOKS
from ..calculation.terms import KINDS, CashPayout, ExpectedDividend, Method, Part, ShareExchange
from ..calculation.terms_format import (
    MAX_PARTS,
    PartJson,
    figures_of,
    keys_of,
    read_dividends,
    read_part,
    read_terms,
    write_terms,
)
from ..models.related_companies import with_names


class DividendsField(forms.CharField):
    """A line for each: its ex date, its amount, and perhaps its currency."""

    widget = forms.Textarea(attrs={"rows": 3, "cols": 24, "placeholder": "2027-05-11 1.60"})

    def prepare_value(self, value: Any) -> Any:
        return (
            "\n".join(
                " ".join(dividend[key] for key in ExpectedDividend._fields if key in dividend) for dividend in value
            )
            if isinstance(value, list)
            else value
        )

    def clean(self, value: Any) -> Any:
        dividends = []
        for line in filter(str.strip, super().clean(value).splitlines()):
            written = dict(zip(ExpectedDividend._fields, line.replace(";", " ").split(maxsplit=2), strict=False))
            try:
                read_dividends([written])
            except InvalidInput:
                raise forms.ValidationError(
                    f"Write “{line[:40]}” as a date and an amount, such as 2027-05-11 1.60."
                ) from None
            dividends.append(written)
        return dividends or None


def _companies() -> list[tuple[str, str]]:
    return [("", "None"), *((isin, f"{name} ({isin})") for name, isin in Company.objects.values_list("name", "isin"))]


def _other_fields(kind: type[Part], companies: list[tuple[str, str]]) -> dict[str, forms.Field]:
    """For the keys that are no figure."""
    methods = [("", "As the rulebook proposes"), (Method.RATIO.value, "Ratio"), (Method.FAIR_VALUE.value, "Fair value")]
    is_offer = issubclass(kind, ShareExchange)
    if not is_offer:
        methods = [("", "Take it off the strikes"), (Method.DELIVERABLE.value, "Add it to the deliverable")]
    other = "Bidder" if is_offer else "Company spun off"
    return {
        "isin": forms.ChoiceField(label=other, choices=lambda: companies, widget=LongSelect),
        "per": forms.ChoiceField(
            label="Paid per", choices=[("old_share", "old share"), ("new_share", "new share")], initial="old_share"
        ),
        "currency": forms.ChoiceField(label="Currency", choices=[("", "the share's"), *currency_choices()]),
        "method": forms.ChoiceField(label="Method" if is_offer else "Under OCC's rules", choices=methods),
        "rate": FigureInput(
            label="Interest rate, for a fair value" if is_offer else "Interest rate",
            help_text="0.025 is 2.5% a year.",
            decimal_places=SHARE_PRICE_DECIMALS,
        ),
        "dividends": DividendsField(label="Expected dividends", help_text="An ex date and an amount on each line."),
        "valuation_date": forms.DateField(
            label="Valuation date", widget=DateInput, help_text="Empty: the last trading day."
        ),
    }


def _fields_of(kind: type[Part], companies: list[tuple[str, str]], offers_deliverable: bool) -> dict[str, forms.Field]:
    found: dict[str, forms.Field] = {
        name: FigureInput(label=figure.label, max_digits=DIGITS + 4, decimal_places=SHARE_PRICE_DECIMALS)
        for name, figure in figures_of(kind).items()
    }
    found |= {name: field for name, field in _other_fields(kind, companies).items() if name in keys_of(kind)}
    if issubclass(kind, CashPayout) and not offers_deliverable:
        del found["method"]
    for field in found.values():
        field.required = False
    return found


class PartForm(forms.Form):
    """Each kind has its own fields, so that a figure typed for one kind cannot end up in another."""

    kind = forms.ChoiceField(
        choices=[("", "Nothing chosen"), *((kind, part.label) for kind, part in KINDS.items())],
        required=False,
    )

    def __init__(
        self, *args: Any, companies: list[tuple[str, str]], offers_deliverable: bool = False, **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.part: Part | None = None
        for kind, part in KINDS.items():
            own = _fields_of(part, companies, offers_deliverable)
            self.fields.update({f"{kind}-{name}": field for name, field in own.items()})

    def groups(self) -> list[tuple[str, str, list[forms.BoundField]]]:
        return [
            (kind, part.label, [self[name] for name in self.fields if name.startswith(f"{kind}-")])
            for kind, part in KINDS.items()
        ]

    def clean(self) -> None:
        kind = self.cleaned_data.get("kind")
        for name in [name for name in self.errors if name != "kind" and not name.startswith(f"{kind}-")]:
            del self.errors[name]
        if not kind or self.errors:
            return
        typed = {
            name.removeprefix(f"{kind}-"): str(value) if isinstance(value, date) else value
            for name, value in self.cleaned_data.items()
            if name.startswith(f"{kind}-") and value not in (None, "")
        }
        if "currency" in typed and any("currency" not in dividend for dividend in typed.get("dividends", ())):
            self.add_error(
                f"{kind}-dividends", "The offer has a currency of its own, so end each line with the dividend's."
            )
            return
        try:
            part = read_part({"kind": kind, **typed})
            part.check_direction()
        except InvalidInput as error:
            reason = error.reason if error.reason.startswith("a ") else f"this {error.reason}"
            self.add_error(f"{kind}-{error.field}", reason[0].upper() + reason[1:])
        else:
            self.part = part


class BasePartFormSet(forms.BaseFormSet[PartForm]):
    @property
    def terms(self) -> list[PartJson]:
        return write_terms(form.part for form in self.forms if form.part)

    def clean(self) -> None:
        if any(self.errors) or not self.terms:
            return
        try:
            read_terms(self.terms)
        except InvalidInput as error:
            raise forms.ValidationError(error.reason[0].upper() + error.reason[1:]) from None


PartFormSet = forms.formset_factory(PartForm, BasePartFormSet, extra=4, max_num=MAX_PARTS, absolute_max=MAX_PARTS)


def parts_formset(data: Any, terms: list[PartJson]) -> BasePartFormSet:
    return _formset(data, write_terms(with_names(read_terms(terms))) if terms else [], _companies())


def proposed_parts_formset(data: Any, terms: list[PartJson]) -> BasePartFormSet:
    """For terms from an announcement, which may lack figures or name a company that is not there yet."""
    companies = _companies()
    # Without a choice of its own, such a company would drop out of the terms unnoticed.
    unknown = {part["isin"] for part in terms if part.get("isin")} - dict(companies).keys()
    return _formset(data, terms[:MAX_PARTS], [*companies, *((isin, isin) for isin in sorted(unknown))])


def _formset(data: Any, terms: list[PartJson], companies: list[tuple[str, str]]) -> BasePartFormSet:
    initial = [
        {name if name == "kind" else f"{part['kind']}-{name}": value for name, value in part.items()} for part in terms
    ]
    with_multiplier = [name for name, rulebook in RULEBOOKS.items() if rulebook.has_multiplier]
    offers_deliverable = RulebookEdition.objects.filter(rulebook__in=with_multiplier).exists()
    settings = {"companies": companies, "offers_deliverable": offers_deliverable}
    formset = PartFormSet(data, initial=initial, prefix="parts", form_kwargs=settings)
    assert isinstance(formset, BasePartFormSet)
    return formset
