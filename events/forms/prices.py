"""The prices of a cum day, entered by hand."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from django import forms

from contracts.db.decimals import CONTRACT_PRICE_DECIMALS, DIGITS, SHARE_PRICE_DECIMALS, FigureInput
from contracts.models import ClosingPrice, SeriesTerms
from contracts.reference.notation import trimmed
from contracts.reference.validators import validate_positive
from contracts.services.prices import MAX_COUNT, Quote


def confirmation() -> forms.BooleanField:
    return forms.BooleanField(label="I have checked this price, although it is far from the last", required=False)


class CumPriceForm(forms.Form):
    price = FigureInput(
        label="Cum price",
        required=False,
        show_hidden_initial=True,
        max_digits=DIGITS,
        decimal_places=SHARE_PRICE_DECIMALS,
        validators=[validate_positive],
    )
    confirmed = confirmation()
    needs_confirming = False

    def __init__(self, data: Any, stored: ClosingPrice | None) -> None:
        super().__init__(data, initial={"price": f"{trimmed(stored.price, 2):f}" if stored else None})

    @property
    def is_typed(self) -> bool:
        return "price" in self.changed_data and self.cleaned_data["price"] is not None


class QuotesForm(forms.Form):
    """A settlement price and open interest for each series. Empty is unknown."""

    def __init__(self, data: Any, series: Sequence[SeriesTerms], stored: Mapping[int, Quote]) -> None:
        super().__init__(data)
        self.series, self.stored = series, stored
        for terms in series:
            quote = stored.get(terms.series_id, Quote())
            # The value that was on screen travels with the form, so that only what was typed is saved.
            shared: dict[str, Any] = {"required": False, "show_hidden_initial": True, "min_value": Decimal(0)}
            self.fields[f"price_{terms.series_id}"] = FigureInput(
                initial=None if quote.price is None else f"{trimmed(quote.price, 2):f}",
                max_digits=DIGITS,
                decimal_places=CONTRACT_PRICE_DECIMALS,
                **shared,
            )
            self.fields[f"open_interest_{terms.series_id}"] = FigureInput(
                initial=quote.open_interest, decimal_places=0, max_value=MAX_COUNT, **shared
            )
            for name, label in (("price", "Settlement price"), ("open_interest", "Open interest")):
                self.fields[f"{name}_{terms.series_id}"].widget.attrs["aria-label"] = f"{label} of {terms}"

    def rows(self) -> list[tuple[SeriesTerms, forms.BoundField, forms.BoundField]]:
        return [
            (terms, self[f"price_{terms.series_id}"], self[f"open_interest_{terms.series_id}"]) for terms in self.series
        ]

    def changes(self) -> dict[SeriesTerms, Quote]:
        changed = {}
        for terms in self.series:
            typed = {
                name: self.cleaned_data[f"{name}_{terms.series_id}"]
                for name in Quote._fields
                if f"{name}_{terms.series_id}" in self.changed_data
            }
            if typed.get("open_interest") is not None:
                typed["open_interest"] = int(typed["open_interest"])
            if typed:
                changed[terms] = self.stored.get(terms.series_id, Quote())._replace(**typed)
        return changed
