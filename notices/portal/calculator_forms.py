"""The calculator's forms."""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from contracts.db.decimals import DIGITS, SHARE_PRICE_DECIMALS, FigureInput
from contracts.models import Company
from contracts.reference.currencies import currency_choices
from contracts.reference.rulebook_names import rulebook_title
from contracts.reference.validators import validate_positive
from events.calculation import request as calculation
from events.calculation.errors import InvalidInput
from events.calculation.request import FUTURE, OPTION
from events.calculation.rulebooks import RULEBOOKS
from events.calculation.terms import KINDS, Part, Role
from events.calculation.terms_format import figures_of, read_part

TYPED_SERIES = 4
RATIO_KINDS = {kind: part for kind, part in KINDS.items() if part.role is not Role.BESIDE}


def _figure(label: Any, *, positive: bool = True) -> FigureInput:
    limits: dict[str, Any] = {"validators": [validate_positive]} if positive else {"min_value": 0}
    return FigureInput(label=label, required=False, max_digits=DIGITS, decimal_places=SHARE_PRICE_DECIMALS, **limits)


def _rulebook_choices() -> list[tuple[str, str]]:
    return [
        (name, rulebook_title(name, gettext("{venue} rules, {year} edition")))
        for name in sorted(RULEBOOKS, reverse=True)
    ]


class PriceForm(forms.Form):
    price = _figure(_("Cum price"))
    is_untouched = False  # no close is on file, and the visitor has not given a price
    asks_for_price = False


class OwnEventForm(forms.Form):
    """A part counts if any of its figures is filled in, so the form needs no script."""

    rulebook = forms.ChoiceField(label=_("Rulebook"), choices=_rulebook_choices)
    currency = forms.ChoiceField(label=_("Currency"), choices=currency_choices)
    price = _figure(_("Cum price"))
    holding = forms.ModelChoiceField(
        Company.objects.none(), label=_("My positions in"), required=False, empty_label="–"
    )

    def __init__(self, data: Any, companies: Any) -> None:
        super().__init__(data)
        self.fields["holding"].queryset = companies  # type: ignore[attr-defined]
        for kind, part in RATIO_KINDS.items():
            for name, figure in figures_of(part).items():
                self.fields[f"{kind}-{name}"] = _figure(_(figure.label), positive=not figure.may_be_zero)
        for place in range(TYPED_SERIES):
            self.fields[f"series{place}-strike"] = _figure(_("Strike"))
            self.fields[f"series{place}-lot"] = _figure(_("Lot"))
            self.fields[f"series{place}-price"] = _figure(_("Settlement price"), positive=False)

    def _group(self, prefix: str) -> list[forms.BoundField]:
        return [self[name] for name in self.fields if name.startswith(f"{prefix}-")]

    def parts(self) -> list[tuple[Any, list[forms.BoundField], bool]]:
        groups = ((_(part.label), self._group(kind)) for kind, part in RATIO_KINDS.items())
        return [(label, fields, any(field.value() or field.errors for field in fields)) for label, fields in groups]

    def series(self) -> list[list[forms.BoundField]]:
        return [self._group(f"series{place}") for place in range(TYPED_SERIES)]

    def _typed(self, prefix: str) -> dict[str, Decimal]:
        values = {field.name.partition("-")[2]: self.cleaned_data.get(field.name) for field in self._group(prefix)}
        return {name: value for name, value in values.items() if value is not None}

    def clean(self) -> None:
        self.terms: list[Part] = []
        for kind in RATIO_KINDS if not self.errors else ():
            try:
                self.terms += [read_part({"kind": kind, **typed})] if (typed := self._typed(kind)) else []
            except InvalidInput as error:
                self.add_error(f"{kind}-{error.field}", _("This is needed too."))
        for place in range(TYPED_SERIES) if not self.errors else ():
            if self._typed(f"series{place}").keys() - {"lot"} and "lot" not in self._typed(f"series{place}"):
                self.add_error(f"series{place}-lot", _("This is needed too."))
        if not self.errors and not self.terms:
            self.add_error(None, _("Fill in at least one part of the event."))
        if len(self.terms) > 1 and any(part.role is Role.GIVEN for part in self.terms):
            self.add_error(None, _("A given ratio stands alone."))

    def typed_contracts(self) -> tuple[calculation.Contract, ...]:
        rows = (self._typed(f"series{place}") for place in range(TYPED_SERIES))
        decimals = 0 if self.cleaned_data["currency"] == "GBX" else 2
        return tuple(
            calculation.Contract(
                str(place),
                OPTION if "strike" in row else FUTURE,
                (calculation.Series("0", row["lot"], row.get("strike"), settlement_price=row.get("price")),),
                strike_decimals=decimals,
            )
            for place, row in enumerate(rows, 1)
            if row
        )
