"""The calculator's forms."""

from dataclasses import replace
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
from events.calculation.rulebooks import RULEBOOKS, USUAL_CURRENCIES
from events.calculation.terms import KINDS, Method, Part, Role
from events.calculation.terms_format import figures_of, read_part
from events.results.wording import number

from .calculator_fields import FAMILIES, HAPPENS

TYPED_SERIES = 4
_PRICES = {
    "price": _("Cum price"),
    "ex_price": _("VWAP of the ex date"),
    "announcement_price": _("Close before the announcement"),
    "tick": _("Tick"),
}
_SWITCHES = {
    "method": _("Add the cash to the deliverable"),
    HAPPENS: _("Let the contracts expire on the cum day"),
}


def _figure(label: Any, *, positive: bool = True) -> FigureInput:
    limits: dict[str, Any] = {"validators": [validate_positive]} if positive else {"min_value": 0}
    return FigureInput(label=label, required=False, max_digits=DIGITS, decimal_places=SHARE_PRICE_DECIMALS, **limits)


def _rulebook_choices(names: list[str]) -> list[tuple[str, str]]:
    return [(name, rulebook_title(name, gettext("{venue} rules, {year} edition"))) for name in names]


class PriceForm(forms.Form):
    price = _figure(_("Cum price"))
    is_untouched = False  # no close is on file, and the visitor has not given a price
    asks_for_price = False


class OwnEventForm(forms.Form):
    """A part counts if any of its figures is filled in, so the form needs no script.

    It has the fields that one rulebook reads, and offers the rulebooks that read the same.
    """

    rulebook = forms.ChoiceField(label=_("Rulebook"))
    currency = forms.ChoiceField(label=_("Currency"), choices=currency_choices)
    holding = forms.ModelChoiceField(
        Company.objects.none(), label=_("My positions in"), required=False, empty_label="–"
    )

    def __init__(self, data: Any, companies: Any) -> None:
        chosen = (data or {}).get("rulebook")
        self.family = next((family for family in FAMILIES if chosen in family.rulebooks), FAMILIES[0])
        chosen = chosen if chosen in self.family.rulebooks else self.family.rulebooks[0]
        self.rules = RULEBOOKS[chosen]
        # A link that only names a rulebook opens its empty form.
        is_filled_in = data and set(data) != {"rulebook"}
        initial = {"rulebook": chosen, "currency": USUAL_CURRENCIES[chosen]}
        super().__init__(data if is_filled_in else None, initial=initial)
        self.fields["rulebook"].choices = _rulebook_choices(self.family.rulebooks)  # type: ignore[attr-defined]
        self.fields["holding"].queryset = companies  # type: ignore[attr-defined]
        for name in self.family.prices:
            self.fields[name] = self._price_field(name)
        for kind, keys in self.family.parts.items():
            self.fields |= {f"{kind}-{key}": self._part_field(kind, key) for key in keys}
        for place in range(TYPED_SERIES):
            self.fields[f"series{place}-strike"] = _figure(_("Strike"))
            self.fields[f"series{place}-lot"] = _figure(_("Multiplier") if self.rules.has_multiplier else _("Lot"))
            self.fields[f"series{place}-price"] = _figure(_("Settlement price"), positive=False)

    def _price_field(self, name: str) -> forms.Field:
        field = _figure(_PRICES[name])
        if name == "price" and self.rules.uses(Method.LOT_FIRST):
            field.label = _("VWAP of the cum day")
        elif name == "ex_price":
            field.help_text = _("For rights and demergers")
        elif name == "announcement_price":
            field.help_text = _("For a dividend's threshold")
        elif name == "tick":
            field.widget.attrs["placeholder"] = number(self.rules.tick)
        return field

    def _part_field(self, kind: str, key: str) -> forms.Field:
        if key in _SWITCHES:
            return forms.BooleanField(label=_SWITCHES[key], required=False)
        if key == "cash_in_lieu_price":
            return _figure(_("Price for cash in lieu, once fixed"))
        figure = figures_of(KINDS[kind])[key]
        is_of_ex_date = figure.symbol and self.rules.methods[kind].method is Method.RIGHTS_STYLE
        label = _("VWAP of the distributed share on the ex date") if is_of_ex_date else _(figure.label)
        return _figure(label, positive=not figure.may_be_zero)

    def _group(self, prefix: str) -> list[forms.BoundField]:
        return [self[name] for name in self.fields if name.startswith(f"{prefix}-")]

    def prices(self) -> list[forms.BoundField]:
        return [self[name] for name in self.family.prices]

    def parts(self) -> list[tuple[Any, list[forms.BoundField], bool]]:
        groups = ((_(KINDS[kind].label), self._group(kind)) for kind in self.family.parts)
        return [(label, fields, any(field.value() or field.errors for field in fields)) for label, fields in groups]

    def series(self) -> list[list[forms.BoundField]]:
        return [self._group(f"series{place}") for place in range(TYPED_SERIES)]

    def _typed(self, prefix: str) -> dict[str, Any]:
        values = {field.name.partition("-")[2]: self.cleaned_data.get(field.name) for field in self._group(prefix)}
        return {name: value for name, value in values.items() if value is not None and value is not False}

    def _part(self, kind: str, typed: dict[str, Any]) -> Part:
        if typed.pop(HAPPENS, False):
            # The method reads none of the figures that the part must have.
            typed = dict.fromkeys(figures_of(KINDS[kind]), "1")
        if typed.get("method"):
            typed["method"] = Method.DELIVERABLE.value
        return read_part({"kind": kind, **typed}, priced=self.rules.values_offers)

    def _has_unread_figures(self) -> bool:
        """In an address that was edited, or made for another rulebook."""
        unread = (name for name in self.data if name not in self.fields and self.data[name])
        return any(name.partition("-")[0] in KINDS for name in unread)

    def clean(self) -> None:
        self.terms: list[Part] = []
        if self._has_unread_figures():
            self.add_error(None, _("These rules do not read some of the figures given. Check the form, and try again."))
        for kind in self.family.parts if not self.errors else ():
            try:
                self.terms += [self._part(kind, typed)] if (typed := self._typed(kind)) else []
            except InvalidInput as error:
                self.add_error(f"{kind}-{error.field}", _("This is needed too."))
        for place in range(TYPED_SERIES) if not self.errors else ():
            if self._typed(f"series{place}").keys() - {"lot"} and "lot" not in self._typed(f"series{place}"):
                self.add_error(f"series{place}-lot", _("This is needed too."))
        if not self.errors and not self.terms:
            self.add_error(None, _("Fill in at least one part of the event."))
        if len(self.terms) > 1 and any(part.role is Role.GIVEN for part in self.terms):
            self.add_error(None, _("A given ratio stands alone."))

    def as_request(self, held: tuple[calculation.Contract, ...]) -> calculation.Request:
        data, terms = self.cleaned_data, tuple(self.terms)
        is_rights_style = self.rules.procedure_for(terms).method is Method.RIGHTS_STYLE
        contracts = self.typed_contracts() + held
        return calculation.Request(
            self.rules,
            data["currency"],
            data.get("price"),
            terms,
            tuple(replace(contract, tick=data.get("tick") or contract.tick) for contract in contracts),
            ex_price=data["ex_price"] if is_rights_style else None,
            announcement_price=data.get("announcement_price"),
        )

    def typed_contracts(self) -> tuple[calculation.Contract, ...]:
        rows = (self._typed(f"series{place}") for place in range(TYPED_SERIES))
        decimals = 0 if self.cleaned_data["currency"] == "GBX" else 2
        return tuple(
            calculation.Contract(
                str(place), OPTION if "strike" in row else FUTURE, self._series(row), strike_decimals=decimals
            )
            for place, row in enumerate(rows, 1)
            if row
        )

    def _series(self, row: dict[str, Decimal]) -> tuple[calculation.Series, ...]:
        """Where options end, a call's value is not a put's, so a strike gives both."""
        series = calculation.Series("0", row["lot"], row.get("strike"), settlement_price=row.get("price"))
        if series.strike and self.rules.procedure_for(self.terms).method.ends_contracts:
            return series._replace(type="C"), series._replace(type="P")
        return (series,)
