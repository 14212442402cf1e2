"""An event's parts as a form. The fields follow from each kind's definition."""

from dataclasses import fields
from typing import Any

from django import forms

from contracts.currencies import currency_choices
from contracts.figures import DIGITS, SHARE_PRICE_DECIMALS, FigureInput

from ..calculation.errors import InvalidInput
from ..calculation.terms import KINDS, Part
from ..calculation.terms_format import MAX_PARTS, figures_of, read_part, read_terms, write_terms


def _fields_of(kind: type[Part]) -> dict[str, forms.Field]:
    found: dict[str, forms.Field] = {
        name: FigureInput(
            label=figure.label, required=False, max_digits=DIGITS + 4, decimal_places=SHARE_PRICE_DECIMALS
        )
        for name, figure in figures_of(kind).items()
    }
    names = {field.name for field in fields(kind)}
    if "per" in names:
        choices = [("old_share", "old share"), ("new_share", "new share")]
        found["per"] = forms.ChoiceField(label="Paid per", choices=choices, initial="old_share", required=False)
    if "currency" in names:
        choices = [("", "the share's"), *currency_choices()]
        found["currency"] = forms.ChoiceField(label="Currency", choices=choices, required=False)
    return found


class PartForm(forms.Form):
    """Each kind has its own fields, so that a figure typed for one kind cannot end up in another."""

    kind = forms.ChoiceField(
        choices=[("", "No part"), *((kind, part.label) for kind, part in KINDS.items())], required=False
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.part: Part | None = None
        for kind, part in KINDS.items():
            self.fields.update({f"{kind}-{name}": field for name, field in _fields_of(part).items()})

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
            name.removeprefix(f"{kind}-"): value
            for name, value in self.cleaned_data.items()
            if name.startswith(f"{kind}-") and value not in (None, "")
        }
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
    def terms(self) -> list[dict[str, str]]:
        return write_terms(form.part for form in self.forms if form.part)

    def clean(self) -> None:
        if any(self.errors) or not self.terms:
            return
        try:
            read_terms(self.terms)
        except InvalidInput as error:
            raise forms.ValidationError(error.reason[0].upper() + error.reason[1:]) from None


PartFormSet = forms.formset_factory(PartForm, BasePartFormSet, extra=4, max_num=MAX_PARTS, absolute_max=MAX_PARTS)


def parts_formset(data: Any, terms: list[dict[str, str]]) -> BasePartFormSet:
    initial = [
        {name if name == "kind" else f"{part['kind']}-{name}": value for name, value in part.items()} for part in terms
    ]
    formset = PartFormSet(data, initial=initial, prefix="parts")
    assert isinstance(formset, BasePartFormSet)
    return formset
